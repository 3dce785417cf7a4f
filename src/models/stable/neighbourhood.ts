// What the known residuals say of an unknown one: their means over several neighbourhoods of its cell.
import { sensorRow, type Series } from "../../series/series";

/** Steps over which the weight of a neighbour in time falls by e. */
const REACHES = [1, 4, 16];
const SLOT_REACH = 2;

/** A period is compared with those this near, and takes the few that are most like it. */
const [PERIODS_AROUND, MOST_ALIKE] = [21, 6];

/** Sensors that show which periods are alike. */
const ENOUGH_SENSORS = 128;

/** Near in time; the slot in all periods and in like periods, each also smoothed; all sensors at that step. */
export const NEIGHBOURHOODS = REACHES.length + 5;

/** Weighted sums of the known residuals, and of their weights, by step. */
type Sums = [totals: Float64Array, weights: Float64Array];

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

const smoothed = ([totals, weights]: Sums, reach: number): Sums => [
  smooth(totals, reach),
  smooth(weights, reach),
];

/** The mean, as if residuals of 0 with a weight of `prior` were there too. */
function shrunkMean([totals, weights]: Sums, prior: number): Float64Array {
  const means = new Float64Array(totals.length);
  for (let step = 0; step < means.length; step++) means[step] = totals[step] / (weights[step] + prior);
  return means;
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

/** By period: the others whose residuals go with its own, as weekends do with weekends. */
type Likeness = { period: number; weight: number }[][];

function likePeriods({ sensors, steps, values }: Series, known: Uint8Array, tau: number): Likeness {
  const periods = Math.ceil(steps / tau);
  const stride = Math.ceil(sensors / ENOUGH_SENSORS);
  const likeness: Likeness = Array.from({ length: periods }, () => []);
  let most = 0;
  for (let later = 1; later < periods; later++) {
    const slots = Math.min(tau, steps - later * tau);
    for (let earlier = Math.max(0, later - PERIODS_AROUND); earlier < later; earlier++) {
      const lag = (later - earlier) * tau;
      let products = 0;
      let pairs = 10;
      for (let sensor = 0; sensor < sensors; sensor += stride) {
        for (let cell = sensor * steps + earlier * tau, end = cell + slots; cell < end; cell++) {
          products += values[cell] * values[cell + lag];
          pairs += known[cell] & known[cell + lag];
        }
      }
      if (products <= 0) continue;
      const weight = (products / pairs) ** 2;
      most = Math.max(most, weight);
      likeness[later].push({ period: earlier, weight });
      likeness[earlier].push({ period: later, weight });
    }
  }
  return likeness.map((others) =>
    others
      .sort((first, second) => second.weight - first.weight)
      .slice(0, MOST_ALIKE)
      .map(({ period, weight }) => ({ period, weight: weight / most })),
  );
}

function sumAlike(values: Float64Array, likeness: Likeness, tau: number): Float64Array {
  const sums = new Float64Array(values.length);
  likeness.forEach((others, own) => {
    for (const { period, weight } of others) {
      const slots = Math.min(tau, values.length - Math.max(own, period) * tau);
      for (let slot = 0; slot < slots; slot++) sums[own * tau + slot] += weight * values[period * tau + slot];
    }
  });
  return sums;
}

/** `residuals` is 0 where `known` is. Returns a function that gives one sensor's NEIGHBOURHOODS means, by step. */
export function neighbourhoodMeans(
  residuals: Series,
  known: Uint8Array,
  tau: number,
): (sensor: number) => Float64Array[] {
  const { sensors, steps, values } = residuals;
  const likeness = likePeriods(residuals, known, tau);
  const [totals, weights] = [new Float64Array(steps), new Float64Array(steps)];
  for (let sensor = 0, cell = 0; sensor < sensors; sensor++) {
    for (let step = 0; step < steps; step++, cell++) {
      totals[step] += values[cell];
      weights[step] += known[cell];
    }
  }
  const network = shrunkMean([totals, weights], 3);

  return (sensor) => {
    const own: Sums = [
      sensorRow(residuals, sensor),
      new Float64Array(known.subarray(sensor * steps, (sensor + 1) * steps)),
    ];
    const slot: Sums = [otherPeriods(own[0], tau), otherPeriods(own[1], tau)];
    const alike: Sums = [sumAlike(own[0], likeness, tau), sumAlike(own[1], likeness, tau)];
    return [
      ...REACHES.map((reach) => shrunkMean(smoothed(own, reach), 1)),
      ...[slot, smoothed(slot, SLOT_REACH)].map((sums) => shrunkMean(sums, 2)),
      ...[alike, smoothed(alike, SLOT_REACH)].map((sums) => shrunkMean(sums, 0.5)),
      network,
    ];
  };
}
