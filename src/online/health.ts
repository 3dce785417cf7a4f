// Faults that raise no alarm: a gap scores 0, a frozen value may be a likely one, and the routine follows a slow drift.
import { takesAsCounts } from "../series/counts";
import { quantile, quantileInPlace } from "../series/quantile";
import { floorOf, resolutionOf } from "../series/resolution";
import { sensorRow } from "../series/series";
import { stepsOfDay, type Stillness, stillRuns } from "../series/stillness";
import { type Day, lastDays } from "./past";
import type { Health, State } from "./state";

export interface Notice {
  sensor: number;
  kind: Stillness | "drifting";
  /** A fault is told once when it is found, and once when it is over. */
  status: "found" | "over";
  /** How long it has been silent or frozen. */
  steps?: number;
  /** Of a drifting sensor: its level over the last week, and in the history. */
  level?: number;
  baseline?: number;
}

/** A shift is the median over a week, of which this many days must be known. */
const [WEEK, LEAST_DAYS] = [7, 5];

/** A drift is this share of a sensor's size, and this many times the usual change of its daily mean in a week. */
const [LEAST_SHARE, LEAST_CHANGES] = [0.25, 4];

const middle = (values: ArrayLike<number>): number => quantile(Float64Array.from(values), 0.5);

/** NaN for a holiday, and for a day that is largely gaps. */
function meanOn({ past, settings }: State, { from, to, isHoliday }: Day, sensor: number): number {
  const { steps, values } = past.data;
  let total = 0;
  let seen = 0;
  for (let cell = sensor * steps + from; cell < sensor * steps + to; cell++) {
    if (Number.isNaN(values[cell])) continue;
    total += values[cell];
    seen++;
  }
  return isHoliday || seen < 0.75 * settings.period ? NaN : total / seen;
}

const weekdayOf = ({ number }: Day): number => ((number % WEEK) + WEEK) % WEEK;

const known = new Float64Array(WEEK);

/** The median of a value for each day of a week; NaN if too few are known. */
function overWeek(valueOn: (day: number) => number): number {
  let count = 0;
  for (let day = 0; day < WEEK; day++) {
    known[count] = valueOn(day);
    count += +Number.isFinite(known[count]);
  }
  return count >= LEAST_DAYS ? quantileInPlace(known, 0.5, count) : NaN;
}

const baselineOf = ({ baselines }: Health, sensor: number): number =>
  overWeek((weekday) => baselines[WEEK * sensor + weekday]);

/** Takes the last four weeks for a sensor's baseline. */
function setBaseline(health: Health, state: State, days: Day[], isCounts: boolean, sensor: number): void {
  const means = days.map((day) => meanOn(state, day, sensor));
  for (let weekday = 0; weekday < WEEK; weekday++)
    health.baselines[WEEK * sensor + weekday] = middle(
      means.filter((_, at) => weekdayOf(days[at]) === weekday),
    );
  const row = sensorRow(state.past.data, sensor);
  const level = Math.abs(baselineOf(health, sensor));
  // A reading that is far from 0, or on both sides of it, is measured by its range.
  const range = isCounts ? Infinity : quantile(row, 0.98) - quantile(row, 0.02) || level;
  const size = floorOf(row) < 0 ? range : Math.min(range, level);
  const lag = means.length > WEEK + 2 ? WEEK : 1;
  const change = middle(means.slice(lag).map((mean, day) => Math.abs(mean - means[day])));
  // Small counts are uncertain by their root, even where the history's days happen to agree.
  const one = (isCounts && resolutionOf(row)) || 0;
  const chance = Math.sqrt((one * (size + one)) / state.settings.period);
  health.margins[sensor] = Math.max(LEAST_SHARE * size, LEAST_CHANGES * Math.max(change || 0, chance));
}

