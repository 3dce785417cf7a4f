// Fits every sensor's terms, and says which were kept.
import { memoized } from "../../memoized";
import { meansBy } from "../../series/averages";
import { floorOf, resolutionOf } from "../../series/resolution";
import { sampleSensors } from "../../series/sample";
import { sensorRow, type Series } from "../../series/series";
import type { Parameters } from "../parameters";
import type { Diagnostics } from "../diagnostics";
import type { Covariate } from "./covariates";
import { addCovariate, CALENDAR_TERMS, calendarDesign, type Design, isSlow, type Timing } from "./design";
import { Effects } from "./effects";
import { type Link, regress, type Sample } from "./regress";
import { rowMeans, type Rows, rowsOf } from "./rows";
import { settle, withoutRepeats } from "./settle";
import { outerQuantiles } from "../../series/quantile";

/** By sensor; undefined for one that needs no term. */
export type Terms = (Effects | undefined)[];

/** Parts of a day that are rows: for the calendar's terms, and with covariates. */
const [CALENDAR_PARTS, COVARIATE_PARTS] = [4, 24];

/** If none of a sample of the sensors shows a calendar's term, the others are not tried. It has a day for every so many cells. */
const [LEAST_SAMPLE, MOST_SAMPLE, CELLS_A_DAY] = [8, 64, 8];

/** If under half of this many likely sensors keep a trend or a season, none is tested for one. */
const MOST_TRIED = 3;

/** A time of the week is closed if a smaller share of its readings are other than 0. */
const SELDOM_OPEN = 0.05;

/** The rounds of a fit. The choice is made again once the robust weights have settled. */
const ROUNDS = [true, false, true, false, false];

/** A wild value would swamp the first round. */
function tame(values: Float64Array, parameters: Parameters): Float64Array {
  const [low, high] = outerQuantiles(values, 0.02);
  const reach = parameters["terms.wild"] * (high - low) || Infinity;
  return values.map((value) => Math.max(low - reach, Math.min(high + reach, value)));
}

/** By column and row. A covariate may change within a row, and is averaged over it. */
function columnMeans({ columns }: Design, { middles, rowOf, count }: Rows): Float64Array[] {
  return columns.map(({ term, at }) => {
    if (CALENDAR_TERMS.includes(term)) return new Float64Array(middles).map(at);
    const values = new Float64Array(rowOf.length);
    for (let step = 0; step < values.length; step++) values[step] = at(step);
    return meansBy(rowOf, count, values).map((mean) => mean || 0);
  });
}

export interface Task {
  data: Series;
  /** These two may go on past the data. */
  timing: Timing;
  covariates: readonly Covariate[];
  parameters: Parameters;
  /** Where the routine follows slow change itself: whether a sensor's is better with these terms. */
  helps?(sensor: number, effects: Effects): boolean;
}

type Shape = Pick<Sample, "rows" | "design" | "columns">;

const shapeOf = (design: Design, rows: Rows): Shape => ({ design, rows, columns: columnMeans(design, rows) });

type Readings = Omit<Sample, keyof Shape> & { closes: boolean };

function readingsOf({ data, parameters }: Task, sensor: number, rows: Rows): Readings {
  const row = sensorRow(data, sensor);
  const values = tame(rowMeans(row, rows), parameters);
  // Where it is always closed no term can show, and those rows would only speak against every one.
  const open = meansBy(
    rows.groupOf,
    rows.groups,
    values.map((value) => Math.sign(Math.abs(value))),
  );
  const isClosed = open.map((share) => Number(share < SELDOM_OPEN));
  rows.groupOf.forEach((group, row) => isClosed[group] && (values[row] = NaN));
  const offset = floorOf(row) === 0 ? resolutionOf(row) || 1 : undefined;
  // More sensors give more chances of a fluke.
  const errors = Math.sqrt(parameters["terms.evidence"] + Math.log(data.sensors) / 2);
  return { values, offset, errors, parameters, closes: isClosed.includes(1) };
}

/** With whichever link fits better. */
function fitSensor(task: Task, sensor: number, shape: Shape): Effects | undefined {
  const sample = { ...shape, ...readingsOf(task, sensor, shape.rows) };
  const isSigned = sample.offset === undefined;
  // A term that adds would open the closed days.
  const links: Link[] = isSigned ? ["add"] : sample.closes ? ["multiply"] : ["add", "multiply"];
  const [best] = links
    .flatMap((link) => regress(sample, link, ROUNDS) ?? [])
    .sort((first, second) => first.error - second.error);
  return (
    best &&
    new Effects(
      best,
      shape.design,
      task.timing.steps,
      isSigned ? -Infinity : 0,
      task.parameters["terms.telling"],
    )
  );
}

