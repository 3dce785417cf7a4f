// Which day and which slot each step is. A "day" is one period, whatever its length.
import { DAY, modulo, weekdayOf } from "../series/duration";

/** Steps that count as a day where the data has no period. */
export const DAY_WITHOUT_PERIOD = 24;

/** One day of a holiday. */
export interface Holiday {
  /** Days since 1970, and days since the date that has the name. */
  date: number;
  offset: number;
  name: string;
  working?: boolean;
}

/** A holiday on the data's steps. */
export interface Occasion extends Holiday {
  steps: number[];
  /** How many holidays it stands for, where a step is longer than a day. */
  days: number;
}

export interface Calendar {
  /** Slots in a day. */
  period: number;
  days: number;
  /** By step: day * period + slot. */
  cellOf: Uint32Array;
  /** By step. */
  slotOf: Uint32Array;
  /** By day: its number since 1970, where the times show that a period is a day. */
  dates?: number[];
  /** By step: 1 on a holiday. */
  holiday: Uint8Array;
  /** Where there are holidays: those, and each step's time on the wall clock. */
  occasions?: Occasion[];
  wall?: ArrayLike<number>;
}

/** Clocks change on a Sunday in March, April, September, October or November. */
export const mayChangeClocks = (date: number): boolean =>
  weekdayOf(date) === 6 && [2, 3, 8, 9, 10].includes(new Date(date * DAY).getUTCMonth());

/** The times of day that have a step, from the one after the longest pause: a service day may pass midnight. */
export function slotTimes(times: ArrayLike<number>): number[] {
  const seen = new Set<number>();
  for (let step = 0; step < times.length; step++) seen.add(modulo(times[step], DAY));
  const clocks = [...seen].sort((a, b) => a - b);
  const pauses = clocks.map((clock, index) => modulo(clock - clocks.at(index - 1)!, DAY));
  const first = pauses.reduce((best, pause, index) => (pause > pauses[best] ? index : best), 0);
  return [...clocks.slice(first), ...clocks.slice(0, first).map((clock) => clock + DAY)];
}

function datedCells(
  times: ArrayLike<number>,
  period: number,
): Omit<Calendar, "holiday" | "slotOf"> | undefined {
  const clocks = slotTimes(times);
  if (clocks.length !== period) return undefined;
  const slotOf = new Map(clocks.map((clock, slot) => [clock, slot]));
  const dates: number[] = [];
  const cellOf = new Uint32Array(times.length);
  for (let step = 0; step < times.length; step++) {
    const date = Math.floor((times[step] - clocks[0]) / DAY);
    if (dates.length === 0 || date > dates[dates.length - 1]) dates.push(date);
    cellOf[step] = (dates.length - 1) * period + slotOf.get(times[step] - date * DAY)!;
  }
  return { period, days: dates.length, cellOf, dates };
}

export function buildCalendar(steps: number, period: number, times?: ArrayLike<number>): Calendar {
  const { cellOf, days, dates } = (times && datedCells(times, period)) ?? {
    days: Math.ceil(steps / period),
    cellOf: new Uint32Array(steps).map((_, step) => step),
  };
  const holiday = new Uint8Array(steps);
  return { period, days, cellOf, slotOf: cellOf.map((cell) => cell % period), dates, holiday };
}

export function firstSteps(calendar: Calendar, steps: number): Calendar {
  const [cellOf, slotOf] = [calendar.cellOf, calendar.slotOf].map((byStep) => byStep.subarray(0, steps));
  const days = Math.floor(cellOf[steps - 1] / calendar.period) + 1;
  return { ...calendar, days, cellOf, slotOf, holiday: calendar.holiday.subarray(0, steps) };
}

/** A row as days x slots, with NaN where there is no step, and on holidays. */
export function foldRow(
  row: Float64Array,
  { days, period, cellOf, holiday }: Calendar,
  folded: Float64Array = new Float64Array(days * period),
): Float64Array {
  for (let cell = 0; cell < folded.length; cell++) folded[cell] = NaN;
  for (let step = 0; step < row.length; step++) if (!holiday[step]) folded[cellOf[step]] = row[step];
  return folded;
}
