// Data with no event, whose noise has the size and the correlation of the real data's. docs/method.md says what it assumes.
import { DAY_WITHOUT_PERIOD } from "../routine/calendar";
import { orZero } from "../series/quantile";
import { floorOf } from "../series/resolution";
import { bySensor, difference, sensorRow, type Series } from "../series/series";
import type { Random } from "../tensor/random";
import { spansOf } from "./anatomy";
import type { Group, Scored } from "./event";
import { shiftedRoutine } from "./shifts";

/** A day is mixed from at most so many, which bounds the time, and keeps a slow change in the noise. */
const MOST_DAYS = 32;

/** The rows of a random rotation: normal vectors, each made orthogonal to those before. */
function rotation(size: number, random: Random): Float64Array[] {
  const rows: Float64Array[] = [];
  while (rows.length < size) {
    const row = new Float64Array(size).map(() => random.normal());
    for (const other of rows) {
      const along = row.reduce((sum, value, at) => sum + value * other[at], 0);
      other.forEach((value, at) => (row[at] -= along * value));
    }
    const length = Math.hypot(...row);
    rows.push(row.map((value) => value / length));
  }
  return rows;
}

/** The days that are mixed with each other, by their steps at each slot, with -1 where they have none. */
function groupsOf(steps: number, { routinePeriod, days }: Scored): Int32Array[][] {
  const period = routinePeriod ?? DAY_WITHOUT_PERIOD;
  const isDated = days !== undefined && days.period >= DAY_WITHOUT_PERIOD / 2;
  // Days of few steps are taken together, to keep the correlation from one to the next.
  const length = isDated ? days.period : period * Math.ceil(DAY_WITHOUT_PERIOD / period);
  const all: Int32Array[] = [];
  for (let step = 0; step < steps; step++) {
    const cell = isDated ? days.cellOf[step] : step;
    (all[Math.floor(cell / length)] ??= new Int32Array(length).fill(-1))[cell % length] = step;
  }
  const byKind = new Map<number, Int32Array[]>();
  all.forEach((own, day) => {
    const kind = isDated ? days.kindOf[day] : 0;
    if (!byKind.get(kind)?.push(own)) byKind.set(kind, [own]);
  });
  return [...byKind.values()].flatMap((alike) => {
    const count = Math.ceil(alike.length / MOST_DAYS);
    const edge = (part: number): number => Math.floor((part * alike.length) / count);
    return Array.from({ length: count }, (_, part) => alike.slice(edge(part), edge(part + 1)));
  });
}

/** Writes each day of `noise` as a mix of the days of `departures`. Their gaps count as 0, and the rest is scaled up for them. */
function mixDays(
  noise: Float64Array,
  departures: Float64Array,
  days: Int32Array[],
  mixes: Float64Array[],
): void {
  const values = new Float64Array(days.length);
  for (let slot = 0; slot < days[0].length; slot++) {
    let seen = 0;
    for (let day = 0; day < days.length; day++) {
      const value = days[day][slot] < 0 ? NaN : departures[days[day][slot]];
      values[day] = orZero(value);
      seen += +(value === value);
    }
    const gain = Math.sqrt(days.length / Math.max(1, seen));
    for (let day = 0; day < days.length; day++) {
      const mix = mixes[day];
      let sum = 0;
      for (let other = 0; other < days.length; other++) sum += mix[other] * values[other];
      if (days[day][slot] >= 0) noise[days[day][slot]] = gain * sum;
    }
  }
}

/**
 * Returns a function that draws the routine plus noise, with the data's gaps. The departures outside `events` are rotated
 * among days of one kind, alike at every sensor and slot (Langsrud's rotation test), which keeps their covariance.
 */
export function noiseLike(
  data: Series,
  scored: Scored,
  events: readonly Group[],
): (random: Random) => Series {
  const baseline = shiftedRoutine(scored);
  const departures = bySensor(data, (sensor) => difference(sensorRow(data, sensor), baseline[sensor]));
  for (const { sensor, onset, end } of events.filter(({ isShift }) => !isShift).flatMap(spansOf))
    sensorRow(departures, sensor).fill(NaN, onset, end + 1);
  const groups = groupsOf(data.steps, scored);
  return (random) => {
    const rotations = groups.map((days) => rotation(days.length, random));
    return bySensor(data, (sensor) => {
      const [row, usual] = [sensorRow(data, sensor), sensorRow(scored.routine ?? scored.lowRank, sensor)];
      const [noise, floor] = [new Float64Array(data.steps), floorOf(row)];
      groups.forEach((days, at) => mixDays(noise, sensorRow(departures, sensor), days, rotations[at]));
      return noise.map((value, step) => Math.max(floor, usual[step] + value) + 0 * row[step]);
    });
  };
}
