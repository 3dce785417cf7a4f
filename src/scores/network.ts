// The network's movement: the share by which the median sensor is off its baseline.
import type { Parameters } from "../routine/parameters";
import { NORMAL_MEDIAN, quantile, quantileInPlace } from "../series/quantile";

export interface Movement {
  /** By step. It is 0 unless it is beyond chance. */
  shares: Float64Array;
  /** By step: the median's distance from 0 in standard errors, were the sensors independent. */
  departures: Float64Array;
  /** By step: the sum of the sensors' exposures. */
  levels: Float64Array;
}

/** The standard error of a median, over that of a mean. */
const MEDIAN_ERROR = 1.25;

/** The median of fewer follows any one of them. */
const LEAST_VOTES = 3;

/** A storm takes a share of each flow. A sensor that can be negative has no such level, and is shifted instead. */
export function exposureOf(baseline: Float64Array, unit: number): Float64Array {
  const exposure = new Float64Array(baseline.length);
  for (let step = 0; step < baseline.length; step++) {
    if (baseline[step] < -unit) return exposure.fill(1);
    exposure[step] = Math.max(0, baseline[step] / unit);
  }
  return exposure;
}

/** Both in the noise levels of one sensor. */
export type Rows = Record<"departures" | "exposure", Float64Array>;

export function movementOf(
  sample: number[],
  steps: number,
  rowsOf: (sensor: number) => Rows,
  { "noise.calm": calm }: Parameters,
): Movement {
  const [shares, departures, levels, noises] = [0, 1, 2, 3].map(() => new Float64Array(steps));
  const [byStep, counts] = [new Float64Array(steps * sample.length), new Uint32Array(steps)];
  for (const sensor of sample) {
    const { departures: row, exposure } = rowsOf(sensor);
    for (let step = 0; step < steps; step++) {
      levels[step] += exposure[step];
      if (!(exposure[step] >= 1) || Number.isNaN(row[step])) continue;
      byStep[step * sample.length + counts[step]++] = row[step] / exposure[step];
      noises[step] += 1 / exposure[step];
    }
  }
  for (let step = 0; step < steps; step++) {
    const count = counts[step];
    departures[step] = NaN;
    if (count < LEAST_VOTES) continue;
    const ratios = byStep.subarray(step * sample.length, step * sample.length + count);
    const [share, noise] = [quantileInPlace(ratios, 0.5), noises[step] / count];
    departures[step] = (share * Math.sqrt(count)) / (MEDIAN_ERROR * noise);
    const chance = (calm / departures[step]) ** 2;
    if (chance >= 1) continue;
    // Chance is larger where the sensors disagree.
    for (let index = 0; index < count; index++) ratios[index] = Math.abs(ratios[index] - share);
    const disagreement = quantileInPlace(ratios, 0.5) / NORMAL_MEDIAN / noise;
    shares[step] = share * Math.max(0, 1 - chance * Math.max(1, disagreement) ** 2);
  }
  return { shares, departures, levels };
}

/** From 0 to 1: how much of the movement most sensors follow over the record, each by least squares. */
export function agreementOf(
  sample: number[],
  rowsOf: (sensor: number) => Rows,
  { shares }: Movement,
  { "network.agreement": most }: Parameters,
): number {
  const slopes = Float64Array.from(sample, (sensor) => {
    const { departures, exposure } = rowsOf(sensor);
    let [product, square] = [0, 0];
    for (let step = 0; step < shares.length; step++) {
      if (shares[step] === 0 || Number.isNaN(departures[step])) continue;
      product += departures[step] * shares[step] * exposure[step];
      square += (shares[step] * exposure[step]) ** 2;
    }
    return product / square;
  });
  return Math.max(0, Math.min(1, quantile(slopes, 1 - most))) || 0;
}
