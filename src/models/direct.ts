import type { Parts, Problem, Solver } from "./model";

/** What a model that needs no iteration gives. */
export interface Fit {
  lowRank: Float64Array;
  /** A rule's own score, in place of the one that all models get from L. */
  score?: Float64Array;
}

/** The solver of such a model: one step, after which S is all that L leaves. */
export function solveDirectly({ series }: Problem, options: object, fit: () => Fit): Solver {
  return {
    options: { ...options, tol: 1, maxIterations: 1 },
    step: () => ({ residual: 0 }),
    finish(): Parts {
      const parts = fit();
      return { ...parts, sparse: series.values.map((value, cell) => value - parts.lowRank[cell]) };
    },
  };
}
