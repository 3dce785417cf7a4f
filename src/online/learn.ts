// From a history to an engine.
import { refuse, requireWhole } from "../checks";
import { InputError } from "../errors";
import { DAY } from "../series/duration";
import { DAY_WITHOUT_PERIOD, type Holiday } from "../routine/calendar";
import type { CauseOptions } from "../routine/causes";
import { type Holidays, holidaysOf } from "../routine/holiday-names";
import { diagnosticsInto } from "../routine/diagnostics";
import { timelineFor } from "../routine/wall-clock";
import { readLabel } from "../series/timeline";
import type { Parameters } from "../routine/parameters";
import { areTiedToUtc, type CovariateTable, tableOf } from "../routine/terms/covariates";
import { checkOptions as checkModelOptions } from "../models/options";
import { type Search, THRESHOLD } from "../scores/search";
import { type CountsChoice, requireCounts } from "../series/counts";
import { checkLinks, type Link } from "../series/network";
import { detectPeriod } from "../series/period";
import type { NamesAndTimes } from "../series/recording";
import type { Series } from "../series/series";
import { type Clock, leadAt, learnClock, noteStep, setZones } from "./clock";
import { positionAt } from "../series/grid";
import { Engine } from "./engine";
import { faintPeriod } from "./faint-period";
import { slide } from "./past";
import { indexAt, type Settings } from "./state";

export interface LearnOptions extends CauseOptions, Pick<Search, "direction"> {
  /** Steps in a day, or a like cycle. By default it is found as `decompose` finds it. */
  period?: number;
  /** With "yes", the routine is learnt from the roots of the values, as in `detect`. */
  counts?: CountsChoice;
  links?: readonly Link[];
  /** False treats anomalies as ordinary data, to show what setting them apart is worth. */
  robust?: boolean;
  /** Parameters of the method, by name. */
  set?: Partial<Parameters>;
}

export const LEARN_OPTIONS = [
  "period",
  "counts",
  "links",
  "holidays",
  "robust",
  "timeZone",
  "covariates",
  "set",
];

export interface History extends NamesAndTimes {
  readonly series: Series;
}

export interface Learnt {
  engine: Engine;
  notes: string[];
  warnings: string[];
}

export const LEAST_STEPS = 8;

function checkOptions(
  { series }: History,
  { period, counts, links, robust, direction, set = {} }: LearnOptions,
): void {
  if (series.steps < LEAST_STEPS)
    throw new InputError(
      `the history has ${series.steps} of the ${LEAST_STEPS} steps that it needs at least; give a longer one`,
    );
  if (series.values.every(Number.isNaN))
    throw new InputError("the history holds only gaps; give one with values");
  if (period !== undefined) requireWhole("period", period, 2, series.steps);
  if (counts !== undefined && !["auto", "yes", "no"].includes(counts))
    refuse("counts", counts, "auto, yes or no");
  if (robust !== undefined && typeof robust !== "boolean") refuse("robust", robust, "true or false");
  if (counts === "yes") requireCounts(series);
  if (typeof set !== "object" || set === null) refuse("set", set, "an object of options");
  checkModelOptions({ name: "the engine", options: {} }, { direction, ...set });
  if (links !== undefined) checkLinks(links, series.sensors);
}

/** A place's holidays are listed for this long after the history's start. */
const HOLIDAY_SPAN = 30 * 366 * DAY;

export const checkHolidays = (holidays: Holidays | undefined, clock?: Clock): Holiday[] =>
  holidaysOf(holidays, clock && [clock.origin - DAY, clock.origin + HOLIDAY_SPAN]);

/** By step. Times that follow no timetable are refused, since nothing would say when the next step is due. */
export function positionsOf(clock: Clock, times: Float64Array): Float64Array {
  const positions = times.map((time) => positionAt(clock, time) ?? NaN);
  positions.forEach((position, step) => {
    if (!(position > (positions[step - 1] ?? -Infinity)))
      throw new InputError(
        `the time of step ${step} is not a whole number of steps after the one before; give even times, or none`,
      );
    noteStep(clock, positions[step - 1] ?? position, position);
  });
  return positions;
}

/** A copy in plain lists, as the state can hold them. */
export function storable({ columns, name, times, offsets, writtenIn }: CovariateTable): CovariateTable {
  const lists = Object.entries(columns).map(([heading, column]) => [heading, Array.from(column)]);
  return {
    name,
    columns: Object.fromEntries(lists),
    times: times && Array.from(times),
    offsets: offsets && Array.from(offsets),
    writtenIn,
  };
}

export function learn(history: History, options: LearnOptions, model?: Settings["model"]): Learnt {
  checkOptions(history, options);
  const { series, sensorNames, timeLabels } = history;
  const times = history.times && Float64Array.from(history.times);
  const { steps } = series;
  const period =
    options.period ??
    detectPeriod(series, history.period) ??
    (history.period! >= 2 ? history.period : faintPeriod(series));
  const [notes, warnings]: string[][] = [[], []];
  const said = diagnosticsInto({ notes, warnings });
  const timeline = timelineFor(series, history, options, areTiedToUtc(options.covariates), said);
  const clock = times && learnClock(times);
  const positions = clock ? positionsOf(clock, times!) : new Float64Array(steps).map((_, step) => step);
  if (clock) setZones(clock, timeline!);
  const { counts, robust = true, direction, set = {} } = options;
  const settings = {
    period: period ?? DAY_WITHOUT_PERIOD,
    isPeriodic: period !== undefined,
    isRooted: counts === "yes",
    robust,
    direction,
    set,
    model,
  };
  const indices = positions.map((position, step) => {
    if (clock) clock.lead = leadAt(clock, times![step], readLabel(timeLabels?.[step]), times![step - 1]);
    return indexAt({ settings, clock }, step, position);
  });
  const engine = new Engine({
    sensorNames,
    links: (options.links ?? []).map(({ from, to, line }) => ({ from, to, line })),
    holidays: checkHolidays(options.holidays, clock),
    covariates: options.covariates === undefined ? undefined : storable(tableOf(options.covariates)),
    clock,
    settings,
    step: steps - 1,
    position: positions[steps - 1],
    past: slide({ settings, clock }, { data: series, positions, indices, known: steps }),
    alarms: { threshold: THRESHOLD, opened: 0, open: [] },
  });
  engine.learnHolidays({ data: series, positions, indices, known: steps, fitted: steps, due: steps + 1 });
  // Only to hear what a place's list may lack.
  holidaysOf(options.holidays, timeline?.wall, said);

  said.note(
    period
      ? `The period is ${period} steps.`
      : `The history shows no period, so the routine is a level, and a "day" is ${settings.period} steps; give \`period\` if it has one.`,
  );
  if (steps < 3 * settings.period)
    said.warn(
      `the history has under 3 ${period ? "periods" : "days"} (${steps} steps), so the routine is rough at first`,
    );
  // A place's holidays seldom fall within the few weeks that are remembered, and that is no fault.
  engine.plan({ note: said.note, warn: (warning) => warning.includes("covariate") && said.warn(warning) });
  engine.adoptLevels();
  return { engine, notes, warnings };
}
