// People keep the wall clock, so the routine does too. This finds out which clock that is, and which the times are written on.
import { InputError } from "../errors";
import { meansBy } from "../series/averages";
import { DAY, HOUR, isoDate } from "../series/duration";
import { quantile } from "../series/quantile";
import { sampleSensors } from "../series/sample";
import { sensorRow, type Series } from "../series/series";
import { checkZone, instantOf, offsetIn } from "../series/time-zone";
import { areDates, countBelow, isTiedToUtc, type Timed, type Timeline, timelineOf } from "../series/timeline";
import { mayChangeClocks } from "./calendar";
import { type Holidays, zonesOf } from "./holiday-names";
import { NO_DIAGNOSTICS, type Diagnostics } from "./diagnostics";

export interface ClockOptions {
  /** Dates that are expected to differ from the routine, such as "2024-12-25", or a place such as "US-MN". The data must have times. */
  holidays?: Holidays;
  /** Such as "Europe/Berlin": the wall clock that the routine keeps. */
  timeZone?: string;
}

/** The sensors that are compared, and the share of the difference that the right shift may leave. */
const [ENOUGH_SENSORS, MOST_LEFT] = [16, 0.4];

const sampleRows = (series: Series): Float64Array[] =>
  sampleSensors(series, ENOUGH_SENSORS).map((sensor) => sensorRow(series, sensor));

/** For each row: its mean in each hour of the day, over five days. */
function dailyPatterns(rows: Float64Array[], times: ArrayLike<number>, from: number): Float64Array[] {
  const [first, end] = [from, from + 5 * DAY].map((time) => countBelow(times, time));
  const hours = new Int32Array(end - first).map((_, at) => (((times[first + at] - from) / HOUR) | 0) % 24);
  return rows.map((row) => meansBy(hours, 24, row.subarray(first, end)));
}

/** How far the five days after a date are from those a week before, with the pattern moved by -1, 0 and 1 hours. */
function missesAround(rows: Float64Array[], times: ArrayLike<number>, date: number): number[] {
  const [earlier, later] = [date - 6, date + 1].map((first) => dailyPatterns(rows, times, first * DAY));
  const misses = [0, 0, 0];
  for (const [row, before] of earlier.entries()) {
    const after = later[row];
    const range = quantile(before, 1) - quantile(before, 0);
    before.forEach((mean, hour) => {
      const squares = [23, 0, 1].map((shift) => ((after[(hour + shift) % 24] - mean) / range) ** 2);
      if (squares.every(Number.isFinite)) squares.forEach((square, shift) => (misses[shift] += square));
    });
  }
  return misses;
}

const changeOn = (zone: string, date: number): number =>
  Math.sign(offsetIn(zone, (date + 1) * DAY) - offsetIn(zone, date * DAY));

/** At a change of the clocks, local times skip an hour and keep their daily pattern, and times in UTC do neither. */
function zoneShown(series: Series, times: ArrayLike<number>, zone: string): string | undefined {
  const rows = sampleRows(series);
  const isEmpty = (step: number): boolean => rows.every((row) => Number.isNaN(row[step]));
  for (let date = Math.floor(times[0] / DAY); date * DAY < times[series.steps - 1]; date++) {
    const change = changeOn(zone, date);
    if (change === 0) continue;
    const misses = missesAround(rows, times, date);
    if (misses[1 - change] < MOST_LEFT * misses[1]) return "UTC";
    if (misses[1] < MOST_LEFT * misses[1 - change]) return zone;
    for (let step = countBelow(times, (date - 1) * DAY); times[step] < (date + 2) * DAY; step++) {
      const instant = instantOf(zone, times[step]);
      const isSkipped = instant + offsetIn(zone, instant) !== times[step];
      if (isSkipped && isEmpty(step) && !isEmpty(step - 1)) return zone;
    }
  }
  return undefined;
}

