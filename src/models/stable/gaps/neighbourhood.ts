// What the known residuals say of an unknown one: those near it in time, at its slot, and at sensors like its own.
import { straightLine } from "../../../series/straight-line";
import { likePeriods, sumAlike } from "./like-periods";
import { Scratch } from "../../../series/scratch";
import { sensorRow, type Series } from "../../../series/series";

/** Steps over which the weight of a neighbour in time falls by e. */
const REACHES = [1, 4, 16];

/** A sensor listens to this many others, out of those within so many rows, compared on so many steps. */
const [PARTNERS, FURTHEST_ROW, ENOUGH_STEPS] = [8, 150, 1000];

/** Means near in time, at the slot and over the network come twice; the line, the partners and the baseline once. */
export const FEATURES = 2 * (REACHES.length + 5) + PARTNERS + 4;

/** The sum over the other steps, with weights that fall exponentially from 1. */
function smooth(values: Float64Array, reach: number, scratch: Scratch): Float64Array {
  const decay = Math.exp(-1 / reach);
  const sums = scratch.take();
  // The offset keeps a long gap from decaying into subnormal numbers, which are slow.
  for (let step = 1, sum = 0; step < values.length; step++)
    sums[step] = sum = decay * sum + values[step - 1] + 1e-30;
  for (let step = values.length - 2, sum = 0; step >= 0; step--)
    sums[step] += sum = decay * sum + values[step + 1] + 1e-30;
  return sums;
}

/** The sum at the same slot of all other periods. */
function otherPeriods(values: Float64Array, tau: number, scratch: Scratch): Float64Array {
  const sums = scratch.take();
  for (let slot = 0; slot < tau; slot++) {
    let sum = 0;
    for (let step = slot; step < values.length; step += tau) sum += values[step];
    for (let step = slot; step < values.length; step += tau) sums[step] = sum - values[step];
  }
  return sums;
}

/** A row with 0 in its gaps, and 1 where it has none; or sums of both. */
type Known = readonly [totals: Float64Array, weights: Float64Array];

function knownOf(row: Float64Array, scratch: Scratch): Known {
  const [totals, weights] = [scratch.take(), scratch.take()];
  for (let step = 0; step < row.length; step++) {
    if (Number.isNaN(row[step])) continue;
    totals[step] = row[step];
    weights[step] = 1;
  }
  return [totals, weights];
}

function summed([totals, weights]: Known, sum: (values: Float64Array) => Float64Array): Known {
  return [sum(totals), sum(weights)];
}

/** As if a 0 with the weight `prior` were among the values. It takes the place of the totals. */
function shrunkMean([totals, weights]: Known, prior: number): Float64Array {
  for (let step = 0; step < totals.length; step++) totals[step] /= weights[step] + prior;
  return totals;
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

/** `residuals` has NaN where they are unknown. Returns a function that gives one sensor's FEATURES, each by step, until its next call. */
export function featuresOf(
  residuals: Series,
  partners: Partner[][],
  tau: number,
): (sensor: number, baseline: Float64Array) => Float64Array[] {
  const { sensors, steps, values } = residuals;
  const near = { ...residuals, values: new Float64Array(values.length) };
  const [network, reporting] = [new Float64Array(steps), new Float64Array(steps).fill(3)];
  const scratch = new Scratch(steps);
  const smoothed = (known: Known, reach: number): Known =>
    summed(known, (each) => smooth(each, reach, scratch));
  for (let sensor = 0; sensor < sensors; sensor++) {
    scratch.release();
    const row = sensorRow(residuals, sensor);
    sensorRow(near, sensor).set(shrunkMean(smoothed(knownOf(row, scratch), 2), 0.3));
    for (let step = 0; step < steps; step++) {
      if (Number.isNaN(row[step])) continue;
      network[step] += row[step];
      reporting[step]++;
    }
  }
  for (let step = 0; step < steps; step++) network[step] /= reporting[step];

  const likeness = likePeriods(residuals, tau);

  return (sensor, baseline) => {
    scratch.release();
    const row = sensorRow(residuals, sensor);
    // The mean of the partners that report, and what they did that the steps beside did not foretell.
    const [present, weights, surprise] = [scratch.take(), scratch.take(), scratch.take()];
    const others = Array.from({ length: PARTNERS }, (_, rank) => {
      const guess = scratch.take();
      if (rank >= partners[sensor].length) return guess;
      const { other, likeness } = partners[sensor][rank];
      const theirs = sensorRow(residuals, other);
      guess.set(sensorRow(near, other));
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
    const known = knownOf(row, scratch);
    const byPeriod = (sums: Known, prior: number): Float64Array[] => {
      const nearby = smoothed(sums, 2);
      return [shrunkMean(sums, prior), shrunkMean(nearby, prior)];
    };
    const means = [
      ...REACHES.map((reach) => shrunkMean(smoothed(known, reach), 1)),
      ...byPeriod(
        summed(known, (each) => otherPeriods(each, tau, scratch)),
        2,
      ),
      ...byPeriod(
        summed(known, (each) => sumAlike(each, likeness, tau, scratch.take())),
        0.5,
      ),
      network,
    ];
    const together = [present, surprise].map((sums) => shrunkMean([sums, weights], 0.2));
    return [...byLevel(means, baseline, scratch), straightLine(row), ...others, ...together];
  };
}

/**
 * Each mean twice, weighted towards the sensor's quiet times and towards its peaks, where residuals are more alike.
 * Last comes the baseline about its own mean, which shrinkage may have left too flat.
 */
function byLevel(means: Float64Array[], baseline: Float64Array, scratch: Scratch): Float64Array[] {
  let total = 0;
  let least = Infinity;
  let most = -Infinity;
  for (let step = 0; step < baseline.length; step++) {
    const value = baseline[step];
    total += value;
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  const perRange = most > least ? 1 / (most - least) : 0;
  const features: Float64Array[] = [];
  for (const mean of means) {
    const [quiet, peak] = [scratch.take(), scratch.take()];
    for (let step = 0; step < mean.length; step++) {
      peak[step] = mean[step] * (baseline[step] - least) * perRange;
      quiet[step] = mean[step] - peak[step];
    }
    features.push(quiet, peak);
  }
  const [centred, centre] = [scratch.take(), total / baseline.length];
  for (let step = 0; step < baseline.length; step++) centred[step] = (baseline[step] - centre) * perRange;
  return [...features, centred];
}

/** In finely sampled data, a slot's mean takes in those beside it, over this share of a period. */
const SLOT_REACH = 1 / 150;

/** Each cell's mean at its slot in the other periods. */
export function slotMeans(data: Series, tau: number): Float64Array {
  const means = new Float64Array(data.values.length);
  const reach = Math.max(0.1, tau * SLOT_REACH);
  const share = Math.exp(-1 / reach);
  const scratch = new Scratch(data.steps);
  const sum = (values: Float64Array): Float64Array => {
    const slots = otherPeriods(values, tau, scratch);
    const near = smooth(slots, reach, scratch);
    for (let step = 0; step < slots.length; step++) slots[step] += share * near[step];
    return slots;
  };
  for (let sensor = 0; sensor < data.sensors; sensor++) {
    scratch.release();
    means.set(shrunkMean(summed(knownOf(sensorRow(data, sensor), scratch), sum), 1e-6), sensor * data.steps);
  }
  return means;
}
