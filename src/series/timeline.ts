// Each step as an instant and as a place on the wall clock. The times of every other file are matched on this.
import { InputError } from "../errors";
import { DAY, HOUR, usualInterval } from "./duration";
import type { NamesAndTimes } from "./recording";
import { instantOf, offsetAfter, offsetIn } from "./time-zone";

export type Timed = { times?: ArrayLike<number> } & Pick<NamesAndTimes, "timeLabels" | "writtenIn">;

export interface Zones extends Pick<NamesAndTimes, "writtenIn"> {
  /** That of the wall clock, where it is known by name. */
  timeZone?: string;
  /** Whether each time is written with its offset from UTC. */
  hasOffsets: boolean;
}

/** By step, in milliseconds since 1970. */
export interface Timeline extends Zones {
  /** On the data's own clock, which runs on evenly. */
  times: ArrayLike<number>;
  /** As the data writes them, and in UTC where that is known. */
  written: ArrayLike<number>;
  utc?: ArrayLike<number>;
  /** On the wall clock, which changes by whole steps only. */
  wall: ArrayLike<number>;
}

/** A time as some file has it. */
export interface Written {
  time: number;
  /** Milliseconds ahead of UTC, where the text says. */
  offset?: number;
  /** For a Unix time. Programs also use those for times that have no zone. */
  isNumber?: boolean;
}

/** A step's label, if that is a time of day in ISO 8601. */
export function readLabel(label = ""): Written | undefined {
  const [, date, clock, zone] = /^([-\d]{10})[T ]([\d:.]{5,})(Z|[+-]\d\d:\d\d)?$/.exec(label) ?? [];
  if (!date) return undefined;
  return { time: Date.parse(`${date}T${clock}Z`), offset: zone ? offsetIn(zone, 0) : undefined };
}

export const isTiedToUtc = ({ timeLabels, writtenIn }: Timed): boolean =>
  (writtenIn ?? readLabel(timeLabels?.[0])?.offset) !== undefined;

/** Summer lasts longer than this share of a file, unless it is at one of its ends. */
const SAMPLED = 64;

/** Whether the labels say more than `times` does, and so must all be read. */
export function labelsTell({ times, timeLabels = [] }: Timed): boolean {
  return Array.from({ length: SAMPLED + 1 }).some((_, at) => {
    const step = Math.round((at * (timeLabels.length - 1)) / SAMPLED);
    const label = times && readLabel(timeLabels[step]);
    return label && (label.offset !== undefined || label.time !== times[step]);
  });
}

/** `times` may go on past the labels, at their last offset. */
export function timelineOf(timed: Timed & Pick<Timeline, "times">, timeZone?: string): Timeline {
  const { times, timeLabels = [], writtenIn } = timed;
  const zones = { timeZone, writtenIn, hasOffsets: readLabel(timeLabels[0])?.offset !== undefined };
  const isTelling = labelsTell(timed);
  if (!isTelling && writtenIn === undefined) return { ...zones, times, written: times, wall: times };
  const [written, utc, local] = [0, 1, 2].map(() => new Float64Array(times.length));
  let [lead, offset, kept] = [0, 0, readLabel(timeLabels[0])?.offset ?? 0];
  for (let step = 0; step < times.length; step++) {
    const label = isTelling ? readLabel(timeLabels[step]) : undefined;
    if (label) [lead, offset] = [label.time - times[step], label.offset ?? offset];
    written[step] = times[step] + lead;
    utc[step] = zones.hasOffsets ? written[step] - offset : instantOf(writtenIn ?? 0, written[step]);
    kept = offsetAfter(kept, offset, utc[step - 1], utc[step]);
    const isLocal = !zones.hasOffsets && (timeZone ?? writtenIn) === (writtenIn ?? timeZone);
    local[step] = isLocal ? written[step] : utc[step] + offsetIn(timeZone ?? kept, utc[step]);
  }
  const [interval, first] = [usualInterval(times), local[0] - times[0]];
  const wall = local.map((time, step) => {
    const change = Math.round((time - times[step] - first) / interval) * interval || 0;
    return times[step] + first + change;
  });
  return { ...zones, times, written, wall, utc: zones.hasOffsets || writtenIn ? utc : undefined };
}

/** How many of the rising `values` are under `limit`, or with `orEqual` not above it. */
export function countBelow(values: ArrayLike<number>, limit: number, orEqual = false): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < limit || (orEqual && values[middle] === limit)) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const ZONE_WANTED =
  "give the zone of the times with no offset as `writtenIn`, such as America/Chicago or UTC";

/** Another file, as messages name it, and the zone of its times that have no offset. */
export interface Other extends Pick<Zones, "writtenIn"> {
  name: string;
  warn(message: string): void;
}

/** Puts a time of another file on the data's own clock. A date alone is a day on the wall clock. */
export type Matcher = (written: Written, isDate?: boolean) => number;

export function matcherOn(line: Timeline, { name, writtenIn, warn }: Other): Matcher {
  const { times, written, utc, wall, hasOffsets, timeZone } = line;
  const along = (clock: ArrayLike<number>, time: number): number => {
    const near = Math.max(0, countBelow(clock, time, true) - 1);
    return times[near] + time - clock[near];
  };
  const isPlainUtc = hasOffsets && Array.from(written).every((time, step) => time === utc![step]);
  let hasWarned = false;
  return ({ time, offset, isNumber }, isDate) => {
    if (isDate) return along(wall, time);
    const zone = offset ?? writtenIn ?? (hasOffsets ? timeZone : undefined);
    const isAlike = offset === undefined && !hasOffsets && (writtenIn ?? line.writtenIn) === line.writtenIn;
    if (isAlike) return along(written, time);
    if (utc && zone !== undefined) return along(utc, instantOf(zone, time));
    const fault = utc
      ? `the data's times have offsets from UTC and those of ${name} have none`
      : `the times of ${name} are tied to UTC and the data's are not`;
    // Offsets other than UTC's show the wall clock, and some hours hardly matter to steps of a day.
    if (utc ? isPlainUtc : offset !== undefined && !isNumber && usualInterval(times) < DAY)
      throw new InputError(`${fault}; ${ZONE_WANTED}`);
    if (!hasWarned)
      warn(`${fault}, so they are matched as they are written; if that is wrong, ${ZONE_WANTED}`);
    hasWarned = true;
    return along(written, time);
  };
}

/** Whether a file has a row for each day, or for longer spans. */
export const areDates = (times: ArrayLike<number>): boolean =>
  Array.from(times).every((time) => time % DAY === 0);

/** By step of another recording: the data's step at the same time. */
export function stepsAmong(
  { times, timeLabels, writtenIn }: Timed,
  line: Timeline,
  other: Other,
): (number | undefined)[] {
  const written = Array.from(times!, (time, step) => readLabel(timeLabels?.[step]) ?? { time });
  const match = matcherOn(line, { ...other, writtenIn });
  const isDate = areDates(written.map(({ time }) => time));
  // A day may be an hour longer or shorter.
  const slack = usualInterval(line.times) >= DAY ? HOUR : 0;
  return written.map((each) => {
    const time = match(each, isDate);
    const step = countBelow(line.times, time - slack);
    return line.times[step] <= time + slack ? step : undefined;
  });
}
