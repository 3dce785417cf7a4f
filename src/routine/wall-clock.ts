// People keep the wall clock, so the routine does too, also where the steps run on evenly through a change of the clocks.
import { InputError } from "../errors";
import { DAY, usualInterval } from "../series/duration";
import { quantile } from "../series/quantile";
import type { NamesAndTimes } from "../series/recording";
import { sampleSensors } from "../series/sample";
import { sensorRow, type Series } from "../series/series";
import { checkTimeZone, HOUR, offsetIn, offsetWritten } from "../series/time-zone";
import { weekdayOf } from "./calendar";
import type { Voice } from "./voice";

/** By step, in milliseconds since 1970. */
export interface Clocks {
  /** As the data writes them, and in UTC where that is known. */
  written?: ArrayLike<number>;
  utc?: ArrayLike<number>;
  /** On the wall clock, which changes by whole steps only. */
  wall?: ArrayLike<number>;
}

type Timed = { times?: ArrayLike<number> } & Pick<NamesAndTimes, "timeLabels">;

/** Times with no offset are in UTC if a `timeZone` is given. `times` may go on past the labels, at their last offset. */
export function clocksOf({ times, timeLabels }: Timed, timeZone?: string): Clocks {
  if (timeZone !== undefined) checkTimeZone(timeZone);
  if (timeZone !== undefined && !times)
    throw new InputError("`timeZone` needs dates, and the data has none; give it `start` and `interval`");
  const hasOffsets = offsetWritten(timeLabels?.[0] ?? "") !== undefined;
  if (!times || (!hasOffsets && timeZone === undefined)) return { written: times, wall: times };
  const [written, utc] = [Float64Array.from(times), Float64Array.from(times)];
  for (let step = 0, lead = 0, offset = 0; hasOffsets && step < times.length; step++) {
    if (step < timeLabels!.length) {
      offset = offsetWritten(timeLabels![step]) ?? offset;
      lead = Date.parse(timeLabels![step].replace(" ", "T")) + offset - times[step] || 0;
    }
    utc[step] = (written[step] += lead) - offset;
  }
  const interval = usualInterval(times);
  const local =
    timeZone === undefined ? written : utc.map((instant) => instant + offsetIn(timeZone, instant));
  const first = local[0] - times[0];
  const wall = local.map((time, step) => {
    const change = Math.round((time - times[step] - first) / interval) * interval || 0;
    return times[step] + first + change;
  });
  return { written, utc, wall };
}

/** Zones that stand for each rule of summer time. */
const ZONES = [
  "Europe/Berlin",
  "America/New_York",
  "Australia/Sydney",
  "Pacific/Auckland",
  "America/Santiago",
];

const SUNDAY = 6;

/** March, April, September, October and November, from 0. */
const MONTHS = [2, 3, 8, 9, 10];

/** The sensors that are compared, and the share of the difference that a shift may leave. */
const [ENOUGH_SENSORS, MOST_LEFT] = [16, 0.4];

/** Whether the five days from the step `monday` are those of the week before, an hour earlier (-1) or later (1); else 0. */
function shiftAround(series: Series, times: ArrayLike<number>, monday: number): number {
  const start = Math.floor(times[monday] / DAY) * DAY;
  let first = monday;
  while (times[first - 1] >= start - 7 * DAY) first--;
  const misses = [0, 0, 0];
  for (const sensor of sampleSensors(series, ENOUGH_SENSORS)) {
    const row = sensorRow(series, sensor);
    // By hour, for the week before and then for the week after.
    const [totals, counts] = [new Float64Array(48), new Float64Array(48)];
    for (let step = first; times[step] < start + 5 * DAY; step++) {
      if (Number.isNaN(row[step]) || (step < monday && times[step] >= start - 2 * DAY)) continue;
      const at = (Math.floor((times[step] - start) / HOUR + 7 * 24) % 24) + (step < monday ? 0 : 24);
      totals[at] += row[step];
      counts[at]++;
    }
    const means = totals.map((total, at) => total / counts[at]);
    const range = quantile(means, 1) - quantile(means, 0);
    for (let hour = 0; hour < 24; hour++) {
      const squares = [23, 0, 1].map(
        (shift) => ((means[24 + ((hour + shift) % 24)] - means[hour]) / range) ** 2,
      );
      if (!squares.includes(NaN)) squares.forEach((square, shift) => (misses[shift] += square));
    }
  }
  return [-1, 1].find((shift) => misses[shift + 1] < MOST_LEFT * misses[1]) ?? 0;
}

const isShifted = (times: ArrayLike<number>, wall: ArrayLike<number>): boolean =>
  wall !== times && Array.from(wall).some((time, step) => time - times[step] !== wall[0] - times[0]);

/** A warning, where the data shows a change of the clocks that its wall clock does not. */
export function clockHint(
  series: Series,
  times: ArrayLike<number> | undefined,
  { wall }: Clocks,
): string | undefined {
  if (!times || !wall || isShifted(times, wall)) return undefined;
  for (let step = 1; times[1] - times[0] <= HOUR && step < series.steps; step++) {
    const date = Math.floor(times[step] / DAY) - 1;
    if (times[step - 1] >= (date + 1) * DAY || weekdayOf(date) !== SUNDAY) continue;
    const shift = MONTHS.includes(new Date(date * DAY).getUTCMonth()) ? shiftAround(series, times, step) : 0;
    const changeIn = (zone: string): number =>
      offsetIn(zone, (date + 1) * DAY) - offsetIn(zone, (date - 1) * DAY);
    const zone = shift !== 0 && ZONES.find((each) => changeIn(each) === -shift * HOUR);
    if (!zone) continue;
    return (
      `the daily pattern comes an hour ${shift > 0 ? "later" : "earlier"} after ${new Date(date * DAY).toISOString().slice(0, 10)}, ` +
      `when clocks changed; if the times are in UTC, give the local \`timeZone\`, such as ${zone}`
    );
  }
  return undefined;
}

export function describeClock(
  series: Series,
  times: ArrayLike<number> | undefined,
  clocks: Clocks,
  timeZone: string | undefined,
  voice: Voice,
): void {
  if (timeZone !== undefined)
    voice.note(`The routine follows the wall clock of ${timeZone}. Times with no offset are taken as UTC.`);
  else if (times && isShifted(times, clocks.wall!))
    voice.note("The routine follows the wall clock, by the times' offsets from UTC.");
  const hint = clockHint(series, times, clocks);
  if (hint) voice.warn(hint);
}
