// Which periods had residuals like each other's, as a holiday and a Sunday do.
import type { Series } from "../../../series/series";

/** A period is compared with those this near, and takes the few that are most like it. */
const [PERIODS_AROUND, MOST_ALIKE] = [21, 6];

/** Sensors that show which periods are alike. */
const ENOUGH_SENSORS = 128;

/** By period: the others whose residuals go with its own, as weekends do with weekends. */
type Likeness = { period: number; weight: number }[][];

export function likePeriods({ sensors, steps, values }: Series, tau: number): Likeness {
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
          const product = values[cell] * values[cell + lag];
          if (Number.isNaN(product)) continue;
          products += product;
          pairs++;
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

/** Adds to `sums`. */
export function sumAlike(
  values: Float64Array,
  likeness: Likeness,
  tau: number,
  sums: Float64Array,
): Float64Array {
  likeness.forEach((others, own) => {
    for (const { period, weight } of others) {
      const slots = Math.min(tau, values.length - Math.max(own, period) * tau);
      for (let slot = 0; slot < slots; slot++) sums[own * tau + slot] += weight * values[period * tau + slot];
    }
  });
  return sums;
}
