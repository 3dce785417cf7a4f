// How an anomaly stops being one: it comes back at the same time, or its level lasts.
import { clamp, quantile } from "../../series/quantile";
import type { Source } from "./kinds";
import { type Day, even, EXCUSED, type Memory, slopeAt } from "./memory";
import { noteSquare } from "./noise";

/** A level that has lasted this many days is the new routine. */
export const SETTLING_DAYS = 3;

/** A day is off its level if its deviations, capped at the first, have a mean beyond the second. */
const [CAP, OFF_LEVEL] = [4, 1.5];

/** Lets an anomaly teach if the last two days of its kind had it too, or the same weekday a week ago. */
export function trustHabits(sources: Source[], day: Day, daysOff: Int32Array): void {
  const period = day.doubt.length / daysOff.length;
  const earlier = sources.filter(({ age }) => age > 0);
  const runs = [
    { length: 2, days: earlier.filter(({ isSameKind }) => isSameKind) },
    { length: 1, days: earlier.filter(({ isSamePlace }) => isSamePlace) },
  ].flatMap(({ length, days }) =>
    days.length < length ? [] : [days.slice(0, length).map((source) => source.day)],
  );
  day.doubt.forEach((doubt, cell) => {
    // A sensor that is off all day waits for its level to be adopted.
    if (doubt === 0 || doubt === EXCUSED || daysOff[Math.floor(cell / period)] !== 0) return;
    const departure = day.values[cell] - day.usual[cell];
    const habit = runs.find((run) =>
      run.every(({ values }) => Math.abs(values[cell] - day.values[cell]) < Math.abs(departure) / 2),
    );
    if (habit) for (const each of [day, ...habit]) each.doubt[cell] = 0;
  });
}

/** The sum of a sensor's capped deviations from one share of the day to another, their weight, and their number. */
function sumOver(
  { period, counts, zeros }: Memory,
  day: Day,
  sensor: number,
  from: number,
  to: number,
): Record<"total" | "weight" | "seen", number> {
  const sums = { total: 0, weight: 0, seen: 0 };
  for (let cell = Math.floor((sensor + from) * period); cell < (sensor + to) * period; cell++) {
    const value = day.values[cell];
    const usual = day.usual[cell];
    const deviation = (even(value, counts) - even(usual, counts)) / day.noise[cell];
    if (Number.isNaN(deviation)) continue;
    // Hours in which nothing runs, and nothing should, say nothing.
    const weight = Math.min(
      1,
      (Math.max(value, usual) - zeros[sensor]) / (CAP * day.noise[cell] * slopeAt(usual, counts)),
    );
    sums.total += weight * clamp(deviation, CAP);
    sums.weight += weight;
    sums.seen++;
  }
  return sums;
}

/** 1 or -1 if the sensor was above or below its routine all day, and otherwise 0; NaN if it was mostly silent. */
function levelOf(memory: Memory, day: Day, sensor: number): number {
  const { total, weight, seen } = sumOver(memory, day, sensor, 0, 1);
  if (seen < memory.period / 4) return NaN;
  if (Math.abs(total) <= OFF_LEVEL * Math.max(weight, memory.period / 4)) return 0;
  // Not a day on which a disruption only began, or ended.
  const parts = [sumOver(memory, day, sensor, 0, 0.5), sumOver(memory, day, sensor, 0.75, 1)];
  return parts.every((part) => Math.sign(total) * part.total >= (OFF_LEVEL / 2) * (part.weight - 1))
    ? Math.sign(total)
    : 0;
}

/** Extends each sensor's run of days off its level, which is negative below it. */
export function countDaysOff(memory: Memory, day: Day, daysOff: Int32Array): void {
  if (day.isHoliday) return;
  for (let sensor = 0; sensor < memory.sensors; sensor++) {
    const level = levelOf(memory, day, sensor);
    if (!Number.isNaN(level)) daysOff[sensor] = level * daysOff[sensor] > 0 ? daysOff[sensor] + level : level;
  }
}

/** The line that takes the routine to the values of these cells. A flow changes in proportion, and a reading by a step. */
function fitLine(pairs: { usual: number; value: number }[]): (old: number) => number {
  const meanOf = (of: (pair: (typeof pairs)[number]) => number): number =>
    pairs.reduce((total, pair) => total + of(pair), 0) / pairs.length;
  const [usual, value] = [meanOf((pair) => pair.usual), meanOf((pair) => pair.value)];
  const doubt = (4 * meanOf((pair) => (pair.value - value - pair.usual + usual) ** 2)) / pairs.length + 1e-30;
  const covariance = meanOf((pair) => (pair.usual - usual) * (pair.value - value));
  const slope = Math.max(0, (covariance + doubt) / (meanOf((pair) => (pair.usual - usual) ** 2) + doubt));
  return (old) => value + slope * (old - usual);
}

/** A departure of this many times the large ones around it is no part of a level. */
const GLITCH = 10;

/** Rewrites a sensor's past as if it had always run at the level of its last days, which keeps the shape of its week. */
export function adoptLevel(memory: Memory, sensor: number, daysOff: number): void {
  const { period, days, zeros, counts } = memory;
  const [first, recent] = [sensor * period, days.slice(-daysOff)];
  const sizes = recent.flatMap(({ usual, values }) =>
    Array.from(values.subarray(first, first + period), (value, slot) =>
      Math.abs(value - usual[first + slot]),
    ),
  );
  const largest = GLITCH * quantile(Float64Array.from(sizes), 0.9);
  const bySlot = Array.from({ length: period }, (_, slot) =>
    recent
      .map(({ usual, values }) => ({ usual: usual[first + slot], value: values[first + slot] }))
      .filter(({ usual, value }) => Math.abs(value - usual) <= largest),
  );
  if (bySlot.every(({ length }) => length === 0)) return;
  const line = fitLine(bySlot.flat());
  bySlot.forEach((pairs, slot) => {
    // What the line leaves on every recent day, as when a station opens, is a new shape.
    const rests = pairs.map(({ usual, value }) => value - line(usual));
    const rest = rests.reduce((total, each) => total + each / rests.length, 0);
    const shape =
      rests.length > 1 && rests.every((each) => Math.abs(each - rest) < Math.abs(rest) / 2) ? rest : 0;
    const moved = (old: number): number => Math.max(line(old) + shape, zeros[sensor]);
    const cell = first + slot;
    for (const day of days) {
      const isGlitch = Math.abs(day.values[cell] - day.usual[cell]) > largest;
      day.usual[cell] = moved(day.usual[cell]);
      if (!recent.includes(day)) {
        day.values[cell] = moved(day.values[cell]);
        // The old noise says little of the new level, but the least that a count has still holds.
        day.squares[cell] = NaN;
        continue;
      }
      if (isGlitch) continue;
      if (day.doubt[cell] !== EXCUSED) day.doubt[cell] = 0;
      const departure = Math.abs(even(day.values[cell], counts) - even(day.usual[cell], counts));
      if (departure > day.noise[cell]) day.noise[cell] = departure;
      noteSquare(memory, day, cell);
    }
  });
}
