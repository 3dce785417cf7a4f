// The columns that each term may add to the regression. Each is 0 in ordinary conditions.
import { DAY, usualInterval, weekdayOf } from "../../series/duration";
import { observedValues, orZero, quantile } from "../../series/quantile";
import type { Calendar } from "../calendar";
import type { Parameters } from "../parameters";
import type { Candidate } from "./folds";

export const [TREND, SEASON, MONTH_ENDS] = ["trend", "season", "month ends"];
export const CALENDAR_TERMS = [TREND, SEASON, MONTH_ENDS];

export const isSlow = (term: string): boolean => term === TREND || term === SEASON;

export interface Column {
  term: string;
  at(step: number): number;
  /** Of a trend that changes its slope: how far it may stray, over its slope, once a share of the history has passed again. */
  stray?(passed: number): number;
}

/** The calendar is that of the history. `steps` and `wall` go on through the steps to be forecast. */
export interface Timing {
  calendar: Calendar;
  steps: number;
  wall?: ArrayLike<number>;
}

const [HOUR, YEAR] = [DAY / 24, 365.2425 * DAY];

/** The trend may bend where these shares of the history have passed. */
const BENDS = [2 / 8, 4 / 8, 6 / 8, 1 / 8, 3 / 8, 5 / 8, 7 / 8];

/** Harmonics of the year, by tier. */
const HARMONICS = [1, 3, 6];

/** A covariate's effect may bend at these quantiles, by tier. */
const KNOTS = [
  [0.25, 0.5, 0.75, 0.9],
  [0.05, 0.83, 0.95, 0.98],
];

export class Design {
  readonly columns: Column[] = [];
  readonly candidates: Candidate[] = [];

  /** Makes a candidate of the first so many of the columns, for each of the `sizes`. Returns their numbers. */
  add(term: string, columns: Omit<Column, "term">[], sizes = [columns.length], tier = 0): number[] {
    const numbers = columns.map((column) => this.columns.push({ ...column, term }) - 1);
    sizes.forEach((size, more) =>
      this.candidates.push({
        term,
        columns: numbers.slice(0, size),
        tier: tier + more,
        isSlow: isSlow(term),
        isShape: !CALENDAR_TERMS.includes(term),
      }),
    );
    return numbers;
  }
}

/** Which of a month's special days a date is: bits 0 to 2 for its last three, 3 to 5 for its first, then its last and first working days. */
function monthMarks(date: number): number {
  const dayOf = (other: number): number => new Date(other * DAY).getUTCDate();
  const [day, weekday, next] = [dayOf(date), weekdayOf(date), dayOf(date + 3)];
  const left = next <= 3 ? 3 - next : Infinity;
  const marks = [
    ...[0, 1, 2].map((days) => left === days),
    ...[1, 2, 3].map((first) => day === first),
    weekday < 5 && left <= (weekday === 4 ? 2 : 0),
    weekday < 5 && day <= (weekday === 0 ? 3 : 1),
  ];
  return marks.reduce((bits, mark, bit) => bits | (Number(mark) << bit), 0);
}

