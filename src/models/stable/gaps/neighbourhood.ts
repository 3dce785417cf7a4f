// What the known residuals say of an unknown one: those near it in time, at its slot, and at sensors like its own.
import { straightLine } from "../../../series/straight-line";
import { likePeriods, sumAlike } from "./like-periods";
import { sensorRow, type Series } from "../../../series/series";

/** Steps over which the weight of a neighbour in time falls by e. */
const REACHES = [1, 4, 16];

/** A sensor listens to this many others, out of those within so many rows, compared on so many steps. */
const [PARTNERS, FURTHEST_ROW, ENOUGH_STEPS] = [8, 150, 1000];

/** Means near in time, at the slot and over the network come twice; the line, the partners and the baseline once. */
export const FEATURES = 2 * (REACHES.length + 5) + PARTNERS + 4;

/** The sum over the other steps, with weights that fall exponentially from 1. */
function smooth(values: Float64Array, reach: number): Float64Array {
  const decay = Math.exp(-1 / reach);
  const sums = new Float64Array(values.length);
  // The offset keeps a long gap from decaying into subnormal numbers, which are slow.
  for (let step = 1, sum = 0; step < values.length; step++)
    sums[step] = sum = decay * sum + values[step - 1] + 1e-30;
  for (let step = values.length - 2, sum = 0; step >= 0; step--)
    sums[step] += sum = decay * sum + values[step + 1] + 1e-30;
  return sums;
}

/** The sum at the same slot of all other periods. */
function otherPeriods(values: Float64Array, tau: number): Float64Array {
  const sums = new Float64Array(values.length);
  for (let slot = 0; slot < tau; slot++) {
    let sum = 0;
    for (let step = slot; step < values.length; step += tau) sum += values[step];
    for (let step = slot; step < values.length; step += tau) sums[step] = sum - values[step];
  }
  return sums;
}

/** The mean of the known values that `sum` reaches, as if a 0 with the weight `prior` were among them. */
function shrunkMean(
  row: Float64Array,
  sum: (values: Float64Array) => Float64Array,
  prior: number,
): Float64Array {
  const [totals, weights] = [new Float64Array(row.length), new Float64Array(row.length)];
  for (let step = 0; step < row.length; step++) {
    if (Number.isNaN(row[step])) continue;
    totals[step] = row[step];
    weights[step] = 1;
  }
  const [means, counts] = [sum(totals), sum(weights)];
  for (let step = 0; step < row.length; step++) means[step] /= counts[step] + prior;
  return means;
}

interface Partner {
  other: number;
  /** The correlation of their residuals, at the steps that both have. */
  likeness: number;
}

/** As a share of a row's squares: with less in common than this, a correlation is shrunk by over half. */
const LEAST_COMMON = 0.05;

/** Of two rows of unit length, with 0 in their gaps. */
function correlation(first: Float64Array, second: Float64Array): number {
  let product = 0;
  let firstSquares = LEAST_COMMON;
  let secondSquares = LEAST_COMMON;
  for (let index = 0; index < first.length; index++) {
    const own = first[index];
    const theirs = second[index];
    product += own * theirs;
    firstSquares += own * own * Number(theirs !== 0);
    secondSquares += theirs * theirs * Number(own !== 0);
  }
  return product / Math.sqrt(firstSquares * secondSquares);
}

/** By sensor: the others whose residuals go with its own, the closest first. */
export function findPartners(residuals: Series): Partner[][] {
  const { sensors, steps, values } = residuals;
  const sampled = Math.min(steps, ENOUGH_STEPS);
  const rows = Array.from({ length: sensors }, (_, sensor) => {
    const row = new Float64Array(sampled).map(
      (_, index) => values[sensor * steps + Math.floor((index * steps) / sampled)] || 0,
    );
    const length = Math.hypot(...row) || 1;
    return row.map((value) => value / length);
  });
  const candidates = rows.map((): Partner[] => []);
  rows.forEach((row, sensor) => {
    for (let other = Math.max(0, sensor - FURTHEST_ROW); other < sensor; other++) {
      const likeness = correlation(row, rows[other]);
      candidates[sensor].push({ other, likeness });
      candidates[other].push({ other: sensor, likeness });
    }
  });
  return candidates.map((list) =>
    list.sort((first, second) => second.likeness - first.likeness).slice(0, PARTNERS),
  );
}