/** Learns from the remembered days what is usual for each sensor. */
export function startHealth(state: State): Health {
  const { clock, past, settings } = state;
  const [{ sensors }, { period }] = [past.data, settings];
  const each = (): Float64Array => new Float64Array(sensors);
  const [silent, frozen] = [0, 1].map(() => ({ lengths: each(), limits: each() }));
  const isDrifting = new Uint8Array(sensors);
  const health = {
    silent,
    frozen,
    latest: each().fill(NaN),
    baselines: new Float64Array(WEEK * sensors),
    margins: each(),
    isDrifting,
  };
  const day = stepsOfDay(
    clock?.slots && clock.slots.length > 1 ? clock.slots.length : period,
    clock?.interval,
  );
  const [days, isCounts] = [lastDays(state, 4 * WEEK), takesAsCounts(past.data)];
  for (let sensor = 0; sensor < sensors; sensor++) {
    const row = sensorRow(past.data, sensor).subarray(0, past.known);
    for (const kind of ["silent", "frozen"] as const)
      health[kind].limits[sensor] = stillRuns(row, kind, day).limit;
    setBaseline(health, state, days, isCounts, sensor);
  }
  return health;
}

/** Follows each sensor's runs through a step. */
export function checkRuns(health: Health, values: ArrayLike<number>): Notice[] {
  const notices: Notice[] = [];
  const follow = (
    kind: Stillness,
    { lengths, limits }: Health[Stillness],
    sensor: number,
    length: number,
  ): void => {
    if (length === limits[sensor]) notices.push({ sensor, kind, status: "found", steps: length });
    if (length < limits[sensor] && lengths[sensor] >= limits[sensor])
      notices.push({ sensor, kind, status: "over", steps: lengths[sensor] });
    lengths[sensor] = length;
  };
  const { silent, frozen, latest } = health;
  for (let sensor = 0; sensor < latest.length; sensor++) {
    const value = values[sensor];
    follow("silent", silent, sensor, Number.isNaN(value) ? silent.lengths[sensor] + 1 : 0);
    if (Number.isNaN(value)) continue;
    follow("frozen", frozen, sensor, value === latest[sensor] ? frozen.lengths[sensor] + 1 : 1);
    latest[sensor] = value;
  }
  return notices;
}

/**
 * After a day, holds each sensor's level against its baseline. A change that most sensors share is the season's.
 * An `adopted` sensor that is in an alarm changed at once, so its new level is its baseline.
 */
export function checkLevels(health: Health, state: State, adopted: readonly number[]): Notice[] {
  const { margins, baselines, isDrifting, frozen } = health;
  const month = lastDays(state, 4 * WEEK);
  const days = month.slice(-WEEK);
  const alarmed = new Set(state.alarms.open.flatMap(({ members }) => members.map(({ sensor }) => sensor)));
  let isCounts: boolean | undefined;
  const changes = margins.map((_, sensor) => {
    if (
      Number.isNaN(baselineOf(health, sensor)) ||
      (adopted.includes(sensor) && alarmed.has(sensor) && !isDrifting[sensor])
    )
      setBaseline(health, state, month, (isCounts ??= takesAsCounts(state.past.data)), sensor);
    return overWeek((at) =>
      at < days.length
        ? meanOn(state, days[at], sensor) - baselines[WEEK * sensor + weekdayOf(days[at])]
        : NaN,
    );
  });
  const shifts = changes.map((change, sensor) => change / margins[sensor]);
  const shared = shifts.filter(Number.isFinite).length >= 3 ? middle(shifts) : 0;
  return [...shifts].flatMap((shift, sensor): Notice[] => {
    const size = Math.min(Math.abs(shift), Math.abs(shift - shared));
    const isFrozen = frozen.lengths[sensor] >= frozen.limits[sensor];
    if (isDrifting[sensor] ? !(Math.abs(shift) < 0.5) : !(size > 1) || isFrozen) return [];
    isDrifting[sensor] ^= 1;
    const status = isDrifting[sensor] ? "found" : "over";
    const baseline = baselineOf(health, sensor);
    return [{ sensor, kind: "drifting", status, level: baseline + changes[sensor], baseline }];
  });
}
