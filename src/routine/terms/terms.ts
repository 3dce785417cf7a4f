// Fits every sensor's terms, and says which were kept.
import { quantile } from "../../series/quantile";
import { evenSample, sensorRow, type Series } from "../../series/series";
import type { Voice } from "../voice";
import { type Covariate, settle } from "./covariates";
import { addCovariate, CALENDAR_TERMS, calendarDesign, type Design, type Timing } from "./design";
import { Effects } from "./effects";
import { type Link, regress, type Sample } from "./regress";
import { meansBy, rowMeans, type Rows, rowsOf } from "./rows";

/** By sensor; undefined for one that needs no term. */
export type Terms = (Effects | undefined)[];

/** Parts of a day that are rows: for the calendar's terms, and with covariates. */
const [CALENDAR_PARTS, COVARIATE_PARTS] = [4, 24];

/** If none of a sample of the sensors shows a calendar's term, the others are not tried. It has a day for every so many cells. */
const [LEAST_SAMPLE, MOST_SAMPLE, CELLS_A_DAY] = [12, 64, 8];

/** The rounds of a fit. The choice is made again once the robust weights have settled. */
const ROUNDS = [true, false, true, false, false];

/** A value this many times the usual range beyond it would swamp the first round. */
const WILD = 5;

/** The standard errors by which an offer must help. More sensors give more chances of a fluke. */
const errorsFor = (sensors: number): number => Math.sqrt(3 + Math.log(sensors) / 2);

function tame(values: Float64Array): Float64Array {
  const [low, high] = [0.02, 0.98].map((share) => quantile(values, share));
  const reach = WILD * (high - low) || Infinity;
  return values.map((value) => Math.max(low - reach, Math.min(high + reach, value)));
}

/** By column and row. A covariate may change within a row, and is averaged over it. */
function columnMeans({ columns }: Design, { middles, rowOf, count }: Rows): Float64Array[] {
  return columns.map(({ term, at }) => {
    if (CALENDAR_TERMS.includes(term)) return Float64Array.from(middles, (step) => at(step));
    const values = Float64Array.from(rowOf, (_, step) => at(step));
    return meansBy(rowOf, count, values).map((mean) => mean || 0);
  });
}

/** `counts` is by sensor. The covariates and `timing.wall` may go on past the data. Undefined if no term is kept. */
export function fitTerms(
  data: Series,
  counts: readonly boolean[],
  timing: Timing,
  given: readonly Covariate[],
  voice: Voice,
): Terms | undefined {
  const covariates = given.map((covariate) => settle(covariate, data.steps, voice));
  const errors = errorsFor(data.sensors);
  const sampleOf = (sensor: number, rows: Rows, shape: Pick<Sample, "design" | "columns">): Sample => ({
    ...{ rows, errors, ...shape },
    values: tame(rowMeans(sensorRow(data, sensor), rows)),
    isCount: counts[sensor],
  });

  // Whole days and one round are a quick way to see that a sensor needs none of the calendar's terms.
  let mayNeed: (sensor: number) => boolean = () => true;
  if (covariates.length === 0) {
    const design = calendarDesign(timing, true);
    if (design.columns.length === 0) return undefined;
    const days = rowsOf(timing.calendar, 1);
    const shape = { design, columns: columnMeans(design, days) };
    mayNeed = (sensor) => regress(sampleOf(sensor, days, shape), "add", [true]) !== undefined;
    const size = Math.max(LEAST_SAMPLE, Math.ceil(data.values.length / days.count / CELLS_A_DAY));
    if (!evenSample(data.sensors, Math.min(MOST_SAMPLE, size)).some(mayNeed)) return undefined;
  }

  const rows = rowsOf(timing.calendar, covariates.length > 0 ? COVARIATE_PARTS : CALENDAR_PARTS);
  const shapeOf = (sensor: number): Pick<Sample, "design" | "columns"> => {
    const design = calendarDesign(timing);
    for (const covariate of covariates)
      addCovariate(design, covariate, covariate.rows[sensor] ?? covariate.rows[0], timing);
    return { design, columns: columnMeans(design, rows) };
  };
  const shared = covariates.every((covariate) => covariate.rows.length === 1) ? shapeOf(0) : undefined;
  const terms = counts.map((_, sensor) => {
    if (!mayNeed(sensor)) return undefined;
    const sample = sampleOf(sensor, rows, shared ?? shapeOf(sensor));
    const isSigned = sensorRow(data, sensor).some((value) => value < 0);
    const links: Link[] = isSigned ? ["add"] : ["add", "multiply"];
    const [best] = links
      .flatMap((link) => regress(sample, link, ROUNDS) ?? [])
      .sort((first, second) => first.error - second.error);
    return best && new Effects(best, sample.design, timing.steps, isSigned ? -Infinity : 0);
  });
  describeTerms(terms, covariates, voice);
  return terms.some(Boolean) ? terms : undefined;
}

/** In the order of the calendar's terms, and then as the covariates were first kept. */
export function namesOf(terms: Terms): string[] {
  const kept = new Set(terms.flatMap((effects) => effects?.names ?? []));
  return [...new Set([...CALENDAR_TERMS, ...kept])].filter((name) => kept.has(name));
}

function describeTerms(terms: Terms, covariates: readonly Covariate[], voice: Voice): void {
  const kept = namesOf(terms);
  const where = (name: string): string => {
    const { length } = terms.filter((effects) => effects?.names.includes(name));
    return length < terms.length ? `${name} (at ${length} of ${terms.length} sensors)` : name;
  };
  if (kept.length > 0)
    voice.note(`Terms kept, as they help on days that were left out: ${kept.map(where).join(", ")}.`);
  const unused = covariates.map(({ name }) => name).filter((name) => !kept.includes(name));
  if (unused.length > 0)
    voice.note(`Covariates unused, as they do not help on days that were left out: ${unused.join(", ")}.`);
}
