// Decides whether the data can have a routine, says what it rests on, and makes it on first use.
import { InputError } from "../errors";
import { type CountsChoice, takesAsCounts } from "../series/counts";
import type { Series } from "../series/series";
import { buildCalendar, type Calendar, DAY, holidayDates } from "./calendar";
import { scaledRow, unscaled } from "./scale";
import { Survey } from "./survey";
import { describeWeek, findWeek } from "./week";

export interface RoutineRequest {
  period?: number;
  times?: ArrayLike<number>;
  holidays?: readonly string[];
  counts?: CountsChoice;
}

export interface Voice {
  note(message: string): void;
  warn(message: string): void;
}

export interface PlannedRoutine {
  /** Absent where there is no routine. */
  period?: number;
  survey(): Survey | undefined;
  /** In the data's units, with `fallback` where the other days do not tell, or everywhere if it is switched off. */
  values(fallback: Float64Array, isOff: boolean): Float64Array;
}

/** With two days, nothing says which of them is the odd one. */
const LEAST_DAYS = 3;

function checkHolidays({ times, holidays }: RoutineRequest): Set<number> {
  const dates = holidayDates(holidays ?? []);
  if (dates.size === 0 || times) return dates;
  throw new InputError("`holidays` are dates, and the data has no times; give it `start` and `interval`");
}

function describeHolidays(
  { holiday }: Calendar,
  times: ArrayLike<number>,
  dates: Set<number>,
  voice: Voice,
): void {
  const inside = new Set(
    Array.from(times, (time) => Math.floor(time / DAY)).filter((date) => dates.has(date)),
  );
  if (!holiday.includes(1)) voice.warn("none of the `holidays` is a day of the data");
  else
    voice.note(
      `${inside.size === 1 ? "1 holiday is" : `${inside.size} holidays are`} expected to differ from the routine.`,
    );
}

export function planRoutine(series: Series, request: RoutineRequest, voice: Voice): PlannedRoutine {
  const { period, times } = request;
  const dates = checkHolidays(request);
  if (period === undefined || period < 2 || series.steps <= (LEAST_DAYS - 1) * period) {
    const lack = period === undefined || period < 2 ? "With no period" : `With under ${LEAST_DAYS} periods`;
    voice.note(
      `${lack} there is no routine, so lasting and network events may be missed, and L stands in for it.`,
    );
    return { survey: () => undefined, values: (fallback) => fallback };
  }
  const counts = takesAsCounts(series, request.counts);
  const calendar = buildCalendar(series.steps, period, times, dates);
  const week = findWeek(series.sensors, (sensor) => scaledRow(series, sensor, counts), calendar);
  voice.note(describeWeek(week, calendar));
  if (dates.size > 0) describeHolidays(calendar, times!, dates, voice);
  let made: Survey | undefined;
  const survey = (): Survey => (made ??= new Survey(series, calendar, week, counts));
  return {
    period,
    survey,
    values(fallback, isOff) {
      if (isOff) return fallback;
      const { values } = survey().routine;
      const routine = new Float64Array(values.length);
      for (let cell = 0; cell < routine.length; cell++)
        routine[cell] = Number.isNaN(values[cell]) ? fallback[cell] : unscaled(values[cell], counts);
      return routine;
    },
  };
}
