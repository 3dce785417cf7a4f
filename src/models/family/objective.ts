// The two halves of the objective, in the solver's unit.
import type { Gain } from "../../tensor/thresholder";
import type { Addition } from "./parts";

/** Counts the singular values that a gain leaves, and sums them to the norm. The `whole` largest of a slice cost nothing. */
export class Tally {
  kept = 0;
  norm = 0;

  constructor(private readonly whole: number) {}

  watch(gain: Gain): Gain {
    return (value, threshold, index, weight = 1) => {
      const factor = gain(value, threshold, index);
      if (factor !== 0) this.kept++;
      if (index >= this.whole) this.norm += weight * Math.abs(factor) * value;
      return factor;
    };
  }
}

/** Of the data less L, so that the constraint holds in every iteration. */
export function penaltyOf(
  data: Float64Array,
  lowRank: Float64Array,
  unit: number,
  addition?: Addition,
): number {
  const rest = new Float64Array(data.length);
  let sum = 0;
  for (let cell = 0; cell < data.length; cell++)
    sum += Math.abs((rest[cell] = data[cell] / unit - lowRank[cell] || 0));
  return sum + (addition?.variation(rest) ?? 0);
}