/** The one that the times are written in, or else the place's first. */
function zoneOfPlace(place: string, { written, utc }: Timeline, diagnostics: Diagnostics): string {
  const zones = zonesOf(place);
  const ends = [0, written.length >> 1, written.length - 1];
  const shown = zones.find(
    (zone) => utc && ends.every((step) => offsetIn(zone, utc[step]) === written[step] - utc[step]),
  );
  const differs = (zone: string): boolean => offsetIn(zone, written[0]) !== offsetIn(zones[0], written[0]);
  if (!shown && zones.some(differs))
    diagnostics.warn(
      `${place} has several zones, and the wall clock is taken to be that of ${zones[0]}; if it is not, give \`timeZone\``,
    );
  return shown ?? zones[0];
}

/** Undefined without dates. `isBesideUtc` says that the times of another file are tied to UTC. */
export function timelineFor(
  series: Series,
  { times, timeLabels, writtenIn }: Timed,
  { timeZone, holidays }: ClockOptions,
  isBesideUtc = false,
  diagnostics = NO_DIAGNOSTICS,
): Timeline | undefined {
  if (timeZone !== undefined) checkZone("timeZone", timeZone);
  if (timeZone !== undefined && !times)
    throw new InputError("`timeZone` needs dates, and the data has none; give it `start` and `interval`");
  if (!times) return undefined;
  const isTied = isTiedToUtc({ timeLabels, writtenIn });
  if (timeZone === undefined && typeof holidays === "string") {
    const plain = timelineOf({ times, timeLabels, writtenIn });
    timeZone = zoneOfPlace(holidays, plain, isTied || isBesideUtc ? diagnostics : NO_DIAGNOSTICS);
    if (!isTied) writtenIn = timeZone;
  } else if (timeZone !== undefined && !isTied) {
    const shown = zoneShown(series, times, timeZone);
    // Dates alone are on the wall clock already.
    writtenIn = shown ?? (isBesideUtc || areDates(times) ? timeZone : "UTC");
    const taken = `the data's times have no offset, and are taken to be in ${writtenIn}; if they are not, give their zone as \`writtenIn\``;
    if (isBesideUtc && !shown) diagnostics.warn(taken);
    else diagnostics.note(`T${taken.slice(1)}.`);
  }
  const line = timelineOf({ times, timeLabels, writtenIn }, timeZone);
  if (timeZone !== undefined && (line.hasOffsets || writtenIn !== timeZone))
    diagnostics.note(`The routine follows the wall clock of ${timeZone}.`);
  else if (isShifted(line)) diagnostics.note("The routine follows the wall clock, as the times show it.");
  const hint = diagnostics !== NO_DIAGNOSTICS && clockHint(series, line);
  if (hint) diagnostics.warn(hint);
  return line;
}

const isShifted = ({ times, wall }: Timeline): boolean =>
  wall !== times && Array.from(wall).some((time, step) => time - times[step] !== wall[0] - times[0]);

/** Zones that stand for each rule of summer time. */
const ZONES = "Europe/Berlin America/New_York Australia/Sydney Pacific/Auckland America/Santiago".split(" ");

/** A warning, where the data shows a change of the clocks that its wall clock does not. */
export function clockHint(series: Series, line: Timeline): string | undefined {
  const { times } = line;
  if (!(times[1] - times[0] <= HOUR) || isShifted(line)) return undefined;
  let rows: Float64Array[] | undefined;
  for (let date = Math.floor(times[0] / DAY); date * DAY < times[series.steps - 1]; date++) {
    if (!mayChangeClocks(date)) continue;
    const misses = missesAround((rows ??= sampleRows(series)), times, date);
    const shift = [-1, 1].find((each) => misses[each + 1] < MOST_LEFT * misses[1]);
    const zone = shift && ZONES.find((each) => changeOn(each, date - 1) + changeOn(each, date) === -shift);
    if (!zone) continue;
    const seen = `the daily pattern comes an hour ${shift > 0 ? "later" : "earlier"} after ${isoDate(date)}`;
    return `${seen}, when clocks changed; if the times are in UTC, give the local \`timeZone\`, such as ${zone}`;
  }
  return undefined;
}
