// Fits the forecast for one distance ahead on the remembered steps, and measures its errors there.
import { addRow, solveSensors, sumsLength } from "../../series/ridge";
import { type Day, even, type Memory, slopeAt } from "../routine/memory";
import { type Cell, FEATURES, fillFeatures, SHRINKAGE, unrestOf } from "./features";
import { ErrorLog, type Errors } from "./intervals";
import { ordinaryValue, readCell, type Surroundings, Walker } from "./past";

export interface Training {
  memory: Memory;
  surroundings: Surroundings;
  /** The days, and how many of their steps there are to learn from. */
  days: Day[];
  steps: number;
}

export interface Fit {
  /** Sensors x features. */
  slopes: Float64Array;
  errors: Errors;
}

/** In standard deviations: a target that far beyond both the routine and the anomaly in progress counts as that far. */
const FURTHEST = 6;

/** An anomaly of this size halves its step's weight, so that one huge event does not set the slopes. */
const LARGE = 10;

/** An error's variance follows the sensor's recent unrest by the first share, and grows with the second share of a departure. */
const [UNREST_SHARE, DEPARTURE_SHARE] = [0.5, 0.3];

/** Days over which a step's weight falls by e. */
const MEMORY = 14;

export interface Guess {
  /** In held units. */
  value: number;
  /** The size that its error is likely to have, up to a factor, on the even scale. */
  scale: number;
}

const row = new Float64Array(FEATURES + 1);

/** `fade` scales what the recent steps add. */
export function guess(
  { counts, zeros }: Memory,
  slopes: Float64Array,
  sensor: number,
  trail: Float64Array,
  target: Cell,
  ahead: number,
  fade = 1,
): Guess {
  const anomaly = fillFeatures(row, trail, target, ahead);
  let departure = 0;
  for (let at = 0; at < FEATURES; at++) departure += slopes[sensor * FEATURES + at] * row[at];
  const value = Math.max(zeros[sensor], target.usual + fade * departure * target.noise);
  const unrest =
    1 +
    UNREST_SHARE * fade * (unrestOf(trail) - 1) +
    (DEPARTURE_SHARE * fade) ** 2 *
      (Math.min(anomaly * anomaly, 9 * departure * departure) + departure * departure);
  return { value, scale: (Math.sqrt(unrest) * target.noise) / slopeAt(target.usual, counts) };
}

type Visit = (sensor: number, trail: Float64Array, target: Cell, value: number, step: number) => void;

/** Visits every observed cell, with its sensor's trail as it was `ahead` steps before. */
function walk({ memory, surroundings, days, steps }: Training, ahead: number, visit: Visit): void {
  const { sensors, period } = memory;
  const walker = new Walker(memory, surroundings);
  const target: Cell = { usual: 0, noise: 0, level: 0 };
  for (let step = ahead; step < steps; step++) {
    walker.take(days[Math.floor((step - ahead) / period)], (step - ahead) % period);
    const [day, slot] = [days[Math.floor(step / period)], step % period];
    for (let sensor = 0; sensor < sensors; sensor++) {
      const value = ordinaryValue(day, sensor * period + slot);
      readCell(memory, day, sensor, slot, target);
      if (!Number.isNaN(value + target.usual + target.noise))
        visit(sensor, walker.trails[sensor], target, value, step);
    }
  }
}

/** Busy hours weigh more, up to this factor, as their errors are larger. */
const MOST_WEIGHT = 5;

/** Nothing runs where the forecast of a count is under this, and under this share of the mean count. */
const CLOSED = 0.1;

function meanOver(days: Day[], of: (usual: number, noise: number) => number): number {
  let [total, count] = [0, 0];
  for (const { noise, usual } of days) {
    for (let cell = 0; cell < noise.length; cell++) {
      const value = of(usual[cell], noise[cell]);
      if (Number.isNaN(value)) continue;
      total += value;
      count++;
    }
  }
  return total / count;
}

export function fitAhead(training: Training, ahead: number): Fit {
  const { memory, steps } = training;
  const { sensors, period, counts, robust } = memory;
  const length = sumsLength(FEATURES);
  const all = new Float64Array(sensors * length);
  const sums = Array.from({ length: sensors }, (_, sensor) => all.subarray(sensor * length));
  const recency = new Float64Array(steps).map((_, step) => Math.exp((step - steps) / period / MEMORY));
  const typical = meanOver(training.days, (usual, noise) => noise * slopeAt(usual, counts));
  const typicalValue = meanOver(training.days, (usual) => usual);
  walk(training, ahead, (sensor, trail, target, value, step) => {
    const anomaly = fillFeatures(row, trail, target, ahead);
    const departure = (value - target.usual) / target.noise;
    const low = Math.min(0, 2 * anomaly) - FURTHEST;
    const high = Math.max(0, 2 * anomaly) + FURTHEST;
    row[FEATURES] = robust ? Math.max(low, Math.min(high, departure)) : departure;
    addRow(
      sums[sensor],
      row,
      (Math.min(target.noise / typical, MOST_WEIGHT) * recency[step]) / (1 + (anomaly / LARGE) ** 2),
    );
  });
  const slopes = new Float64Array(sensors * FEATURES);
  solveSensors(all, SHRINKAGE, slopes);
  const log = new ErrorLog(sensors, period, steps);
  walk(training, ahead, (sensor, trail, target, value, step) => {
    const made = guess(memory, slopes, sensor, trail, target, ahead);
    // Any interval holds the 0 of an hour in which nothing runs, so that says nothing of the others' width.
    if (!counts || value > 0 || made.value > Math.min(CLOSED, CLOSED * typicalValue))
      log.add(sensor, step, (even(value, counts) - even(made.value, counts)) / made.scale);
  });
  return { slopes, errors: log.finish(memory.isPeriodic) };
}

/** A sensor's values in the steps that are learnt from, with gaps on holidays. */
export function rowOver({ memory: { period }, days, steps }: Training, sensor: number): Float64Array {
  const row = new Float64Array(steps);
  for (let step = 0; step < steps; step++) {
    const day = days[Math.floor(step / period)];
    row[step] = day.isHoliday ? NaN : ordinaryValue(day, sensor * period + (step % period));
  }
  return row;
}