/** `residuals` has NaN where they are unknown. Returns a function that gives one sensor's FEATURES, each by step. */
export function featuresOf(
  residuals: Series,
  partners: Partner[][],
  tau: number,
): (sensor: number, baseline: Float64Array) => Float64Array[] {
  const { sensors, steps, values } = residuals;
  const near = { ...residuals, values: new Float64Array(values.length) };
  const [network, reporting] = [new Float64Array(steps), new Float64Array(steps).fill(3)];
  for (let sensor = 0; sensor < sensors; sensor++) {
    const row = sensorRow(residuals, sensor);
    sensorRow(near, sensor).set(shrunkMean(row, (each) => smooth(each, 2), 0.3));
    for (let step = 0; step < steps; step++) {
      if (Number.isNaN(row[step])) continue;
      network[step] += row[step];
      reporting[step]++;
    }
  }
  for (let step = 0; step < steps; step++) network[step] /= reporting[step];

  const likeness = likePeriods(residuals, tau);

  return (sensor, baseline) => {
    const row = sensorRow(residuals, sensor);
    // The mean of the partners that report, and what they did that the steps beside did not foretell.
    const [present, weights, surprise] = [0, 1, 2].map(() => new Float64Array(steps));
    const others = Array.from({ length: PARTNERS }, (_, rank) => {
      if (rank >= partners[sensor].length) return new Float64Array(steps);
      const { other, likeness } = partners[sensor][rank];
      const [theirs, guess] = [sensorRow(residuals, other), sensorRow(near, other).slice()];
      const weight = Math.max(0, likeness / partners[sensor][0].likeness || 0) ** 4;
      for (let step = 0; step < steps; step++) {
        if (Number.isNaN(theirs[step])) continue;
        present[step] += weight * theirs[step];
        weights[step] += weight;
        surprise[step] += weight * (theirs[step] - guess[step]);
        guess[step] = theirs[step];
      }
      return guess;
    });
    const slot = (values: Float64Array): Float64Array => otherPeriods(values, tau);
    const alike = (values: Float64Array): Float64Array => sumAlike(values, likeness, tau);
    const means = [
      ...REACHES.map((reach) => shrunkMean(row, (each) => smooth(each, reach), 1)),
      ...(
        [
          [slot, 2],
          [alike, 0.5],
        ] as const
      ).flatMap(([sum, prior]) => [
        shrunkMean(row, sum, prior),
        shrunkMean(row, (each) => smooth(sum(each), 2), prior),
      ]),
      network,
    ];
    const together = [present, surprise].map((sums) => sums.map((sum, step) => sum / (weights[step] + 0.2)));
    return [...byLevel(means, baseline), straightLine(row), ...others, ...together];
  };
}

/**
 * Each mean twice, weighted towards the sensor's quiet times and towards its peaks, where residuals are more alike.
 * Last comes the baseline about its own mean, which shrinkage may have left too flat.
 */
function byLevel(means: Float64Array[], baseline: Float64Array): Float64Array[] {
  let [total, least, most] = [0, Infinity, -Infinity];
  for (const value of baseline) {
    total += value;
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  const perRange = most > least ? 1 / (most - least) : 0;
  const features = means.flatMap((mean) => {
    const [quiet, peak] = [new Float64Array(mean.length), new Float64Array(mean.length)];
    for (let step = 0; step < mean.length; step++) {
      peak[step] = mean[step] * (baseline[step] - least) * perRange;
      quiet[step] = mean[step] - peak[step];
    }
    return [quiet, peak];
  });
  return [...features, baseline.map((value) => (value - total / baseline.length) * perRange)];
}

/** In finely sampled data, a slot's mean takes in those beside it, over this share of a period. */
const SLOT_REACH = 1 / 150;

/** Each cell's mean at its slot in the other periods. */
export function slotMeans(data: Series, tau: number): Float64Array {
  const means = new Float64Array(data.values.length);
  const reach = Math.max(0.1, tau * SLOT_REACH);
  for (let sensor = 0; sensor < data.sensors; sensor++) {
    const sum = (values: Float64Array): Float64Array => {
      const slots = otherPeriods(values, tau);
      const near = smooth(slots, reach);
      const share = Math.exp(-1 / reach);
      return slots.map((total, step) => total + share * near[step]);
    };
    means.set(shrunkMean(sensorRow(data, sensor), sum, 1e-6), sensor * data.steps);
  }
  return means;
}