function withCovariates(task: Task, covariates: readonly Covariate[]): Terms {
  const { timing, parameters } = task;
  const rows = rowsOf(timing.calendar, COVARIATE_PARTS, parameters);
  const shapeAt = (sensor: number): Shape => {
    const design = calendarDesign(timing, parameters);
    for (const covariate of covariates)
      addCovariate(design, covariate, covariate.rows[sensor] ?? covariate.rows[0], timing, parameters);
    return shapeOf(design, rows);
  };
  const shared = covariates.every((covariate) => covariate.rows.length === 1) ? shapeAt(0) : undefined;
  // A sensor that keeps none of them gets what it would have without them.
  let plain: Terms | undefined;
  return Array.from({ length: task.data.sensors }, (_, sensor) => {
    const effects = fitSensor(task, sensor, shared ?? shapeAt(sensor));
    return effects?.names.some((name) => !CALENDAR_TERMS.includes(name))
      ? effects
      : (plain ??= byCalendar(task))[sensor];
  });
}

/** Most data needs none of these terms, and whole days, one round and a sample of the sensors are a quick way to see that. */
function byCalendar(task: Task, withSlow = true, known = new Map<number, Readings>()): Terms {
  const { data, timing, parameters, helps = () => true } = task;
  const design = calendarDesign(timing, parameters, { isRough: true, withSlow });
  if (design.columns.length === 0) return [];
  const rough = shapeOf(design, rowsOf(timing.calendar, 1, parameters));
  const mayNeed = memoized((sensor: number): boolean => {
    const readings = known.get(sensor) ?? readingsOf(task, sensor, rough.rows);
    if (known.size < MOST_SAMPLE) known.set(sensor, readings);
    return regress({ ...rough, ...readings }, "add", [true]) !== undefined;
  });
  const size = Math.max(LEAST_SAMPLE, Math.ceil(data.values.length / rough.rows.count / CELLS_A_DAY));
  const likely: number[] = [];
  for (const sensor of sampleSensors(data, Math.min(MOST_SAMPLE, size)))
    if (likely.length < MOST_TRIED && mayNeed(sensor)) likely.push(sensor);
  if (likely.length === 0) return [];

  const shape = shapeOf(
    calendarDesign(timing, parameters, { withSlow }),
    rowsOf(timing.calendar, CALENDAR_PARTS, parameters),
  );
  const fit = memoized((sensor: number): Effects | undefined => {
    const effects = mayNeed(sensor) ? fitSensor(task, sensor, shape) : undefined;
    return effects?.names.every(isSlow) && !helps(sensor, effects) ? undefined : effects;
  });
  let idle = 0;
  for (const sensor of withSlow ? likely : [])
    if (!fit(sensor)?.names.some(isSlow) && ++idle > likely.length / 2) return byCalendar(task, false, known);
  return Array.from({ length: data.sensors }, (_, sensor) => fit(sensor));
}

/** Undefined if no term is kept. */
export function fitTerms(task: Task, diagnostics: Diagnostics): Terms | undefined {
  const covariates = withoutRepeats(task.covariates, diagnostics).map((covariate) =>
    settle(covariate, task.data.steps, diagnostics),
  );
  const terms = covariates.length > 0 ? withCovariates(task, covariates) : byCalendar(task);
  describeTerms(terms, covariates, diagnostics);
  return terms.some(Boolean) ? terms : undefined;
}

/** In the order of the calendar's terms, and then as the covariates were first kept. */
export function namesOf(terms: Terms): string[] {
  const kept = new Set(terms.flatMap((effects) => effects?.names ?? []));
  return [...new Set([...CALENDAR_TERMS, ...kept])].filter((name) => kept.has(name));
}

function describeTerms(terms: Terms, covariates: readonly Covariate[], diagnostics: Diagnostics): void {
  const kept = namesOf(terms);
  const where = (name: string): string => {
    const { length } = terms.filter((effects) => effects?.names.includes(name));
    return length < terms.length ? `${name} (at ${length} of ${terms.length} sensors)` : name;
  };
  if (kept.length > 0)
    diagnostics.note(`Terms kept, as they help on days that were left out: ${kept.map(where).join(", ")}.`);
  const unused = covariates.map(({ name }) => name).filter((name) => !kept.includes(name));
  if (unused.length > 0)
    diagnostics.note(
      `Covariates unused, as they do not help on days that were left out: ${unused.join(", ")}.`,
    );
}
