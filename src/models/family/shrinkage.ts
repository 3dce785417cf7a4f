// The two shrinkages of an iteration: Lemmas 1 and 2 as the parts change them, or the user's own.
import { InputError } from "../../errors";
import { softShrinkCells, type SparseStep } from "../../tensor/admm-cells";
import { type Gain, softGain } from "../../tensor/thresholder";
import type { Problem } from "../model";
import type { OptionRule } from "../option-rules";
import type { Addition } from "./parts";

type Shrink = (value: number, threshold: number, ...place: number[]) => number;

function shrinker<Call extends Shrink>(help: string): OptionRule<Call> {
  const accepts = (value: unknown): value is Call => typeof value === "function";
  const wanted = "a function of the value and the threshold, in a model's file or a program";
  return { kind: "function", placeholder: "", help, wanted, accepts };
}

export const SHRINKAGE = {
  /** What a singular value becomes. `threshold` is 1 / rho, and `index` is 0 for the largest of a Fourier slice. */
  shrinkLowRank:
    shrinker<(value: number, threshold: number, index: number) => number>("of the singular values"),
  /** What a cell of S becomes. `threshold` is gamma / rho. */
  shrinkSparse:
    shrinker<(value: number, threshold: number, sensor: number, step: number) => number>("of the cells"),
};

/** The solver works in multiples of `unit`, and the user's function in the data's own units. */
function inUnits(name: string, shrink: Shrink, unit: number): Shrink {
  return (value, threshold, first, second) => {
    const shrunk = shrink(value * unit, threshold * unit, first, second);
    if (Number.isFinite(shrunk)) return shrunk / unit;
    throw new InputError(`${name} gave ${shrunk} for the value ${value * unit}; return a finite number`);
  };
}

/** The `whole` largest singular values of a slice stay. Subspace iteration finds only those above the threshold. */
export function gainOf(
  { options: { shrinkLowRank }, note }: Problem<typeof SHRINKAGE>,
  unit: number,
  whole: number,
  seesAll: boolean,
): Gain {
  if (shrinkLowRank)
    note(
      `L is shrunk by the given function${seesAll ? "" : ", which at this size gets only the singular values above the threshold"}.`,
    );
  const own = shrinkLowRank && inUnits("shrinkLowRank", shrinkLowRank, unit);
  const gain: Gain = own ? (value, threshold, index) => own(value, threshold, index) / value : softGain;
  return (value, threshold, index) => (index < whole ? 1 : gain(value, threshold, index));
}

/** Undefined for soft shrinkage alone. `steps` may be more than the data's. */
export function sparseStepOf(
  { options: { shrinkSparse }, series, note }: Problem<typeof SHRINKAGE>,
  steps: number,
  unit: number,
  addition?: Addition,
): SparseStep | undefined {
  if (!shrinkSparse && !addition) return undefined;
  if (shrinkSparse) note("S is shrunk by the given function.");
  const own = shrinkSparse && inUnits("shrinkSparse", shrinkSparse, unit);
  return (rest, limits) => {
    addition?.pull(rest, limits);
    if (!own) return softShrinkCells(rest, limits);
    for (let cell = 0; cell < rest.length; cell++) {
      const [sensor, step] = [Math.floor(cell / steps), cell % steps];
      rest[cell] = step < series.steps ? own(rest[cell], limits[cell], sensor, step) : 0;
    }
  };
}
