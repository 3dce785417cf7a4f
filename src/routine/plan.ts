// Decides whether the data can have a routine, says what it rests on, and makes it.
import { InputError } from "../errors";
import { countRoot } from "../series/counts";
import { DAY, usualInterval } from "../series/duration";
import { spread } from "../series/noise";
import { bySensor, difference, type Series } from "../series/series";
import { buildCalendar, type Calendar, foldRow, holidayDates } from "./calendar";
import { holidayDays, withHolidays } from "./holidays";
import { openingOf } from "./opening";
import { fitRoutine, type RoutineParameters } from "./routine";
import type { Scale } from "./scale";
import { describeWeek, findWeek, type Week } from "./week";

export interface RoutineRequest {
  period?: number;
  times?: ArrayLike<number>;
  holidays?: readonly string[];
}

export interface Voice {
  note(message: string): void;
  warn(message: string): void;
}

export interface RoutinePlan {
  calendar: Calendar;
  week: Week;
}

/** With two days, nothing says which of them is the odd one. */
const LEAST_DAYS = 3;

function describeHolidays(times: ArrayLike<number>, dates: Set<number>, voice: Voice): void {
  const { size } = new Set(
    Array.from(times, (time) => Math.floor(time / DAY)).filter((date) => dates.has(date)),
  );
  if (size === 0) voice.warn("none of the `holidays` is a day of the data");
  else
    voice.note(
      `${size === 1 ? "1 holiday is" : `${size} holidays are`} left out of the routine, and compared with weekends and other holidays.`,
    );
}

/** Undefined where there is no period, or too few of them. */
export function planRoutine(
  scale: Scale,
  { period, times, holidays = [] }: RoutineRequest,
  voice: Voice,
): RoutinePlan | undefined {
  const { sensors, steps } = scale.data;
  const dates = holidayDates(holidays);
  if (dates.size > 0 && !times)
    throw new InputError("`holidays` are dates, and the data has no times; give it `start` and `interval`");
  if (period === undefined || period < 2 || steps <= (LEAST_DAYS - 1) * period) {
    const lack = period === undefined || period < 2 ? "With no period" : `With under ${LEAST_DAYS} periods`;
    voice.note(
      `${lack} there is no routine, so lasting and network events may be missed, and L stands in for it.`,
    );
    return undefined;
  }
  // The period of daily data is its week, and its day has one slot.
  const isDaily = times && period <= 7 && usualInterval(times) === DAY;
  const calendar = buildCalendar(steps, isDaily ? 1 : period, times, dates);
  const week = findWeek(sensors, (sensor) => scale.row(sensor), calendar);
  voice.note(describeWeek(week, calendar));
  if (dates.size > 0) describeHolidays(times!, dates, voice);
  return { calendar, week };
}

/** Every sensor's routine, on its scale. It is learnt from the data, or from the rows that `rowOf` gives in its place. */
export function routineOf(
  scale: Scale,
  { calendar, week }: RoutinePlan,
  parameters: RoutineParameters,
  rowOf = (sensor: number): Float64Array => scale.row(sensor),
): Series {
  const { cellOf } = calendar;
  const holidays = holidayDays(calendar);
  return bySensor(scale.data, (sensor) => {
    const [row, least] = [rowOf(sensor), scale.leastNoise[sensor]];
    const lowest = scale.counts[sensor] ? countRoot(0) : -Infinity;
    const opening = scale.counts[sensor] ? openingOf(row, calendar) : 0;
    const folded = foldRow(row, calendar).fill(NaN, 0, cellOf[opening]);
    let usual = fitRoutine(folded, week, least, parameters);
    if (holidays.length > 0) {
      const calm = parameters["noise.calm"] * Math.max(spread(difference(folded, usual)), least);
      usual = withHolidays(usual, foldRow(row, calendar, true), holidays, week, calm);
    }
    const routine = new Float64Array(row.length).fill(lowest, 0, opening);
    for (let step = opening; step < row.length; step++) routine[step] = Math.max(usual[cellOf[step]], lowest);
    return routine;
  });
}
