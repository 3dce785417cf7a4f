// The default monitor beside one that refits the paper's model, on anomalies planted in the synthetic metro.
import { generateMetro, type ModelMonitorOptions, openMonitor, plantAnomalies } from "htrpca";
import { Matrix } from "ml-matrix";

const [SENSORS, DAY, HISTORY_DAYS, WATCHED_DAYS, RUNS] = [8, 18, 12, 8, 16];
const SEEDS = [1, 2, 3, 4, 5];

/** Sums each four steps, to make hours. */
function hourly(matrix: Matrix): Matrix {
  return new Matrix(matrix.rows, matrix.columns / 4).apply(function (this: Matrix, row, hour) {
    this.set(row, hour, matrix.subMatrix(row, row, 4 * hour, 4 * hour + 3).sum());
  });
}

export interface OnlineTrial {
  planted: number;
  found: number;
  /** In steps from a run's first, of those found. */
  meanDelay: number;
  falseAlarms: number;
}

/** An alarm is false if it meets no planted run and none of the metro's own incidents. */
export async function tryOnline(options: ModelMonitorOptions): Promise<OnlineTrial> {
  const [from, end] = [HISTORY_DAYS * DAY, (HISTORY_DAYS + WATCHED_DAYS) * DAY];
  const delays: number[] = [];
  let [planted, falseAlarms] = [0, 0];
  for (const seed of SEEDS) {
    const metro = generateMetro({ sensors: SENSORS, seed });
    const { data, events } = plantAnomalies(hourly(metro.matrix), {
      period: DAY,
      seed,
      count: RUNS,
      lengths: [2, 4],
    });
    const incidents = metro.events.map((event) => ({
      ...event,
      start: event.start >> 2,
      end: event.end >> 2,
    }));
    const monitor = await openMonitor(data.subMatrix(0, SENSORS - 1, 0, from - 1), {
      period: DAY,
      ...options,
    });
    const changes = [];
    for (let step = from; step < end; step++)
      changes.push(...(await monitor.push(data.getColumn(step))).events);
    const meets = (change: (typeof changes)[number], run: (typeof events)[number]): boolean =>
      change.step >= run.start &&
      change.step <= run.end + 1 &&
      change.sensors.some((sensor) => run.sensors.includes(sensor));
    for (const run of events.filter(({ start }) => start >= from)) {
      const first = changes.find((change) => change.status !== "closed" && meets(change, run));
      if (first) delays.push(first.step - run.start);
      planted++;
    }
    const opened = changes.filter(({ status }) => status === "opened");
    falseAlarms += opened.filter(
      (alarm) => ![...events, ...incidents].some((run) => meets(alarm, run)),
    ).length;
  }
  return {
    planted,
    found: delays.length,
    meanDelay: delays.reduce((sum, delay) => sum + delay, 0) / delays.length,
    falseAlarms,
  };
}
