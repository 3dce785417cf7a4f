// What a monitor expects of the coming steps: `detect`'s routine and noise, from the steps that have come.
import { InputError } from "../errors";
import { defaultThreads } from "../kernels/threads";
import { DAY_WITHOUT_PERIOD } from "../routine/calendar";
import { planRoutine, routineOf, type RoutinePlan } from "../routine/plan";
import { Scale } from "../routine/scale";
import { alignCovariates, type Covariate } from "../routine/terms/covariates";
import { NO_DIAGNOSTICS, type Diagnostics } from "../routine/diagnostics";
import type { HolidayProfile } from "../routine/holiday-profiles";
import type { Timeline } from "../series/timeline";
import { leastNoiseOf } from "../scores/common";
import { peakSteps } from "../scores/daily-peak";
import type { Scoring } from "../scores/score";
import { resolutionOf, sharedResolution, sizeOf } from "../series/resolution";
import { sensorRow, type Series, sliceSteps } from "../series/series";
import { timelineAt } from "./clock";
import { isDated, parametersIn, type Past, type State } from "./state";

export interface Plan extends Scoring {
  routinePlan: RoutinePlan;
  /** On the scale, and NaN for a sensor that has had no value. */
  routine: Series;
  /** By sensor: the least that its noise is taken to be. */
  leastUnits: Float64Array;
  /** By step: 1 on a holiday, and on a day of a kind that has not yet been seen. */
  isUnfamiliar: Uint8Array;
  times?: Float64Array;
  /** Of the holidays that it has seen. */
  holidayProfiles: HolidayProfile[];
}

/** The noise of a sensor that has not moved, as a share of its level. */
const STILL = 1e-4;

/** A sensor that reads 0 this often may not have shown the step of its readings. */
const MOSTLY = 0.9;

/** A table that has ended has no effect, and must not stop a watch. */
function covariatesOf(
  state: State,
  past: Past,
  timeline: Timeline | undefined,
  diagnostics: Diagnostics,
): Covariate[] {
  const { covariates: table, sensorNames } = state;
  if (!table) return [];
  const { sensors, steps: count } = past.data;
  const first = state.step + 1 - past.known;
  const rest = Object.entries(table.columns).map(([name, column]) => [name, Array.from(column).slice(first)]);
  try {
    const steps = { timeline, count, sensors, sensorNames, first };
    return alignCovariates(
      table.times ? table : { ...table, columns: Object.fromEntries(rest) },
      steps,
      diagnostics,
    );
  } catch (error) {
    if (error instanceof InputError && diagnostics === NO_DIAGNOSTICS) return [];
    throw error;
  }
}

/** In hindsight a sensor that never moves scores 0. A watch must notice when it does move, yet not take one count for an event. */
function leastUnitsOf(scoring: Scoring): Float64Array {
  const { scale, parameters } = scoring;
  let shared: number | undefined;
  return leastNoiseOf(scoring).map((least, sensor) => {
    const row = sensorRow(scale.data, sensor);
    let zeros = 0;
    let seen = 0;
    for (let step = 0; step < row.length; step++) {
      zeros += +(row[step] === 0);
      seen += +(row[step] === row[step]);
    }
    if (zeros <= MOSTLY * seen)
      return least < Infinity || seen === 0 ? least : STILL * sizeOf(scale.row(sensor));
    const step = resolutionOf(row) || (shared ??= sharedResolution(scale.data));
    return Math.max(least < Infinity ? least : 0, parameters["noise.step"] * (scale.of(step) - scale.of(0)));
  });
}

function unfamiliarSteps({ calendar, week }: RoutinePlan, known: number): Uint8Array {
  const kindAt = (step: number): number => week.kindOf[Math.floor(calendar.cellOf[step] / calendar.period)];
  const seen = new Set(Array.from({ length: known }, (_, step) => kindAt(step)));
  // One day cannot show how far days differ.
  const isTooShort = known < 1.5 * calendar.period;
  return calendar.holiday.map(
    (isHoliday, step) => isHoliday || Number(isTooShort || !seen.has(kindAt(step))),
  );
}

/** It reads only the first `fitted` steps, so it is the same whenever it is made. */
export function planFor(state: State, past: Past, diagnostics = NO_DIAGNOSTICS): Plan {
  const { settings, links } = state;
  const { isRooted, direction } = settings;
  const { fitted, regular } = past;
  // With no period, or none that is whole yet, the routine is a level: that of blocks of steps, whose slots are all alike.
  const isLevel = !settings.isPeriodic || fitted < settings.period;
  const period = isLevel
    ? Math.min(DAY_WITHOUT_PERIOD, Math.max(2, Math.floor(fitted / 4)))
    : settings.period;
  const { steps } = past.data;
  const data = fitted < past.known ? sliceSteps(past.data, 0, fitted, steps) : past.data;
  const [parameters, threads] = [parametersIn(settings), defaultThreads()];
  const scale = new Scale(data, { isRooted, period, stepShare: parameters["noise.step"] });
  const shifts = past.indices.map((index, at) => (isDated(state) ? index - past.positions[at] : 0));
  const timeline = state.clock && timelineAt(state.clock, past.positions, shifts);
  const times = timeline && Float64Array.from(timeline.times);
  const covariates = covariatesOf(state, past, timeline, diagnostics);
  const request = { period, times, timeline, holidays: state.holidays, covariates, known: fitted };
  const routinePlan = planRoutine(scale, request, parameters, threads, diagnostics)!;
  const { calendar } = routinePlan;
  // The steps of a plan are foreseen from some days before, on average, and so must those be that measure the noise.
  const [periods, daysInEach] = [
    Math.ceil((past.due - fitted) / settings.period),
    Math.round(period / calendar.period),
  ];
  const stale = daysInEach * Math.ceil(periods / 2) - 1;
  const learning = {
    ...parameters,
    ...(isLevel && { "routine.fine": 1 }),
    "routine.gap": parameters["routine.gap"] + stale,
  };
  const rowOf = (sensor: number): Float64Array => {
    if (!regular) return scale.row(sensor);
    const [own, cleaned] = [scale.row(sensor), scale.row(sensor, regular.values)];
    return cleaned.map((value, step) => (Number.isNaN(value) ? own[step] : value));
  };
  const holidayProfiles = { earlier: state.holidayProfiles ?? [], learnt: [] };
  const routine = routineOf(scale, routinePlan, learning, threads, { rowOf, holidayProfiles });
  for (let sensor = 0; sensor < data.sensors; sensor++)
    if (sensorRow(data, sensor).every(Number.isNaN)) sensorRow(routine, sensor).fill(NaN);
  const scoring = {
    scale,
    calendar,
    parameters,
    threads,
    links,
    direction,
    peakSteps: peakSteps(calendar.period, times),
  };
  const [leastUnits, isUnfamiliar] = [leastUnitsOf(scoring), unfamiliarSteps(routinePlan, fitted)];
  return {
    ...scoring,
    routinePlan,
    routine,
    leastUnits,
    isUnfamiliar,
    times,
    holidayProfiles: holidayProfiles.learnt,
  };
}

/** On an unfamiliar day, a row of the routine may be off by a share of its height. Returns that, by step. */
export function addedNoiseOf({ isUnfamiliar, parameters }: Plan, row: Float64Array): Float64Array {
  const lowest = row.reduce((least, value) => Math.min(least, value));
  return row.map((value, step) => isUnfamiliar[step] * parameters["watch.unfamiliar"] * (value - lowest));
}