/** The calendar's terms that the history is long enough to show. A rough design leaves out their finest columns. */
export function calendarDesign(
  { calendar, wall }: Timing,
  parameters: Parameters,
  { isRough = false, withSlow = true } = {},
): Design {
  const { cellOf, days, period, dates } = calendar;
  const design = new Design();
  const timeAt = (step: number): number => (wall ? wall[step] : (step / period) * DAY);
  const [start, span] = [timeAt(0), timeAt(cellOf.length - 1) - timeAt(0)];
  if (withSlow && span >= parameters["terms.trendDays"] * DAY) {
    const passed = (step: number): number => (timeAt(step) - start) / span;
    const bends = BENDS.slice(0, isRough ? 3 : undefined).map((knot) => ({
      // Each runs away from the middle, where the trend so stays 0.
      at: (step: number): number => (knot < 0.5 ? Math.min : Math.max)(0, passed(step) - knot),
      // It may bend again, as often and as far, and its last bend was some time ago.
      stray: (more: number): number => more * Math.sqrt(more / 3 + 0.5 / BENDS.length),
    }));
    const [line] = design.add(
      TREND,
      [{ at: (step) => passed(step) - 0.5 }, ...bends],
      isRough ? [1, 4] : [1, 4, 8],
    );
    design.add(
      TREND,
      [{ at: (step) => (passed(step) - 0.5) ** 2, stray: (more) => more * (more + 0.25) }],
      undefined,
      1,
    );
    design.candidates.at(-1)!.columns.push(line);
  }
  // Where the period is the year, the routine holds the season.
  if (withSlow && wall && span >= parameters["terms.seasonDays"] * DAY && span / days < YEAR / 4) {
    const harmonics = isRough ? [2] : HARMONICS;
    const waves = Array.from({ length: 2 * harmonics.at(-1)! }, (_, index) => ({
      at: (step: number): number =>
        Math.sin(Math.PI * ((2 * ((index >> 1) + 1) * wall[step]) / YEAR + (index % 2) / 2)),
    }));
    design.add(
      SEASON,
      waves,
      harmonics.map((count) => 2 * count),
    );
  }
  if (wall && dates && span >= parameters["terms.monthDays"] * DAY) {
    const known = new Map<number, number>();
    const marksAt = (step: number): number => {
      const date = Math.floor(wall[step] / DAY);
      return known.get(date) ?? known.set(date, monthMarks(date)).get(date)!;
    };
    for (let bit = 0; bit < 8; bit++) design.add(MONTH_ENDS, [{ at: (step) => (marksAt(step) >> bit) & 1 }]);
  }
  return design;
}

/** Adds a covariate's candidate columns: as they are, bent, lingering, and differing by the time of day and of the week. */
export function addCovariate(
  design: Design,
  { name, words }: { name: string; words?: readonly string[] },
  values: Float64Array,
  { calendar, wall }: Timing,
  parameters: Parameters,
): void {
  const past = observedValues(values.subarray(0, calendar.cellOf.length));
  const usual = quantile(past, 0.5);
  const others = past.filter((value) => value !== usual);
  const columnOf = (shape: (value: number) => number): Omit<Column, "term"> => ({
    at: (step) => (Number.isNaN(values[step]) ? 0 : shape(values[step])),
  });
  const plain = words
    ? words.slice(1).map((_, index) => columnOf((code) => Number(code === index + 1)))
    : [columnOf((value) => value - usual)];
  if (plain.length === 0 || (!words && others.length === 0)) return;
  // A bend that only one shower passes would take an event in that shower for its effect.
  const isOftenPassed = (knot: number): boolean => {
    const days = new Set<number>();
    calendar.cellOf.forEach((cell, step) => {
      if (knot < usual ? values[step] < knot : values[step] > knot)
        days.add(Math.floor(cell / calendar.period));
    });
    return days.size >= parameters["terms.bendDays"];
  };
  const least = quantile(past, 0);
  const [coarse, fine] = [KNOTS[0], KNOTS.flat()].map((shares) =>
    [...new Set(shares.map((share) => quantile(others, share)))].filter(
      (knot) => !words && least < knot && isOftenPassed(knot),
    ),
  );
  const bends = fine.map((knot) =>
    columnOf((value) => (knot < usual ? Math.min : Math.max)(0, value - knot)),
  );
  // Whether it rains at all may matter more than how much.
  if (bends.length > 0 && others.length < past.length / 2)
    design.add(name, [columnOf((value) => Math.sign(value - usual))]);
  design.add(
    name,
    [...plain, ...bends],
    [...new Set([[], coarse, fine].map(({ length }) => plain.length + length))],
  );
  if (!wall || !calendar.dates) return;
  const times = (factor: (step: number) => number): Omit<Column, "term">[] =>
    plain.map(({ at }) => ({ at: (step) => at(step) * factor(step) }));
  design.add(
    name,
    times((step) => Number(weekdayOf(Math.floor(wall[step] / DAY)) >= 5)),
    undefined,
    2,
  );
  if (calendar.period === 1) return;
  // Wet roads stay empty for a while.
  const kept = Math.exp(-usualInterval(wall) / (parameters["terms.linger"] * HOUR));
  const lingering = plain.map(({ at }) => {
    let mean = at(0);
    const means = values.map((_, step) => (mean = kept * mean + (1 - kept) * orZero(at(step))));
    return { at: (step: number): number => means[step] };
  });
  design.add(name, lingering, undefined, 2);
}
