// Which remembered days stand in for a day, and how well.
import { weekdayOf } from "../../routine/calendar";
import { parametersOf } from "../../routine/parameters";
import { describeWeek, findWeek, WEEK_SENSORS } from "../../routine/week";
import { type Day, type DayLabel, even, type Memory } from "./memory";

const SUNDAY = 6;

/** A long outage leaves days so far apart that the week is sought only in those after it. */
const FURTHEST = 120;

/** Finds the week in the remembered days as `detect` does, and returns a sentence on it. */
export function learnWeek(memory: Memory): string {
  const { sensors, period, counts, isDated } = memory;
  const last = memory.days.at(-1)!.number;
  const days = memory.days.filter(({ number }) => isDated || last - number < FURTHEST);
  const indexOf = (day: number): number => (isDated ? day : days[day].number - days[0].number);
  const dayOf = (step: number): number => Math.floor(step / period);
  const steps = { length: days.length * period };
  const calendar = {
    period,
    days: indexOf(days.length - 1) + 1,
    cellOf: Uint32Array.from(steps, (_, step) => indexOf(dayOf(step)) * period + (step % period)),
    slotOf: Uint32Array.from(steps, (_, step) => step % period),
    dates: isDated ? days.map(({ number }) => number) : undefined,
    holiday: Uint8Array.from(steps, (_, step) => Number(days[dayOf(step)].isHoliday)),
  };
  const rowOf = (sensor: number): Float64Array =>
    new Float64Array(steps.length).map((_, step) =>
      even(days[dayOf(step)].values[sensor * period + (step % period)], counts),
    );
  const length = Math.min(sensors, WEEK_SENSORS);
  const sample = Array.from({ length }, (_, index) => rowOf(Math.floor((index * sensors) / length)));
  const week = findWeek(sample, calendar, parametersOf());
  memory.week = { kindAt: week.kindAt, origin: days[0].number, found: last };
  return describeWeek(week, calendar);
}

/** -1 for a holiday: holidays are each other's weekday. */
function placeOf({ isDated, week }: Memory, { number, isHoliday }: DayLabel): number {
  if (isDated) return isHoliday ? -1 : weekdayOf(number);
  const { length } = week.kindAt;
  return (((number - week.origin) % length) + length) % length;
}

export interface Source {
  day: Day;
  /** Remembered days between it and the target: negative for a later one, which only the history's first days have. */
  age: number;
  isSameKind: boolean;
  isSamePlace: boolean;
}

/** The days among the first `count` that tell of `target`, the latest first. A holiday takes after Sundays. */
export function sourcesOf(memory: Memory, target: DayLabel, count = memory.days.length): Source[] {
  const { days, week } = memory;
  const own = days.findIndex(({ number }) => number === target.number);
  const place = placeOf(memory, target);
  const kind = week.kindAt[place < 0 ? SUNDAY : place];
  return days
    .slice(0, count)
    .map((day, index) => {
      const other = placeOf(memory, day);
      return {
        day,
        age: (own < 0 ? count : own) - index,
        isSameKind: other === place || week.kindAt[other] === kind,
        isSamePlace: other === place && week.kindAt.length > 1,
      };
    })
    .filter(({ age }) => age !== 0)
    .reverse();
}
