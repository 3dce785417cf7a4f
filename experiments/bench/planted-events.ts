// Plants events that are longer or wider than plantAnomalies' runs, in counts that hold whole days.
import type { Dataset, TrueEvent } from "htrpca";
import { Matrix } from "ml-matrix";
import { linkDistances } from "../../src/series/network";
import { Random } from "../../src/tensor/random";

export const KINDS = ["lasting", "network", "spreading"] as const;

/** One event: a factor, and the steps that it covers at each sensor. */
type Plan = { factor: number; runs: TrueEvent[] };

export function plantEvents(
  { matrix, period, network }: Dataset,
  kind: (typeof KINDS)[number],
  seed: number,
): { data: Matrix; labels: Matrix; events: TrueEvent[][] } {
  const random = new Random(seed, kind);
  const [sensors, days] = [matrix.rows, matrix.columns / period];
  const usual = Matrix.from1DArray(days, period, matrix.mean("column")).mean("column");
  const quiet = usual.toSorted((first, second) => first - second)[period >> 1] / 2;
  const busyStart = (length: number): number => {
    const slot = random.integer(0, period - length);
    const isBusy = usual.slice(slot, slot + length).every((level) => level > quiet);
    return isBusy ? period * random.integer(0, days - 1) + slot : busyStart(length);
  };
  const run = (sensor: number, start: number, length: number): TrueEvent => ({
    sensors: [sensor],
    start,
    end: start + length - 1,
  });
  const either = (first: number, second: number): number => (random.uniform() < 0.5 ? first : second);
  const plans: Record<typeof kind, [count: number, draw: () => Plan]> = {
    lasting: [
      sensors >> 4,
      () => ({
        factor: either(0.7, 1.4),
        runs: [
          run(
            random.integer(0, sensors - 1),
            period * random.integer(0, days - 3),
            period * random.integer(1, 3),
          ),
        ],
      }),
    ],
    network: [
      3,
      () => {
        const length = random.integer(period / 6, period / 2 - 1);
        const start = busyStart(length);
        return {
          factor: random.uniform(0.7, 0.85),
          runs: Array.from({ length: sensors }, (_, sensor) => run(sensor, start, length)),
        };
      },
    ],
    spreading: [
      12,
      () => {
        const length = random.integer(3, 6);
        const start = busyStart(length + 2);
        const hops = linkDistances(network.links, 12)(random.integer(0, sensors - 1));
        const nearest = [...hops].sort((first, second) => first[1] - second[1]).slice(0, 12);
        return {
          factor: either(0.82, 1.2),
          runs: nearest.map(([sensor, apart]) => run(sensor, start + (Math.min(apart, 4) >> 1), length)),
        };
      },
    ],
  };

  const [data, labels] = [matrix.clone(), Matrix.zeros(sensors, matrix.columns)];
  const events: TrueEvent[][] = [];
  for (const [count, draw] = plans[kind]; events.length < count;) {
    const { factor, runs } = draw();
    const cells = runs.flatMap(({ sensors: [sensor], start, end }) =>
      Array.from({ length: end - start + 1 }, (_, offset) => [sensor, start + offset]),
    );
    if (cells.some(([sensor, step]) => labels.get(sensor, step))) continue;
    for (const [sensor, step] of cells) {
      data.set(sensor, step, Math.round(factor * data.get(sensor, step)));
      labels.set(sensor, step, 1);
    }
    events.push(runs);
  }
  return { data, labels, events };
}
