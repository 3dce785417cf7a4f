// Covariates as users give them, and as the regression takes them: one number for each step.
import { InputError } from "../../errors";
import { DAY, HOUR, MONTH, usualInterval } from "../../series/duration";
import { finderOf, numbersFrom } from "../../series/names";
import { areDates, countBelow, matcherOn, type Timeline } from "../../series/timeline";
import { straightLine } from "../../series/straight-line";
import type { Diagnostics } from "../diagnostics";
import { CALENDAR_TERMS } from "./design";
import { sortedDistinct } from "../../series/order";
import { timeAt } from "../../series/grid";
import { commonest, mean } from "../../series/averages";
import { memoized } from "../../memoized";
import type { NamesAndTimes } from "../../series/recording";

type Value = number | string | boolean | null | undefined;
type Columns = Readonly<Record<string, ArrayLike<Value>>>;

/** What `readCovariates` gives. A column that holds the sensors' names makes the others by sensor. */
export interface CovariateTable {
  readonly columns: Columns;
  /** Of the one covariate in a table with a column for each sensor. */
  readonly name?: string;
  /** By row: milliseconds since 1970 as the time is written, and by how many that is ahead of UTC. Without times, a row is a step. */
  readonly times?: ArrayLike<number>;
  readonly offsets?: ArrayLike<number>;
  /** The zone of times with no offset, where it is known. */
  readonly writtenIn?: string;
  /** Warnings from reading it. */
  readonly warnings?: readonly string[];
}

/** A table, or columns with a value for each step. NaN or null is a gap. */
export type Covariates = CovariateTable | Columns;

export interface Covariate {
  name: string;
  /** One for all sensors, or one for each; by step, with NaN in gaps. A word is its place in `words`. */
  rows: Float64Array[];
  words?: string[];
  /** Names a step in a message. */
  label(step: number): string;
}

/** The steps that covariates are wanted for. */
export interface Steps extends Pick<NamesAndTimes, "sensorNames" | "timeLabels"> {
  count: number;
  sensors: number;
  timeline?: Timeline;
  /** The number of the first, where there are no times. */
  first?: number;
}

/** Effects have these names already. */
const TAKEN = [...CALENDAR_TERMS, "holidays", "time", "sensor", ""];

/** The longest gap that is bridged, in time and where steps are long in steps. */
const [SHORT_GAP, SHORT_GAP_STEPS] = [3 * HOUR, 1];

const isGap = (value: Value): boolean => (value ?? "") === "" || Number.isNaN(value);

export function tableOf(given: Covariates): CovariateTable {
  const isColumn = (column: unknown): boolean => Array.isArray(column) || ArrayBuffer.isView(column);
  const isTable = typeof given?.columns === "object" && !isColumn(given.columns);
  const table = (isTable ? given : { columns: given }) as CovariateTable;
  const columns = typeof given === "object" ? Object.values(table.columns ?? {}) : [];
  if (columns.length === 0 || !columns.every(isColumn))
    throw new InputError(
      "`covariates` must be what `await readCovariates(file)` gives, or columns by step, as in { rain: [0, 2.5, 0] }",
    );
  const rows = (table.times ?? columns[0]).length;
  const odd = Object.entries(table.columns).find(([, column]) => column.length !== rows);
  if (odd) throw new InputError(`the covariate "${odd[0]}" has ${odd[1].length} values; give all ${rows}`);
  return table;
}

export function areTiedToUtc(given?: Covariates): boolean {
  const { times, offsets, writtenIn } = given === undefined ? ({} as CovariateTable) : tableOf(given);
  return times !== undefined && (offsets ?? writtenIn) !== undefined && !areDates(times);
}

type Span = [first: number, end: number];

