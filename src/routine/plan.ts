// Decides whether the data can have a routine, says what it rests on, and makes it.
import { InputError } from "../errors";
import { DAY, usualInterval } from "../series/duration";
import { spread } from "../series/noise";
import { bySensor, sensorRow, type Series } from "../series/series";
import { buildCalendar, type Calendar, foldRow, holidayDates, slotTimes } from "./calendar";
import type { Causes } from "./causes";
import { holidayDays, holidayEffect, withHolidays } from "./holidays";
import { openingOf } from "./opening";
import { fitRoutines, type RoutineParameters } from "./routine";
import { Scale } from "./scale";
import { TREND } from "./terms/design";
import { fitTerms, namesOf, type Terms } from "./terms/terms";
import { type Voice, voiceInto } from "./voice";
import { describeWeek, findWeek, type Week } from "./week";

export interface RoutineRequest extends Partial<Causes> {
  period?: number;
  times?: ArrayLike<number>;
}

export interface RoutinePlan {
  calendar: Calendar;
  week: Week;
  /** Absent where no term is kept. */
  terms?: Terms;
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

/** The terms go by dates wherever the steps divide a day, whatever the period. */
export function termsCalendar(
  steps: number,
  period: number | undefined,
  wall: ArrayLike<number> | undefined,
  holidays: ReadonlySet<number>,
): Calendar {
  const isDated = wall && DAY % usualInterval(wall) === 0 && wall[steps - 1] - wall[0] >= LEAST_DAYS * DAY;
  return buildCalendar(steps, isDated ? slotTimes(wall).length : (period ?? 1), wall, holidays);
}

/** A row on a sensor's scale, with something done to each value in the data's units. */
function inUnits(
  row: Float64Array,
  scale: Scale,
  sensor: number,
  change: (value: number, step: number) => number,
): Float64Array {
  return row.map((value, step) => scale.of(sensor, change(scale.undo(sensor, value), step)));
}

function lessTerms(row: Float64Array, sensor: number, scale: Scale, terms?: Terms): Float64Array {
  const effects = terms?.[sensor];
  return effects ? inUnits(row, scale, sensor, (value, step) => effects.remove(value, step)) : row;
}

/** The routine follows slow change, so a trend or a season must leave no more than this share of its error. */
const MOST_LEFT = 0.95;

function helpsRoutine(
  whole: Scale,
  plan: RoutinePlan,
  parameters: RoutineParameters,
  threads: number,
  sensor: number,
  effects: Terms[number],
): boolean {
  const scale = new Scale(
    { ...whole.data, sensors: 1, values: sensorRow(whole.data, sensor) },
    whole.counts[sensor] ? "yes" : "no",
  );
  const [without, withTerms] = [undefined, [effects]].map((terms) =>
    spread(scale.row(0), routineOf(scale, { ...plan, terms }, parameters, threads).values),
  );
  return withTerms < MOST_LEFT * without;
}

/** Undefined where there is no period, or too few of them, and no holiday or term but a trend either. */
export function planRoutine(
  scale: Scale,
  { period, times, wall = times, holidays = [], covariates = [] }: RoutineRequest,
  parameters: RoutineParameters,
  threads: number,
  voice: Voice,
): RoutinePlan | undefined {
  const { data, counts } = scale;
  const { sensors, steps } = data;
  const dates = holidayDates(holidays);
  if (dates.size > 0 && !times)
    throw new InputError("`holidays` are dates, and the data has no times; give it `start` and `interval`");
  const byDate = termsCalendar(steps, period, wall, dates);
  const hasPeriod = period !== undefined && period >= 2;
  const hasRoutine = hasPeriod && steps > (LEAST_DAYS - 1) * period;
  const planWith = (terms?: Terms): RoutinePlan => {
    // The period of daily data is its week, or else a month or a year that a term holds. Its day has one slot.
    const isDaily = byDate.dates && byDate.period === 1 && (period! <= 7 || terms);
    // On the wall clock, a day that leaves out its nights may have other slots than in UTC.
    const isDay =
      byDate.period === period || (wall !== times && byDate.dates && slotTimes(times!).length === period);
    const calendar = !hasRoutine || isDaily || isDay ? byDate : buildCalendar(steps, period, wall, dates);
    return {
      calendar,
      terms,
      week: findWeek(sensors, (sensor) => lessTerms(scale.row(sensor), sensor, scale, terms), calendar),
    };
  };
  const plain = hasRoutine ? planWith() : undefined;
  const said = { notes: [], warnings: [] };
  const terms = fitTerms(
    {
      ...{ data, counts, covariates },
      timing: { calendar: byDate, wall, steps },
      helps: plain && ((sensor, effects) => helpsRoutine(scale, plain, parameters, threads, sensor, effects)),
    },
    voiceInto(said),
  );
  // With no routine L follows a trend, but it knows nothing of the other causes.
  const hasCauses =
    namesOf(terms ?? []).some((name) => name !== TREND) ||
    (byDate.dates && byDate.days >= LEAST_DAYS && dates.size > 0);
  if (plain || hasCauses || covariates.length > 0) {
    said.notes.forEach(voice.note);
    said.warnings.forEach(voice.warn);
  }
  if (!plain && !hasCauses) {
    const lack = hasPeriod ? `With under ${LEAST_DAYS} periods` : "With no period";
    voice.note(
      `${lack} there is no routine, so lasting and network events may be missed, and L stands in for it.`,
    );
    return undefined;
  }
  const plan = plain && !terms ? plain : planWith(terms);
  voice.note(describeWeek(plan.week, plan.calendar));
  if (dates.size > 0) describeHolidays(wall!, dates, voice);
  return plan;
}

/** Every sensor's routine, on its scale. It is learnt from the data, or from the rows that `rowOf` gives in its place. */
export function routineOf(
  scale: Scale,
  { calendar, week, terms }: RoutinePlan,
  parameters: RoutineParameters,
  threads: number,
  rowOf = (sensor: number): Float64Array => scale.row(sensor),
): Series {
  const { cellOf, period } = calendar;
  const { data, counts, leastNoise } = scale;
  const holidays = holidayDays(calendar);
  const ownRow = (sensor: number): Float64Array => lessTerms(rowOf(sensor), sensor, scale, terms);
  const routines = { ...data, values: new Float64Array(data.values.length) };
  const openings = new Uint32Array(data.sensors);
  const write = (sensor: number, folded: Float64Array): void => {
    const row = ownRow(sensor);
    if (counts[sensor]) openings[sensor] = openingOf(row, calendar);
    foldRow(row, calendar, false, folded).fill(NaN, 0, cellOf[openings[sensor]]);
  };
  const read = (sensor: number, usual: Float64Array, folded: Float64Array): void => {
    if (holidays.length > 0) {
      const calm = parameters["noise.calm"] * Math.max(spread(folded, usual), leastNoise[sensor]);
      usual = withHolidays(usual, foldRow(ownRow(sensor), calendar, true), holidays, week, calm);
    }
    const [lowest, effects] = [scale.of(sensor, -Infinity), terms?.[sensor]];
    const routine = sensorRow(routines, sensor).fill(lowest, 0, openings[sensor]);
    for (let step = openings[sensor]; step < routine.length; step++)
      routine[step] = Math.max(usual[cellOf[step]], lowest);
    if (effects) routine.set(inUnits(routine, scale, sensor, (value, step) => effects.restore(value, step)));
  };
  fitRoutines({ slots: period, leastNoise, write, read }, week, parameters, threads);
  return routines;
}

/** By term: what it adds to the routine, both in the data's units. */
export function effectsIn({ calendar, terms = [] }: RoutinePlan, routine: Series): Record<string, Series> {
  const entries = namesOf(terms).map((name) => [
    name,
    bySensor(routine, (sensor) => terms[sensor]?.effectOf(name, sensorRow(routine, sensor)) ?? []),
  ]);
  if (calendar.dates && calendar.holiday.includes(1)) {
    const ofSensor = (sensor: number): Float64Array =>
      holidayEffect(
        sensorRow(routine, sensor).map((value, step) => terms[sensor]?.remove(value, step) ?? value),
        calendar,
      );
    entries.push(["holidays", bySensor(routine, ofSensor)]);
  }
  return Object.fromEntries(entries);
}
