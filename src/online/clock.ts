// The times of steps that have not come yet. A position counts every step since 1970, those of closed days too.
import { DAY, slotTimes, weekdayOf } from "../routine/calendar";
import { median } from "../series/averages";
import { offsetIn } from "../series/time-zone";

export interface Clock {
  /** Milliseconds in a step, and the first step's time. */
  interval: number;
  origin: number;
  /** Where steps divide a day: the times of day that have one. */
  slots?: number[];
  /** Where steps are whole months: how many. */
  months?: number;
  /** By weekday. One is unknown until it has had a step, or has been passed over. */
  weekdays: ("open" | "closed" | "unknown")[];
  /** Where times carry offsets from UTC, and steps run on through summer time: the offset of the data's own clock. */
  zone?: number;
  /** How far the wall clock was ahead of that one at the last step. The routine keeps to the wall clock. */
  lead: number;
  /** A named zone, which then gives the wall clock: `offset` is that of the data's own, and `base` a lead that is left aside. */
  local?: { timeZone: string; offset: number; base: number };
}

/** When a step is, and the wall clock's lead then; by default, the lead of the step before. */
export interface Moment {
  position: number;
  lead?: number;
}

const MONTH = 30.44 * DAY;

/** A time may be this share of a step early or late, as in a file. */
const JITTER = 0.25;

const monthOf = (time: number): number => 12 * new Date(time).getUTCFullYear() + new Date(time).getUTCMonth();

export function learnClock(times: Float64Array, zone?: number): Clock {
  const interval = median(Array.from(times.subarray(1), (time, step) => time - times[step]));
  const clock: Clock = { interval, origin: times[0], weekdays: Array(7).fill("unknown"), zone, lead: 0 };
  const months = Math.round(interval / MONTH);
  if (months > 0 && Math.abs(interval - months * MONTH) < 2.5 * DAY) {
    if (times.every((time, step) => monthOf(time) === monthOf(times[0]) + step * months))
      clock.months = months;
  } else if (DAY % interval === 0) {
    const isUnderADay = times[times.length - 1] - times[0] < DAY;
    clock.slots = isUnderADay
      ? Array.from({ length: DAY / interval }, (_, slot) => (times[0] % interval) + slot * interval)
      : slotTimes(times);
  }
  return clock;
}

export function timeAt({ interval, origin, slots, months }: Clock, position: number): number {
  if (slots) {
    const date = Math.floor(position / slots.length);
    return date * DAY + slots[position - date * slots.length];
  }
  if (!months) return origin + position * interval;
  const first = new Date(origin);
  const [year, month] = [first.getUTCFullYear(), first.getUTCMonth() + position * months];
  const isMonthEnd = new Date(origin + DAY).getUTCDate() === 1;
  const day = isMonthEnd ? Date.UTC(year, month + 1, 0) : Date.UTC(year, month, first.getUTCDate());
  return day + origin - Math.floor(origin / DAY) * DAY;
}

/** The steps by which the wall clock is ahead of the data's own, at a position. */
export function wallShift(clock: Clock, position: number): number {
  const { local, lead, interval } = clock;
  if (!local) return Math.round(lead / interval);
  const { timeZone, offset, base } = local;
  return Math.round((offsetIn(timeZone, timeAt(clock, position) - offset) - offset - base) / interval);
}

/** Undefined for a time that falls between the steps, or in hours that have none. */
export function positionAt(clock: Clock, time: number): number | undefined {
  const { interval, origin, slots } = clock;
  const slack = JITTER * interval;
  let position = Math.round((time - origin) / (clock.months ? clock.months * MONTH : interval));
  if (slots) {
    const date = Math.floor((time + slack - slots[0]) / DAY);
    position = date * slots.length + slots.findLastIndex((slot) => date * DAY + slot <= time + slack);
  }
  return Math.abs(timeAt(clock, position) - time) <= slack ? position : undefined;
}

/** The day of service, as days since 1970. */
export function dateAt(clock: Clock, position: number): number {
  return Math.floor(clock.slots ? position / clock.slots.length : timeAt(clock, position) / DAY);
}

export function statusAt(clock: Clock, position: number): Clock["weekdays"][number] {
  return clock.slots ? clock.weekdays[weekdayOf(dateAt(clock, position))] : "open";
}

/** Records that a step has come at `position`, and none on the days since `last`. */
export function noteStep(clock: Clock, last: number, position: number): void {
  if (!clock.slots) return;
  const date = dateAt(clock, position);
  for (let passed = Math.max(dateAt(clock, last) + 1, date - 7); passed < date; passed++)
    if (clock.weekdays[weekdayOf(passed)] === "unknown") clock.weekdays[weekdayOf(passed)] = "closed";
  clock.weekdays[weekdayOf(date)] = "open";
}

export function nextPosition(clock: Clock | undefined, position: number): number {
  let next = position + 1;
  while (clock && statusAt(clock, next) === "closed") next += clock.slots!.length;
  return next;
}

/** Whether at most two steps lie between a position and a later one. An earlier one is near too. */
export function isNear(clock: Clock | undefined, from: number, to: number): boolean {
  return to <= nextPosition(clock, nextPosition(clock, nextPosition(clock, from)));
}

export function positionBefore(clock: Clock, position: number, steps: number): number {
  for (let step = 0; step < steps; step++) {
    position--;
    while (statusAt(clock, position) === "closed") position -= clock.slots!.length;
  }
  return position;
}

export function stepsInDay({ slots, interval }: Clock): number {
  return slots?.length ?? DAY / interval;
}
