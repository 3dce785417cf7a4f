// What the known residuals say of an unknown one. kernels/assembly/method/gaps.ts does the work.
import { mapRows, type RowJob } from "../../../kernels/map-rows";
import { orZero } from "../../../series/quantile";
import { sensorRow, type Series } from "../../../series/series";
import { likePeriods } from "./like-periods";
import { type Partner, PARTNERS } from "./partners";

/** Eight means near in time, at the slot and over the network come twice; the line, the partners and the baseline once. */
export const FEATURES = 16 + PARTNERS + 4;

/** By step: the mean of the sensors that report, drawn towards 0 as if by three more. */
function networkMeans({ sensors, steps, values }: Series): Float64Array {
  const [totals, reporting] = [new Float64Array(steps), new Float64Array(steps).fill(3)];
  for (let sensor = 0, cell = 0; sensor < sensors; sensor++) {
    for (let step = 0; step < steps; step++, cell++) {
      totals[step] += orZero(values[cell]);
      reporting[step] += +(values[cell] === values[cell]);
    }
  }
  return totals.map((total, step) => total / reporting[step]);
}

export interface Surroundings {
  partners: Partner[][];
  period: number;
  threads: number;
}

/**
 * A regression on each sensor's features, at the steps where `write` gives its `targets` a value. In learning, `model`
 * gets the sums of products of the features and the targets. Otherwise it gives the weights, and the targets get the result.
 */
export function followRows(
  residuals: Series,
  baseline: Series,
  { partners, period, threads }: Surroundings,
  { isLearning, write, read }: { isLearning: boolean } & Pick<RowJob<"targets" | "model">, "write" | "read">,
): void {
  const { sensors, steps } = residuals;
  const likeness = likePeriods(residuals, period, threads);
  const lengths = { row: steps, usual: steps, others: PARTNERS * steps, shares: PARTNERS, targets: steps };
  mapRows<keyof typeof lengths | "model">(
    {
      kernel: "followRow",
      args: [steps, period, networkMeans(residuals), likeness, likeness.length / 3, Number(isLearning)],
      lengths: { ...lengths, model: (FEATURES + 1) ** 2 },
      ...{ rows: sensors, scratchLength: (FEATURES + 10) * steps, flops: 1500 * steps, read },
      write(sensor, arrays) {
        const own = partners[sensor];
        arrays.row.set(sensorRow(residuals, sensor));
        arrays.usual.set(sensorRow(baseline, sensor));
        arrays.shares.fill(0, own.length);
        arrays.others.fill(NaN, own.length * steps);
        own.forEach(({ other, likeness }, rank) => {
          arrays.others.set(sensorRow(residuals, other), rank * steps);
          arrays.shares[rank] = Math.max(0, likeness / own[0].likeness || 0) ** 4;
        });
        write(sensor, arrays);
      },
    },
    threads,
  );
}

/** In finely sampled data, a slot's mean takes in those beside it, over this share of a period. */
const SLOT_REACH = 1 / 150;

/** Each cell's mean at its slot in the other periods. */
export function slotMeans(data: Series, period: number, threads: number): Float64Array {
  const { sensors, steps } = data;
  const means = new Float64Array(data.values.length);
  mapRows(
    {
      ...{ kernel: "slotMeans", args: [steps, period, Math.max(0.1, period * SLOT_REACH)], rows: sensors },
      ...{ lengths: { row: steps }, scratchLength: 4 * steps, flops: 200 * steps },
      write: (sensor, { row }) => row.set(sensorRow(data, sensor)),
      read: (sensor, { row }) => means.set(row, sensor * steps),
    },
    threads,
  );
  return means;
}
