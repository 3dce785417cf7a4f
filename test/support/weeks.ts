import { Matrix } from "ml-matrix";
import { Random } from "../../src/tensor/random";

const [HOUR, MONDAY] = [3_600_000, Date.UTC(2024, 2, 4)];

export const range = (count, first = 0) => Array.from({ length: count }, (_, index) => first + index);

/** Synthetic hourly counts from Monday 4 March 2024, with two peaks on working days and quieter weekends. */
export function weeksOfCounts({ sensors = 3, days = 28, seed = 1, week = 7, growth = 0 } = {}) {
  const usual = new Matrix(sensors, 24 * days).apply(function (this: Matrix, sensor, step) {
    const peak = (hour, width) => Math.exp(-((((step % 24) - hour) / width) ** 2));
    const shape =
      Math.floor(step / 24) % week >= 5 ? 0.4 * peak(14, 5) : peak(8, 2) + peak(17, 3) + 0.3 * peak(13, 5);
    this.set(sensor, step, (300 + 40 * (sensor % 7)) * (0.08 + shape) * (1 + (growth * step) / (24 * days)));
  });
  const random = new Random(seed, "weeks");
  const counts = usual
    .to2DArray()
    .map((row) => row.map((mean) => Math.round(mean + Math.sqrt(mean) * random.normal())));
  const times = range(usual.columns).map((step) => MONDAY + step * HOUR);
  const data = { matrix: new Matrix(counts), times, period: 24 };
  return {
    data,
    usual,
    /** Multiplies a block of the counts, and returns by how much their sum changed. */
    scale(rows, start, length, factor) {
      let change = 0;
      for (const sensor of rows) {
        for (const step of range(length, start)) {
          const before = data.matrix.get(sensor, step);
          data.matrix.set(sensor, step, Math.round(factor * before));
          change += data.matrix.get(sensor, step) - before;
        }
      }
      return change;
    },
  };
}
