import { Matrix } from "ml-matrix";
import { createMonitor, type MonitorOptions } from "../../src/api/monitor";
import { Random } from "../../src/tensor/random";
import { range, weeksOfCounts } from "./weeks";

/** The first step of the fourth week of `weeksOfCounts`. */
export const FOURTH_WEEK = 21 * 24;

export const firstSteps = (data, steps) => ({
  ...data,
  matrix: data.matrix.subMatrix(0, data.matrix.rows - 1, 0, steps - 1),
  times: data.times?.slice(0, steps),
});

export const pushAll = (monitor, { matrix }, end = matrix.columns) =>
  range(end - monitor.steps, monitor.steps).map((step) => monitor.push(matrix.getColumn(step)));

/** Learns from the steps before `from`, and takes the rest one at a time. */
export function watched(data, from, options: MonitorOptions = {}) {
  const monitor = createMonitor(firstSteps(data, from), options);
  const results = pushAll(monitor, data);
  const changes = results.flatMap(({ events }) => events);
  return { monitor, results, changes, opened: changes.filter(({ status }) => status === "opened") };
}

export const [CLOSURE, SURGE] = [FOURTH_WEEK + 24 + 7, FOURTH_WEEK + 72 + 16];

/** Synthetic: in the fourth week, sensor 2 closes for 4 hours and sensor 5 doubles for 3. */
export function closureAndSurge(seed = 1) {
  const { data, scale, usual } = weeksOfCounts({ sensors: 8, seed });
  scale([2], CLOSURE, 4, 0);
  scale([5], SURGE, 3, 2);
  return { data, usual };
}

/** A matrix of `valueAt(random, sensor, step)`. */
export function drawn(sensors, steps, seed, valueAt) {
  const random = new Random(seed, "online");
  return new Matrix(
    range(sensors).map((sensor) => range(steps).map((step) => valueAt(random, sensor, step))),
  );
}

export function poisson(random, mean) {
  let count = 0;
  for (let product = random.uniform(); product > Math.exp(-mean); product *= random.uniform()) count++;
  return count;
}
