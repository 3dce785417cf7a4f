// How much each filler counts, from its errors on hidden cells.
import type { Parameters } from "../../../routine/parameters";
import { clamp, NORMAL_MEDIAN, quantile } from "../../../series/quantile";
import { Regression } from "../../../series/regression";

export const mix = (parts: Float64Array[], shares: number[]): Float64Array =>
  parts[0].map((_, index) => shares.reduce((sum, share, part) => sum + share * parts[part][index], 0));

/** The shares are 0 or more, and add up to 1. */
export function sharesOf(errors: Float64Array[], parameters: Parameters): number[] {
  const limit =
    (parameters["gaps.clip"] * Math.min(...errors.map((each) => quantile(each.map(Math.abs), 0.5)))) /
    NORMAL_MEDIAN;
  const lossOf = (each: Float64Array): number =>
    each.reduce((sum, error) => sum + clamp(error, limit) ** 2, 0);
  const losses = errors.map(lossOf);
  const best = losses.indexOf(Math.min(...losses));
  const regression = new Regression(errors.length);
  errors[best].forEach((error, index) =>
    regression.add(Float64Array.of(...errors.map((each) => error - each[index]), clamp(error, limit))),
  );
  const weights = regression.solve();
  const total = weights.reduce((sum, weight) => sum + weight);
  const shares = [...weights].map((weight) => weight / Math.max(1, total));
  shares[best] = Math.max(0, 1 - total);
  const saved = (1 - lossOf(mix(errors, shares)) / losses[best]) * errors[best].length;
  return saved >= parameters["gaps.evidence"] ? shares : shares.map((_, filler) => Number(filler === best));
}
