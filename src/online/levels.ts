// A watch cannot wait to see whether a change of level stays. One that has lasted some days becomes the routine.
import { mean } from "../series/averages";
import { spread } from "../series/noise";
import { clamp, quantile } from "../series/quantile";
import { sensorRow } from "../series/series";
import { type Day, lastDays } from "./past";
import type { Plan } from "./plan";
import type { Past, State } from "./state";

/** In noise levels: the most that one step counts in its day's mean. A day that has this share of that is off in any data. */
const [CAP, MOST_ASKED] = [4, 0.9];

/** A departure of this many times the large ones around it is no part of a level. */
const GLITCH = 10;

/** One sensor, on the scale. */
interface Row extends Record<"values" | "usual", Float64Array> {
  unit: number;
  floor: number;
}

/** The mean departure in noise levels; NaN if nothing was read. Hours in which nothing runs, and nothing should, say nothing. */
function meanOver({ values, usual, unit, floor }: Row, from: number, to: number): number {
  let [total, weight, seen] = [0, 0, 0];
  for (let step = Math.floor(from); step < to; step++) {
    if (Number.isNaN(values[step] + usual[step])) continue;
    const share = Math.min(1, (Math.max(values[step], usual[step]) - floor) / (CAP * unit));
    total += share * clamp((values[step] - usual[step]) / unit, CAP);
    weight += share;
    seen++;
  }
  return seen < (to - from) / 4 ? NaN : total / Math.max(weight, (to - from) / 4);
}

/** 1 or -1 if the sensor was above or below its routine all day, and not only at its start or its end. */
function levelOf(row: Row, { from, to, isHoliday }: Day, least: number): number {
  const whole = isHoliday ? NaN : meanOver(row, from, to);
  if (!(Math.abs(whole) > least)) return 0 * whole;
  const parts = [meanOver(row, from, (from + to) / 2), meanOver(row, (from + 3 * to) / 4, to)];
  return parts.some((part) => Math.sign(whole) * part < least / 2 && part !== 0) ? 0 : Math.sign(whole);
}

/** The first step of the days at the end that were all off the same way, if they are enough. Silent days are passed over. */
function startOfLevel(row: Row, days: Day[], { parameters }: Plan): number | undefined {
  // Where whole days often differ, as with the weather, a few such days are no change.
  const usual = spread(
    Float64Array.from(days.slice(0, -parameters["watch.settling"]), ({ from, to }) =>
      meanOver(row, from, to),
    ),
  );
  const least = Math.min(MOST_ASKED * CAP, Math.max(parameters["watch.offLevel"], CAP * usual));
  let [way, count, start] = [0, 0, 0];
  for (let day = days.length - 1; day >= 0; day--) {
    const level = levelOf(row, days[day], least);
    if (Number.isNaN(level)) continue;
    if (level === 0 || level * way < 0) break;
    [way, count, start] = [level, count + 1, days[day].from];
  }
  return count >= parameters["watch.settling"] ? start : undefined;
}

/** What the old values would have been at the new level, which keeps the shape of the week; NaN if it had none, as before an opening. */
function moveTo({ values, usual, unit }: Row, start: number, end: number): (old: number) => number {
  const sizes = values.slice(start, end).map((value, at) => Math.abs(value - usual[start + at]));
  const largest = GLITCH * quantile(sizes, 0.9);
  const steps = [...sizes.keys()].filter((at) => sizes[at] <= largest).map((at) => start + at);
  const meanOf = (of: (step: number) => number): number => mean(steps.map(of));
  const [before, after] = [usual, values].map((row) => meanOf((step) => row[step]));
  const variance = meanOf((step) => (usual[step] - before) ** 2);
  if (100 * variance < meanOf((step) => (values[step] - after) ** 2) - unit ** 2) return () => NaN;
  // A flow changes in proportion, and a reading by a step. Where the data cannot tell, the slope is 1.
  const shrinkage =
    (4 * meanOf((step) => (values[step] - after - usual[step] + before) ** 2)) / steps.length +
    1e-30 * unit ** 2;
  const covariance = meanOf((step) => (usual[step] - before) * (values[step] - after));
  const slope = Math.max(0, (covariance + shrinkage) / (variance + shrinkage));
  return (old) => after + slope * (old - before);
}

/** The sensors whose level has lasted, each with a function that rewrites its steps before the change. */
export function settledLevels(state: State, plan: Plan): Map<number, (past: Past) => void> {
  const { scale, routine, leastUnits } = plan;
  const { data, known } = state.past;
  const days = lastDays(state, Infinity);
  const settled = new Map<number, (past: Past) => void>();
  for (let sensor = 0; sensor < data.sensors; sensor++) {
    const [values, usual] = [scale.row(sensor, data.values), sensorRow(routine, sensor)];
    const row = {
      values,
      usual,
      unit: leastUnits[sensor],
      floor: scale.floors[sensor] < 0 ? -Infinity : scale.of(0),
    };
    // The least noise rules most sensors out, and is quicker to have.
    if (Math.abs(meanOver(row, days.at(-1)!.from, known)) <= plan.parameters["watch.offLevel"]) continue;
    row.unit = Math.max(row.unit, spread(values, usual));
    const start = startOfLevel(row, days, plan);
    if (start === undefined) continue;
    const move = moveTo(row, start, known);
    settled.set(sensor, (past) => {
      for (const matrix of past.regular ? [past.data, past.regular] : [past.data]) {
        const old = sensorRow(matrix, sensor);
        for (let step = 0; step < start - known + past.known; step++)
          old[step] = Math.max(scale.floors[sensor], scale.undo(move(scale.of(old[step]))));
      }
    });
  }
  return settled;
}