/** The result gives, for some of the table's rows, the steps that each tells of. */
function spanFinder(table: CovariateTable, steps: Steps, { warn }: Diagnostics): (rows: number[]) => Span[] {
  const { count, timeline } = steps;
  const { times, offsets, writtenIn } = table;
  if (!times) return (rows) => rows.map((_, step) => [step, Math.min(step + 1, count)]);
  if (!timeline)
    throw new InputError("`covariates` have times, and the data has none; give it `start` and `interval`");
  const [match, isDate] = [matcherOn(timeline, { name: "`covariates`", writtenIn, warn }), areDates(times)];
  const [starts, interval] = [timeline.times, usualInterval(timeline.times)];
  return (rows) => {
    const pause = usualInterval(sortedDistinct(rows.map((row) => times[row] - (offsets?.[row] ?? 0))));
    const months = pause < 28 * DAY ? 0 : Math.round(pause / MONTH);
    return rows.map((row) => {
      const own = (time: number): number => match({ time, offset: offsets?.[row] }, isDate);
      if (pause > 1.5 * interval) {
        const end = timeAt({ origin: times[row], interval: pause, months }, 1);
        return [countBelow(starts, own(times[row])), countBelow(starts, own(end))];
      }
      const step = countBelow(starts, own(times[row]), true) - 1;
      return own(times[row]) < starts[step] + interval ? [step, step + 1] : [0, 0];
    });
  };
}

/** By step: the mean of the numbers that tell of it, or the commonest of the words. */
function gather(values: number[], spans: Span[], isWords: boolean, steps: number): Float64Array {
  const told = Array.from({ length: steps }, (): number[] => []);
  spans.forEach(([first, end], row) => {
    for (let step = first; step < end && !Number.isNaN(values[row]); step++) told[step].push(values[row]);
  });
  return Float64Array.from(told, (some) => (isWords ? (commonest(some).value ?? NaN) : mean(some)));
}

/** The rows of each sensor, where a column names the sensors. */
function rowsBySensor(
  { columns, times }: CovariateTable,
  { sensors, sensorNames }: Steps,
): { heading: string; rows: number[][] } | undefined {
  const find = finderOf(sensorNames ?? numbersFrom(0, sensors));
  const isHeaded = (heading: string): boolean =>
    /^(sensor|station|site|detector|id)([ _]?(id|name))?$/i.test(heading);
  for (const heading of Object.keys(columns).sort((first, second) => +isHeaded(second) - +isHeaded(first))) {
    const keys = Array.from(columns[heading], String);
    const found = new Map([...new Set(keys)].map((key) => [key, find(key)]));
    // Numbers and words, such as the wind's directions, may equal the sensors' by chance. So they must tell apart the rows of one time.
    const tellsApart = (): boolean => {
      if (found.size >= keys.length / 4) return false;
      const isEven = Math.round(commonest(keys).share * keys.length) * found.size === keys.length;
      if (!times) return isEven && !!sensorNames && found.size > 1;
      const pairs = new Set(keys.map((key, row) => `${times[row]} ${key}`));
      return new Set(Array.from(times)).size < keys.length / 1.5 && pairs.size > 0.9 * keys.length;
    };
    if ([...found.values()].every((sensor) => sensor === undefined)) {
      if (isHeaded(heading) && found.size > 1)
        throw new InputError(`the column "${heading}" of \`covariates\` names none of the data's sensors`);
    } else if (isHeaded(heading) || tellsApart()) {
      const rows = Array.from({ length: sensors }, (): number[] => []);
      keys.forEach((key, row) => rows[found.get(key) ?? -1]?.push(row));
      return { heading, rows };
    }
  }
  return undefined;
}

function bridge(row: Float64Array, isWords: boolean, longest: number): Float64Array {
  const [line, bridged] = [straightLine(row), row.slice()];
  for (let step = 0, last = -1; step < row.length; step++) {
    if (Number.isNaN(row[step])) continue;
    for (let gap = last + 1; gap < step && last >= 0 && step - last - 1 <= longest; gap++)
      bridged[gap] = isWords ? row[last] : line[gap];
    last = step;
  }
  return bridged;
}

/** A word is coded as its place among the different ones. */
function coding(columns: ArrayLike<Value>[]): { words?: string[]; numberOf(cell: Value): number } {
  const cells = columns.flatMap((column) => Array.from(column)).filter((cell) => !isGap(cell));
  if (!cells.some((cell) => typeof cell === "string"))
    return { numberOf: (cell) => (!isGap(cell) && Number.isFinite(Number(cell)) ? Number(cell) : NaN) };
  const wordOf = memoized((cell: Value) =>
    `${cell}`.normalize("NFKC").trim().toLowerCase().replace(/\.$/, ""),
  );
  const codes = new Map([...new Set(cells.map(wordOf))].map((word, code) => [word, code]));
  return { words: [...codes.keys()], numberOf: (cell) => (isGap(cell) ? NaN : codes.get(wordOf(cell))!) };
}

