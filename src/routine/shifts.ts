// A change of level that stays would become the routine. So it is found first, from the days' means, and the days
// before it and the days within it each get a routine of their own. docs/method.md has the rule.
import { spread } from "../series/noise";
import { orZero, quantile } from "../series/quantile";
import { difference } from "../series/series";
import type { Parameters } from "./parameters";
import type { Week } from "./week";

/** A change of level that stays. */
export interface Shift {
  sensor: number;
  /** First and last step. */
  start: number;
  end: number;
  /** Its size in noise levels of such changes, to which the threshold applies. */
  level: number;
  /** By step from `start`: the routine within it, less the routine that would have held. */
  change: Float64Array;
}

export interface ShiftedDays {
  /** The first day, and the day after the last. */
  from: number;
  to: number;
  /** The size of the change, over that of the usual ones. */
  level: number;
}

/** A change is sought between windows of one week, and of this many times as long in turn, for changes that take time. */
const WIDER = 3;

/** A wider window must fit into the record so many times, to show what is usual. */
const LEAST_WINDOWS = 5;

const WEEK = 7;

/** By day: the mean distance of its readings from the means of their slots; NaN if under half are there. */
function dailyLevels(folded: Float64Array, days: number): Float64Array {
  const slots = folded.length / days;
  const [means, counts] = [new Float64Array(slots), new Float64Array(slots)];
  for (let cell = 0; cell < folded.length;) {
    for (let slot = 0; slot < slots; slot++, cell++) {
      means[slot] += orZero(folded[cell]);
      counts[slot] += +(folded[cell] === folded[cell]);
    }
  }
  const usualCount = counts.reduce((sum, count) => sum + count) / days;
  for (let slot = 0; slot < slots; slot++) means[slot] /= counts[slot];
  return new Float64Array(days).map((_, day) => {
    let [total, count] = [0, 0];
    for (let slot = 0, cell = day * slots; slot < slots; slot++, cell++) {
      if (Number.isNaN(folded[cell])) continue;
      total += folded[cell] - means[slot];
      count++;
    }
    return count >= usualCount / 2 ? total / count : NaN;
  });
}

/** The noise of a day's level, from the differences between neighbouring days of one kind. */
function dailyNoise(levels: Float64Array, { kindOf }: Week): number {
  const latest = new Map<number, number>();
  const moves = levels.map((level, day) => {
    const move = level - (latest.get(kindOf[day]) ?? NaN);
    if (!Number.isNaN(level)) latest.set(kindOf[day], level);
    return move;
  });
  return spread(moves) / Math.SQRT2;
}

interface Change {
  day: number;
  width: number;
  size: number;
  level: number;
}

/** By day: the mean of the moves from it on, where more than half of `width` are there. */
function meansAhead(moves: Float64Array, width: number): Float64Array {
  const means = new Float64Array(moves.length).fill(NaN);
  for (let day = moves.length - 1, sum = 0, count = 0; day >= width; day--) {
    const entering = moves[day];
    const leaving = day + width < moves.length ? moves[day + width] : NaN;
    sum += orZero(entering) - orZero(leaving);
    count += +(entering === entering) - +(leaving === leaving);
    if (count > width / 2) means[day] = sum / width;
  }
  return means;
}

/** The days on which the level changes by more than it usually does from one window of `width` days to the next. */
function changesOf(levels: Float64Array, width: number, least: number, threshold: number): Change[] {
  const moves = new Float64Array(levels.length).fill(NaN);
  difference(levels.subarray(width), levels, 1, moves.subarray(width));
  const means = meansAhead(moves, width);
  const changes: Change[] = [];
  for (let day = width + 1; day < levels.length; day++) {
    const way = Math.sign(means[day]);
    if (!(way * means[day] >= (threshold * least) / 2)) continue;
    // The mean tells where a change begins. The margin settles a tie alike in any unit.
    const isBeaten = (other: number): boolean =>
      way * means[other] > way * means[day] * (other < day ? 1 - 1e-9 : 1 + 1e-9);
    let reach = 1;
    while (reach < width && !isBeaten(day - reach) && !isBeaten(day + reach)) reach++;
    if (reach < width) continue;
    // Its quantiles tell that it holds on nearly every day.
    const ahead = moves.subarray(day, day + width).map((move) => way * move);
    const size = Math.min(quantile(ahead, 0.5), 2 * quantile(ahead, 0.25));
    const level = size / Math.max(least, spread(means.slice().fill(NaN, day - width, day + width)));
    if (level >= threshold) changes.push({ day, width, size: way * size, level });
  }
  return changes;
}

/** The first day from which a week's levels are back near those before the change; the record's end if there is none. */
function returnOf(levels: Float64Array, { day, width, size }: Change, week: number, share: number): number {
  const before = Array.from({ length: week }, (_, place) =>
    quantile(
      levels.subarray(day - width, day).filter((_, at) => at % week === place),
      0.5,
    ),
  );
  const depths = levels.subarray(day).map((level, at) => (level - before[at % week]) / size);
  for (let at = (width >> 1) + 1; at < depths.length; at++)
    if (depths[at] < share && quantile(depths.subarray(at, at + week), 0.5) < share) return day + at;
  return levels.length;
}

/** In order of time. `folded` is days x slots, with NaN in its gaps. */
export function findShifts(
  folded: Float64Array,
  week: Week,
  leastNoise: number,
  parameters: Parameters,
): ShiftedDays[] {
  const days = week.kindOf.length;
  const levels = dailyLevels(folded, days);
  const noise = Math.max(dailyNoise(levels, week), leastNoise / Math.sqrt(folded.length / days));
  const least = parameters["shift.noise"] * noise;
  const length = week.length > 1 ? week.length : WEEK;
  const changes: Change[] = [];
  for (let width = length; width === length || LEAST_WINDOWS * width <= days; width *= WIDER)
    changes.push(
      ...changesOf(levels, width, least * Math.sqrt(length / width), parameters["shift.threshold"]),
    );
  const shifts: ShiftedDays[] = [];
  for (const change of changes.sort((one, other) => one.day - other.day)) {
    // The way back from a shift is no new one.
    if (change.day - change.width < (shifts.at(-1)?.to ?? 0)) continue;
    const to = returnOf(levels, change, length, parameters["shift.return"]);
    shifts.push({ from: change.day, to, level: change.level });
  }
  return shifts;
}
