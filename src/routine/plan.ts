// Decides whether the data can have a routine, says what it rests on, and makes it.
import { DAY, usualInterval } from "../series/duration";
import { spread } from "../series/noise";
import { sampleSensors } from "../series/sample";
import { bySensor, sensorRow, sensorRows, type Series, sliceSteps } from "../series/series";
import { buildCalendar, type Calendar, firstSteps, foldRow, slotTimes } from "./calendar";
import type { Causes } from "./causes";
import type { HolidayProfile } from "./holiday-profiles";
import { expectHolidays, holidayEffect } from "./holidays";
import { withHolidays } from "./occasions";
import { openingOf } from "./opening";
import { fitRoutines } from "./routine";
import type { Parameters } from "./parameters";
import type { Scale } from "./scale";
import { TREND } from "./terms/design";
import { fitTerms, namesOf, type Terms } from "./terms/terms";
import { type Diagnostics, diagnosticsInto } from "./diagnostics";
import { describeWeek, findWeek, type Week, WEEK_SENSORS } from "./week";

export interface RoutineRequest extends Partial<Causes> {
  period?: number;
  times?: ArrayLike<number>;
  /** For a watch: the steps that have come. The others are gaps, whose routine is wanted. */
  known?: number;
}

export interface RoutinePlan {
  calendar: Calendar;
  week: Week;
  /** Absent where no term is kept. */
  terms?: Terms;
  known?: number;
}

/** With two days, nothing says which of them is the odd one. */
const LEAST_DAYS = 3;

function describeHolidays({ occasions = [] }: Calendar, diagnostics: Diagnostics): void {
  const count = occasions.reduce((sum, { days }) => sum + days, 0);
  if (count === 0) diagnostics.warn("none of the `holidays` is a day of the data");
  else
    diagnostics.note(
      `${count === 1 ? "1 holiday is" : `${count} holidays are`} left out of the routine, and compared with days of rest and other holidays.`,
    );
}

/** The terms go by dates wherever the steps divide a day, whatever the period. */
export function termsCalendar(
  steps: number,
  period: number | undefined,
  wall: ArrayLike<number> | undefined,
): Calendar {
  const isDated = wall && DAY % usualInterval(wall) === 0 && wall[steps - 1] - wall[0] >= LEAST_DAYS * DAY;
  return buildCalendar(steps, isDated ? slotTimes(wall).length : (period ?? 1), wall);
}

/** A row on the scale, with something done to each value in the data's units. */
function inUnits(
  row: Float64Array,
  scale: Scale,
  change: (value: number, step: number) => number,
): Float64Array {
  const changed = new Float64Array(row.length);
  for (let step = 0; step < row.length; step++) changed[step] = scale.of(change(scale.undo(row[step]), step));
  return changed;
}

export function lessTerms(row: Float64Array, scale: Scale, effects: Terms[number]): Float64Array {
  return effects ? inUnits(row, scale, (value, step) => effects.remove(value, step)) : row;
}

/** The routine follows slow change itself, so a trend or a season must clearly lower its error. */
function helpsRoutine(
  scale: Scale,
  plan: RoutinePlan,
  parameters: Parameters,
  threads: number,
  sensor: number,
  effects: Terms[number],
): boolean {
  const termsOf = (row: number): Terms[number] => (row > 0 ? effects : undefined);
  const routines = routineOf(scale, plan, parameters, threads, { sensors: [sensor, sensor], termsOf });
  const [without, withTerms] = sensorRows(routines).map((routine) => spread(scale.row(sensor), routine));
  return withTerms < parameters["routine.termsLeft"] * without;
}

/** Undefined where there is no period, or too few of them, and no holiday or term but a trend either. */
export function planRoutine(
  scale: Scale,
  { period, times, timeline, holidays = [], covariates = [], known }: RoutineRequest,
  parameters: Parameters,
  threads: number,
  diagnostics: Diagnostics,
): RoutinePlan | undefined {
  const { data } = scale;
  const { steps } = data;
  const wall = timeline?.wall ?? times;
  const marked = (calendar: Calendar): Calendar => withHolidays(calendar, holidays, wall, data);
  const hasPeriod = period !== undefined && period >= 2;
  const hasRoutine = hasPeriod && steps > (LEAST_DAYS - 1) * period;
  // With too few periods, a holiday is held against a level.
  const byDate = marked(termsCalendar(steps, hasRoutine || holidays.length === 0 ? period : undefined, wall));
  const upToNow = (calendar: Calendar): Calendar =>
    known === undefined ? calendar : firstSteps(calendar, known);
  const planWith = (terms?: Terms): RoutinePlan => {
    // The period of daily data is its week, or else a month or a year that a term holds. Its day has one slot.
    const isDaily = byDate.dates && byDate.period === 1 && (period! <= 7 || terms);
    // On the wall clock, a day that leaves out its nights may have other slots than in UTC.
    const isDay =
      byDate.period === period || (wall !== times && byDate.dates && slotTimes(times!).length === period);
    const calendar = !hasRoutine || isDaily || isDay ? byDate : marked(buildCalendar(steps, period, wall));
    return {
      calendar,
      terms,
      known,
      week: findWeek(
        sampleSensors(data, WEEK_SENSORS).map((sensor) =>
          lessTerms(scale.row(sensor), scale, terms?.[sensor]),
        ),
        calendar,
        parameters,
        upToNow(calendar).days,
      ),
    };
  };
  const plain = hasRoutine ? planWith() : undefined;
  const said = { notes: [], warnings: [] };
  const terms = fitTerms(
    {
      data: known === undefined ? data : sliceSteps(data, 0, known),
      covariates,
      parameters,
      timing: { calendar: upToNow(byDate), wall, steps },
      helps: plain && ((sensor, effects) => helpsRoutine(scale, plain, parameters, threads, sensor, effects)),
    },
    diagnosticsInto(said),
  );
  // With no routine L follows a trend, but it knows nothing of the other causes.
  const hasCauses =
    namesOf(terms ?? []).some((name) => name !== TREND) ||
    (byDate.days >= LEAST_DAYS && byDate.holiday.includes(1));
  if (plain || hasCauses || covariates.length > 0) {
    said.notes.forEach(diagnostics.note);
    said.warnings.forEach(diagnostics.warn);
  }
  if (!plain && !hasCauses) {
    const lack = hasPeriod ? `With under ${LEAST_DAYS} periods` : "With no period";
    diagnostics.note(
      `${lack} there is no routine, so lasting and network events may be missed, and L stands in for it.`,
    );
    return undefined;
  }
  const plan = plain && !terms ? plain : planWith(terms);
  diagnostics.note(describeWeek(plan.week, upToNow(plan.calendar)));
  if (holidays.length > 0) describeHolidays(plan.calendar, diagnostics);
  return plan;
}