function stepLabel({ timeline, timeLabels, first = 0 }: Steps, step: number): string {
  if (!timeline) return `step ${first + step}`;
  const time = new Date(timeline.written[step]).toISOString();
  return timeLabels?.[step] ?? time.replace(/T(.*?)(:00)?\.000Z/, " $1");
}

const gapsIn = (rows: Float64Array[]): number[] =>
  [...(rows[0]?.keys() ?? [])].filter((step) => rows.some((row) => Number.isNaN(row[step])));

/** Puts each column on the data's steps. Those from `known` on are to be forecast, and must be covered. */
export function alignCovariates(
  given: Covariates | undefined,
  steps: Steps,
  diagnostics: Diagnostics,
  known = steps.count,
): Covariate[] {
  if (given === undefined) return [];
  const table = tableOf(given);
  table.warnings?.forEach((warning) => diagnostics.warn(warning));
  const { count, sensors, sensorNames = [], timeline } = steps;
  const label = (step: number): string => stepLabel(steps, step);
  const long = rowsBySensor(table, steps);
  const headings = Object.keys(table.columns).filter((heading) => heading !== long?.heading);
  const groups = long?.rows ?? [[...Array.from(table.columns[headings[0]]).keys()]];
  const spans = groups.map(spanFinder(table, steps, diagnostics));
  // A table with a column for each sensor holds one covariate.
  const own = sensorNames.map(finderOf(headings)).map((column = -1) => headings[column]);
  const wide = new Set(!long && sensors > 1 && own.every(Boolean) ? own : []);
  const sources = headings.filter((name) => !wide.has(name)).map((name) => ({ name, columns: [name] }));
  if (wide.size > 0) sources.unshift({ name: table.name ?? "covariate", columns: own });
  const longest = Math.max(SHORT_GAP_STEPS, timeline ? SHORT_GAP / usualInterval(timeline.times) : 0);
  const holes = new Map<string, string[]>();
  const covariates = sources.map((source) => {
    const name = TAKEN.includes(source.name) ? `${source.name} (covariate)`.trim() : source.name;
    const columns = source.columns.map((heading) => table.columns[heading]);
    const { words, numberOf } = coding(columns);
    const gathered = columns.flatMap((column) =>
      groups
        .map((rows) => rows.map((row) => numberOf(column[row])))
        .map((values, group) => gather(values, spans[group], !!words, count)),
    );
    const rows = gathered.map((row) => bridge(row, !!words, longest));
    // A sensor that has none of it needs none ahead.
    const inUse = rows.filter((row) => !row.every(Number.isNaN));
    if (inUse.length === 0 && sources.length === 1)
      throw new InputError(`\`covariates\` have no value from ${label(0)} to ${label(count - 1)}`);
    const ahead = gapsIn(inUse).find((step) => step >= known);
    if (ahead !== undefined)
      throw new InputError(
        `\`covariates\` lack "${name}" at ${label(ahead)}; a forecast needs them for every step ahead, so add rows or shorten \`horizon\``,
      );
    const [gaps, open] = [gapsIn(gathered), gapsIn(rows)];
    if (gaps.length > 0) {
      const bridged = `short gaps are bridged${open.length > 0 ? `, and at the other ${open.length} steps it has no effect` : ""}`;
      const hole = `at ${gaps.length} of the steps, first at ${label(gaps[0])}; ${bridged}`;
      holes.set(hole, [...(holes.get(hole) ?? []), JSON.stringify(name)]);
    }
    return { name, rows, words, label };
  });
  for (const [hole, names] of holes) {
    const subject = names.length > 1 ? "each of the covariates" : "the covariate";
    diagnostics.warn(`${subject} ${names.join(", ")} has a gap ${hole}`);
  }
  return covariates;
}
