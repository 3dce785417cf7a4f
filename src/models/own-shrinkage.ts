// Algorithm 2 with the user's own shrinkage in place of Lemma 1, of Lemma 2, or of both.
import { InputError } from "../errors";
import type { Shape } from "../kernels/sizes";
import { type AdmmCells, MATRICES, plainCells } from "../tensor/admm-cells";
import { needsSubspace, openOperator } from "../tensor/operator";
import type { Operator } from "../tensor/thresholder";
import type { Problem } from "./model";
import type { Given, OptionRule } from "./option-rules";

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

export type Shrinkage = Given<typeof SHRINKAGE>;

/** The solver works in multiples of `unit`, and the user's function in the data's own units. */
function inUnits(name: string, shrink: Shrink, unit: number): Shrink {
  return (value, threshold, first, second) => {
    const shrunk = shrink(value * unit, threshold * unit, first, second);
    if (Number.isFinite(shrunk)) return shrunk / unit;
    throw new InputError(`${name} gave ${shrunk} for the value ${value * unit}; return a finite number`);
  };
}

function shrinking(operator: Operator, shrink: Shrink, seesAll: boolean): Operator {
  return {
    shape: operator.shape,
    largestSingularValue: (matrix) => operator.largestSingularValue(matrix),
    close: () => operator.close(),
    async threshold(matrix, threshold, result) {
      let kept = 0;
      await operator.threshold(matrix, seesAll ? 0 : threshold, result, (value, _, index) => {
        const gain = shrink(value, threshold, index) / value;
        if (gain !== 0) kept++;
        return gain;
      });
      return kept;
    },
  };
}

export async function openOwnCells(
  shape: Shape,
  { series: { values, steps }, threads, signal, note }: Problem,
  unit: number,
  { shrinkLowRank, shrinkSparse }: Shrinkage,
): Promise<AdmmCells> {
  // Subspace iteration finds only the singular values above the threshold.
  const seesAll = !needsSubspace(shape, "iterates");
  if (shrinkLowRank)
    note(
      `L is shrunk by the given function${seesAll ? "" : ", which at this size gets only the singular values above the threshold"}.`,
    );
  if (shrinkSparse) note("S is shrunk by the given function.");
  const operator = await openOperator(shape, { threads, signal, matrices: MATRICES }, "iterates");
  const ofCell = shrinkSparse && inUnits("shrinkSparse", shrinkSparse, unit);
  return plainCells(
    shrinkLowRank ? shrinking(operator, inUnits("shrinkLowRank", shrinkLowRank, unit), seesAll) : operator,
    values,
    unit,
    ofCell && ((value, threshold, cell) => ofCell(value, threshold, Math.floor(cell / steps), cell % steps)),
  );
}
