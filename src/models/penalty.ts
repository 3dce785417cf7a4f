import { InputError } from "../errors";
import type { ModelOptions } from "./types";

export const ADMM_OPTIONS = ["rho", "rhoMax", "beta", "tol", "maxIterations"] as const;

export type AdmmOptions = Required<Pick<ModelOptions, (typeof ADMM_OPTIONS)[number]>>;

/** beta and tol are the paper's. It gives no cap on the penalty and no iteration limit. */
export function resolveAdmmOptions(options: ModelOptions, defaultRho: number): AdmmOptions {
  const {
    rho = Math.min(defaultRho, options.rhoMax ?? Infinity),
    beta = 1.1,
    tol = 1e-5,
    maxIterations = 500,
  } = options;
  const { rhoMax = Math.min(1e15 * rho, Number.MAX_VALUE) } = options;
  if (rhoMax < rho)
    throw new InputError(`\`rhoMax\` is ${rhoMax}, under \`rho\`, ${rho}; raise it or leave it out`);
  return { rho, rhoMax, beta, tol, maxIterations };
}

/** Solvers work in multiples of `unit`, where both the penalty and its inverse must be safe to square. */
export function requirePenaltyInScale(rho: number, unit: number): void {
  if (rho * unit > 1e-150 && rho * unit < 1e150) return;
  throw new InputError(`\`rho\` is ${rho}, out of all scale with values near ${unit}; leave it out`);
}
