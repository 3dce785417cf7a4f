// The network's movement: the share by which the median sensor is off its baseline.
import type { Parameters } from "../routine/parameters";
import { NORMAL_MEDIAN, quantile, quantileInPlace } from "../series/quantile";
import type { Series } from "../series/series";

export interface Movement {
  /** The sensors that it is measured on. */
  sample: number[];
  /** How much of it is taken off the departures. */
  weight: number;
  /** By step. It is 0 unless it is beyond chance. */
  shares: Float64Array;
  /** By step: the median's distance from 0 in standard errors, were the sensors independent. */
  departures: Float64Array;
  /** By step: the sum of the sensors' exposures. */
  levels: Float64Array;
}

/** Departures in noise levels, and what they are departures from. */
export interface Exposed extends Series {
  /** On the scale. */
  baseline: Series;
  /** By sensor: its noise level, on the scale, and 1 if its baseline goes clearly below 0. */
  units: Float64Array;
  isSigned: Uint8Array;
}

/** The standard error of a median, over that of a mean. */
const MEDIAN_ERROR = 1.25;

/** The median of fewer follows any one of them. */
const LEAST_VOTES = 3;

/** A storm takes a share of each flow. A sensor that can be negative has no such level, and is shifted instead. */
export function exposureAt({ baseline, units, isSigned }: Exposed, sensor: number, cell: number): number {
  return isSigned[sensor] ? 1 : Math.max(0, baseline.values[cell] / units[sensor]);
}

export function measureMovement(
  sample: readonly number[],
  exposed: Exposed,
  { "noise.calm": calm }: Parameters,
): Pick<Movement, "shares" | "departures" | "levels"> {
  const { steps, values } = exposed;
  const [shares, departures, levels] = [0, 1, 2].map(() => new Float64Array(steps));
  const ratios = new Float64Array(sample.length);
  for (let step = 0; step < steps; step++) {
    let count = 0;
    let noises = 0;
    let level = 0;
    for (let at = 0; at < sample.length; at++) {
      const sensor = sample[at];
      const cell = sensor * steps + step;
      const exposure = exposureAt(exposed, sensor, cell);
      level += exposure || 0;
      if (!(exposure >= 1) || Number.isNaN(values[cell])) continue;
      ratios[count++] = values[cell] / exposure;
      noises += 1 / exposure;
    }
    levels[step] = level;
    departures[step] = NaN;
    if (count < LEAST_VOTES) continue;
    const share = quantileInPlace(ratios, 0.5, count);
    const noise = noises / count;
    departures[step] = (share * Math.sqrt(count)) / (MEDIAN_ERROR * noise);
    const chance = (calm / departures[step]) ** 2;
    if (chance >= 1) continue;
    // Chance is larger where the sensors disagree.
    for (let index = 0; index < count; index++) ratios[index] = Math.abs(ratios[index] - share);
    const disagreement = quantileInPlace(ratios, 0.5, count) / NORMAL_MEDIAN / noise;
    shares[step] = share * Math.max(0, 1 - chance * Math.max(1, disagreement) ** 2);
  }
  return { shares, departures, levels };
}

/** From 0 to 1: how much of the movement `most` of the sensors follow over the record, each by least squares. */
function agreementOf({ sample, shares }: Movement, exposed: Exposed, most: number): number {
  const { steps, values } = exposed;
  const slopes = Float64Array.from(sample, (sensor) => {
    let [product, square] = [0, 0];
    for (let step = 0, cell = sensor * steps; step < steps; step++, cell++) {
      if (shares[step] === 0 || Number.isNaN(values[cell])) continue;
      const part = shares[step] * exposureAt(exposed, sensor, cell);
      product += values[cell] * part;
      square += part * part;
    }
    return product / square;
  });
  return Math.max(0, Math.min(1, quantile(slopes, 1 - most))) || 0;
}

export function findMovement(exposed: Exposed, sample: number[], parameters: Parameters): Movement {
  const movement = { sample, weight: 0, ...measureMovement(sample, exposed, parameters) };
  const agreement = agreementOf(movement, exposed, parameters["network.agreement"]);
  return { ...movement, weight: parameters["network.share"] * agreement };
}
