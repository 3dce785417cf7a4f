// A watch's grid of steps, and how it is tied to UTC and to the wall clock.
import { slotTimes } from "../routine/calendar";
import { median } from "../series/averages";
import { InputError } from "../errors";
import { instantOf, offsetAfter, offsetIn } from "../series/time-zone";
import { type Timeline, type Written, ZONE_WANTED, type Zones } from "../series/timeline";
import { type Grid, monthOf, nextPosition, positionAt, timeAt } from "../series/grid";
import { DAY, differences, MONTH, weekdayOf } from "../series/duration";

export interface Clock extends Grid {
  weekdays: NonNullable<Grid["weekdays"]>;
  /** Where times carry offsets from UTC, and steps run on through summer time: the offset of the data's own clock. */
  zone?: number;
  /** How far the wall clock was ahead of that one at the last step. The routine keeps to the wall clock. */
  lead: number;
  /** A named zone, which then gives the wall clock: `offset` is that of the data's own, `base` a lead that is left aside, and `rest` what whole steps leave of it. */
  local?: { timeZone: string; offset: number; base: number; rest?: number };
  /** How the history's times are written, with the offset and the instant of its last. A state from before format 3 lacks this. */
  zones?: Zones & { last?: [offset: number, instant: number] };
}

/** When a step is, and the wall clock's lead then; by default, the lead of the step before. */
export interface Moment {
  position: number;
  lead?: number;
}

export function learnClock(times: Float64Array): Clock {
  const interval = median(differences(times));
  const clock: Clock = { interval, origin: times[0], weekdays: Array(7).fill("unknown"), lead: 0 };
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

/** The steps by which the wall clock is ahead of the data's own, at a position. */
export function wallShift(clock: Clock, position: number): number {
  const { local, lead, interval } = clock;
  if (!local) return Math.round(lead / interval);
  const { timeZone, offset, base } = local;
  return Math.round((offsetIn(timeZone, timeAt(clock, position) - offset) - offset - base) / interval);
}

/** Tells a new clock how the history's times are tied to UTC and to the wall clock. */
export function setZones(clock: Clock, { times, written, utc, wall, ...zones }: Timeline): void {
  const { timeZone, writtenIn, hasOffsets } = zones;
  const last = times.length - 1;
  const isSteady = clock.interval < DAY && stepsInDay(clock) * clock.interval >= DAY;
  clock.zones = { ...zones, last: hasOffsets ? [written[last] - utc![last], utc![last]] : undefined };
  clock.lead = written[0] - times[0];
  if (hasOffsets && isSteady) clock.zone = times[0] - utc![0];
  if (timeZone === undefined) return;
  const keepsWall = hasOffsets
    ? !isSteady && offsetIn(timeZone, utc![last]) === written[last] - utc![last]
    : writtenIn === timeZone;
  if (keepsWall) return;
  // A day that leaves out its nights keeps its own start, and moves only with summer time.
  const [lead, offset] = [wall[0] - times[0], written[0] - utc![0] - (isSteady ? clock.lead : 0)];
  clock.local = { timeZone, offset, base: isSteady ? 0 : lead };
  clock.local.rest = lead - wallShift(clock, positionAt(clock, times[0])!) * clock.interval;
}

/** The timeline of steps at these positions, whose wall clock is ahead by `shifts`. */
export function timelineAt(clock: Clock, positions: Float64Array, shifts: Float64Array): Timeline {
  const { interval, zone, local, zones: { last, ...zones } = { hasOffsets: zone !== undefined } } = clock;
  const times = positions.map((position) => timeAt(clock, position));
  const wall = times.map((time, at) => time + shifts[at] * interval + (local?.rest ?? 0));
  const own = zone ?? local?.offset ?? zones.timeZone ?? zones.writtenIn ?? last?.[0];
  const utc = own === undefined ? undefined : times.map((time) => instantOf(own, time));
  return { ...zones, times, wall, utc, written: zone === undefined ? times : wall };
}

/** The wall clock's lead at a `time` on the data's own clock that is written so. The step before was at `before`. */
export function leadAt(
  { zone, lead }: Clock,
  time: number,
  written: Written | undefined,
  before: number,
): number {
  if (!written || zone === undefined) return written ? written.time - time : lead;
  return offsetAfter(zone + lead, zone + written.time - time, before - zone, time - zone) - zone;
}

/** A time of the feed on the data's own clock, and the wall clock's lead then. */
export function ownTime(clock: Clock, written: Written, before: number): { time: number; lead: number } {
  const { zone, lead, local, zones, interval } = clock;
  const given = written.offset ?? (zones?.hasOffsets ? (zones.writtenIn ?? zones.timeZone) : undefined);
  if (given === undefined || (zone === undefined && !zones)) return { time: written.time - lead, lead };
  const instant = instantOf(given, written.time);
  if (zone !== undefined && written.offset === undefined) return { time: instant + zone, lead };
  if (zone !== undefined)
    return { time: instant + zone, lead: leadAt(clock, instant + zone, written, before) };
  const [last, since] = zones!.last ?? [];
  const kept = last === undefined ? undefined : offsetAfter(last, written.time - instant, since!, instant);
  const own = local?.offset ?? zones!.timeZone ?? zones!.writtenIn ?? kept;
  if (own === undefined && !written.isNumber && interval < DAY)
    throw new InputError(
      `this time is tied to UTC and the history's are not; start anew, and ${ZONE_WANTED}`,
    );
  return { time: own === undefined ? written.time : instant + offsetIn(own, instant), lead };
}

/** Records that a step has come at `position`, and none on the days since `last`. */
export function noteStep({ slots, weekdays }: Clock, last: number, position: number): void {
  if (!slots) return;
  const [before, date] = [last, position].map((each) => Math.floor(each / slots.length));
  for (let passed = Math.max(before + 1, date - 7); passed < date; passed++)
    if (weekdays[weekdayOf(passed)] === "unknown") weekdays[weekdayOf(passed)] = "closed";
  weekdays[weekdayOf(date)] = "open";
}

/** Whether at most two steps lie between a position and a later one. An earlier one is near too. */
export function isNear(clock: Clock | undefined, from: number, to: number): boolean {
  return to <= nextPosition(clock, nextPosition(clock, nextPosition(clock, from)));
}

export function positionBefore(clock: Clock, position: number, steps: number): number {
  for (let step = 0; step < steps; step++) position = nextPosition(clock, position, -1);
  return position;
}

export const stepsInDay = ({ slots, interval }: Clock): number => slots?.length ?? DAY / interval;
