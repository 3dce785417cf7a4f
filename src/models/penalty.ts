import { InputError } from "../errors";
import { sensorRow, unitOf } from "../series/series";
import type { Problem } from "./model";
import { atLeast, type Given, positive, STOPPING } from "./option-rules";

export const PENALTY = {
  /** First ADMM penalty. */
  rho: positive("R", "first ADMM penalty"),
  /** Growth of the penalty in each iteration. */
  beta: atLeast(1, "B", "growth of the penalty in each iteration"),
};

export const ADMM_OPTIONS = {
  ...PENALTY,
  /** Cap on the penalty. */
  rhoMax: positive("R", "cap on the penalty"),
  ...STOPPING,
};

export type AdmmOptions = Required<Given<typeof ADMM_OPTIONS>>;

/** beta and tol are the paper's. It gives no cap on the penalty and no iteration limit. */
export function resolveAdmmOptions(options: Partial<AdmmOptions>, defaultRho: number): AdmmOptions {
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

/** The run may stop with more than this share of the data's variation unexplained, and its level is this many times that variation. */
const [MOST_SLACK, LEAST_OFFSET] = [0.003, 30];

/** The paper's stopping rule is relative to the data's norm, so a large offset ends the run before S has formed. */
export function warnOfOffset({ series, warn }: Problem, tol: number): void {
  const unit = unitOf(series.values);
  let [squares, variation] = [0, 0];
  for (let sensor = 0; sensor < series.sensors; sensor++) {
    const row = sensorRow(series, sensor);
    const origin = row.find((value) => !Number.isNaN(value))!;
    let [count, sum, own] = [0, 0, 0];
    for (let step = 0; step < row.length; step++) {
      if (Number.isNaN(row[step])) continue;
      count++;
      sum += (row[step] - origin) / unit;
      own += ((row[step] - origin) / unit) ** 2;
      squares += (row[step] / unit) ** 2;
    }
    variation += own - sum ** 2 / count;
  }
  const ratio = Math.sqrt(squares / variation);
  if (!(variation > 0 && ratio > LEAST_OFFSET && tol * ratio > MOST_SLACK)) return;
  warn(
    `the data's offset is about ${Number(ratio.toPrecision(1))} times its variation, which swamps \`tol\` (${tol}), so S may stay empty; ` +
      `subtract each sensor's level, or give \`tol\` ${(1e-5 / ratio).toExponential(0)}`,
  );
}
