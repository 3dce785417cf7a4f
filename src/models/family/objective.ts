// The two halves of the objective, in the solver's unit.
import type { Gain } from "../../tensor/thresholder";
import type { Addition } from "./parts";
import { orZero } from "../../series/quantile";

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
  const rest = addition && new Float64Array(data.length);
  let sum = 0;
  for (let cell = 0; cell < data.length; cell++) {
    const left = orZero(data[cell] / unit - lowRank[cell]);
    sum += Math.abs(left);
    if (rest) rest[cell] = left;
  }
  return sum + (addition?.variation(rest!) ?? 0);
}
