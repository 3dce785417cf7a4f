// Which periods had residuals like each other's, as a holiday and a Sunday do.
import { mapRows } from "../kernels/map-rows";
import { sensorRow, type Series } from "../series/series";

/** A period is compared with those this near, and takes the few that are most like it. */
const [PERIODS_AROUND, MOST_ALIKE] = [21, 6];

/** Sensors that show which periods are alike. */
const ENOUGH_SENSORS = 128;

/** A mean product is drawn towards 0, as if by so many more pairs. */
const PRIOR_PAIRS = 10;

/** For each period and each of those before it, nearest first: the sum of their residuals' products, and its count. */
function productsOf(residuals: Series, tau: number, threads: number): Float64Array {
  const { sensors, steps } = residuals;
  const stride = Math.ceil(sensors / ENOUGH_SENSORS);
  const totals = new Float64Array(2 * PERIODS_AROUND * Math.ceil(steps / tau));
  mapRows(
    {
      ...{ kernel: "comparePeriods", args: [steps, tau], rows: Math.ceil(sensors / stride) },
      ...{ lengths: { row: steps, products: totals.length }, scratchLength: 2 * steps, flops: 200 * steps },
      write: (index, { row }) => row.set(sensorRow(residuals, index * stride)),
      read(_, { products }) {
        for (let at = 0; at < totals.length; at++) totals[at] += products[at];
      },
    },
    threads,
  );
  return totals;
}

/** Lists (period, other, weight), for each period's likest others. The largest weight is 1. */
export function likePeriods(residuals: Series, tau: number, threads: number): number[] {
  const totals = productsOf(residuals, tau, threads);
  const likeness = Array.from({ length: Math.ceil(residuals.steps / tau) }, (): [number, number][] => []);
  let most = 0;
  likeness.forEach((own, later) => {
    for (let earlier = Math.max(0, later - PERIODS_AROUND); earlier < later; earlier++) {
      const at = 2 * (later * PERIODS_AROUND + later - earlier - 1);
      if (totals[at] <= 0) continue;
      const weight = (totals[at] / (totals[at + 1] + PRIOR_PAIRS)) ** 2;
      most = Math.max(most, weight);
      own.push([earlier, weight]);
      likeness[earlier].push([later, weight]);
    }
  });
  return likeness.flatMap((others, period) =>
    others
      .sort((first, second) => second[1] - first[1])
      .slice(0, MOST_ALIKE)
      .flatMap(([other, weight]) => [period, other, weight / most]),
  );
}