/** Some rows to learn routines from, on the scale: by default each sensor's data. */
export interface Sources {
  /** The sensor of each row. */
  sensors?: readonly number[];
  rowOf?(index: number): Float64Array;
  termsOf?(index: number): Terms[number];
  /** For a watch: the profiles of the holidays before its window, and where to add those within it. */
  holidayProfiles?: { earlier: readonly HolidayProfile[]; learnt: HolidayProfile[] };
}

/** Until some weekday has come twice, nothing shows how far one repeats itself, so a day of a common kind stands only for that kind. */
function weekBefore(today: number, week: Week): Week {
  const [places, kinds] = [week.placeOf, week.kindOf].map((byDay) => byDay.slice(0, today));
  if (places.some((place, day) => place >= 0 && places.indexOf(place) < day)) return week;
  const isCommon = (kind: number): boolean => kinds.filter((each) => each === kind).length >= LEAST_DAYS;
  return { ...week, placeOf: week.placeOf.map((place, day) => (isCommon(week.kindOf[day]) ? -1 : place)) };
}

/** A routine for each row, on the scale. */
export function routineOf(
  scale: Scale,
  { calendar, week, terms, known }: RoutinePlan,
  parameters: Parameters,
  threads: number,
  {
    sensors = [...scale.floors.keys()],
    rowOf = (index) => scale.row(sensors[index]),
    termsOf = (index) => terms?.[sensors[index]],
    holidayProfiles,
  }: Sources = {},
): Series {
  const { cellOf, period } = calendar;
  const { data, floors } = scale;
  const leastNoise = Float64Array.from(sensors, (sensor) => scale.leastNoise[sensor]);
  const ownRow = (index: number): Float64Array => lessTerms(rowOf(index), scale, termsOf(index));
  const routines = bySensor({ sensors: sensors.length, steps: data.steps }, () => []);
  const openings = sensors.map((sensor) =>
    floors[sensor] === 0 ? openingOf(sensorRow(data, sensor), calendar, parameters) : 0,
  );
  const write = (index: number, folded: Float64Array): void => {
    foldRow(ownRow(index), calendar, folded).fill(NaN, 0, cellOf[openings[index]]);
  };
  const read = (index: number, usual: Float64Array): void => {
    const lowest = scale.of(floors[sensors[index]]);
    const routine = sensorRow(routines, index).fill(lowest, 0, openings[index]);
    for (let step = openings[index]; step < routine.length; step++)
      routine[step] = Math.max(usual[cellOf[step]], lowest);
  };
  const today = known && Math.floor(cellOf[known - 1] / period) + 1;
  const seen = today ? weekBefore(today, week) : week;
  fitRoutines({ slots: period, leastNoise, today, write, read }, seen, parameters, threads);
  if (calendar.holiday.includes(1)) {
    // A fit would have smoothed the holidays over, so they are judged on the data, less the cells that the rows hide.
    const judged = bySensor(routines, (index) => {
      const own = scale.row(sensors[index]);
      return lessTerms(
        rowOf(index).map((value, step) => own[step] + 0 * value),
        scale,
        termsOf(index),
      );
    });
    // A constant sensor has no noise to go by, so any will do.
    const noises = leastNoise.map((least, index) =>
      least < Infinity ? Math.max(least, spread(sensorRow(judged, index), sensorRow(routines, index))) : 1,
    );
    const readings = {
      data: judged,
      routine: routines,
      noises,
      isSigned: (index: number) => floors[sensors[index]] < 0,
    };
    const learnt = expectHolidays(readings, calendar, parameters, holidayProfiles?.earlier);
    holidayProfiles?.learnt.push(...learnt);
  }
  sensors.forEach((_, index) => {
    const [routine, effects] = [sensorRow(routines, index), termsOf(index)];
    if (effects) routine.set(inUnits(routine, scale, (value, step) => effects.restore(value, step)));
  });
  return routines;
}

/** By term: what it adds to the routine, both in the data's units. */
export function effectsIn({ calendar, terms = [] }: RoutinePlan, routine: Series): Record<string, Series> {
  const entries = namesOf(terms).map((name) => [
    name,
    bySensor(routine, (sensor) => terms[sensor]?.effectOf(name, sensorRow(routine, sensor)) ?? []),
  ]);
  if (calendar.holiday.includes(1)) {
    const effectOn = holidayEffect(calendar);
    const ofSensor = (sensor: number): Float64Array =>
      effectOn(sensorRow(routine, sensor).map((value, step) => terms[sensor]?.remove(value, step) ?? value));
    entries.push(["holidays", bySensor(routine, ofSensor)]);
  }
  return Object.fromEntries(entries);
}
