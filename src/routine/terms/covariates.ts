// Covariates as users give them, and as the regression takes them: one number for each step.
import { InputError } from "../../errors";
import { DAY, usualInterval } from "../../series/duration";
import { finderOf, numbersFrom } from "../../series/names";
import { areDates, countBelow, matcherOn, type Timeline } from "../../series/timeline";
import { straightLine } from "../../series/straight-line";
import type { Voice } from "../voice";
import { CALENDAR_TERMS } from "./design";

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
  /** Doubts from reading it. */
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
export interface Steps {
  count: number;
  sensors: number;
  sensorNames?: readonly string[];
  timeLabels?: readonly string[];
  timeline?: Timeline;
  /** The number of the first, where there are no times. */
  first?: number;
}

/** Effects have these names already. */
const TAKEN = [...CALENDAR_TERMS, "holidays", "time", "sensor", ""];

/** The longest gap that is bridged, in time and where steps are long in steps. */
const [SHORT_GAP, SHORT_GAP_STEPS] = [3 * 3_600_000, 1];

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

type Match = (row: number, later?: number) => number;

/** For each of the table's rows among `rows`: the first step that it tells of, and the one after its last. */
function spansOf(
  { times, offsets }: CovariateTable,
  rows: number[],
  { count, timeline }: Steps,
  match?: Match,
): [number, number][] {
  if (!times || !match) return rows.map((_, step) => [step, Math.min(step + 1, count)]);
  const instants = new Set(rows.map((row) => times[row] - (offsets?.[row] ?? 0)));
  const pause = usualInterval([...instants].sort((first, second) => first - second));
  const starts = timeline!.times;
  const interval = usualInterval(starts);
  return rows.map((row) => {
    const time = match(row);
    if (pause > 1.5 * interval) {
      const [date, months] = [new Date(times[row]), pause < 28 * DAY ? 0 : Math.round(pause / (30.4 * DAY))];
      const isMonthly = months > 0 && date.getUTCDate() === 1;
      const length = isMonthly ? date.setUTCMonth(date.getUTCMonth() + months) - times[row] : pause;
      return [countBelow(starts, time), countBelow(starts, match(row, length))];
    }
    const step = countBelow(starts, time, true) - 1;
    return time < starts[step] + interval ? [step, step + 1] : [0, 0];
  });
}

/** The result gives the time of a row, or so much later, on the data's own clock. */
function matchOf(
  { times, offsets, writtenIn }: CovariateTable,
  { timeline }: Steps,
  { warn }: Voice,
): Match | undefined {
  if (!times) return undefined;
  if (!timeline)
    throw new InputError("`covariates` have times, and the data has none; give it `start` and `interval`");
  const [match, isDate] = [matcherOn(timeline, { name: "`covariates`", writtenIn, warn }), areDates(times)];
  return (row, later = 0) => match({ time: times[row] + later, offset: offsets?.[row] }, isDate);
}

/** By step: the mean of the numbers that tell of it, or the commonest of the words. Short gaps are bridged. */
function gather(values: number[], spans: [number, number][], isWords: boolean, steps: Steps): Float64Array {
  const told = Array.from({ length: steps.count }, (): number[] => []);
  spans.forEach(([first, end], row) => {
    for (let step = first; step < end && !Number.isNaN(values[row]); step++) told[step].push(values[row]);
  });
  return Float64Array.from(told, (some) => {
    if (!isWords) return some.reduce((sum, value) => sum + value, 0) / some.length;
    const counts = new Map<number, number>();
    for (const code of some) counts.set(code, (counts.get(code) ?? 0) + 1);
    return [...counts].sort((first, second) => second[1] - first[1])[0]?.[0] ?? NaN;
  });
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
    const tellsApart = (): boolean =>
      found.size < keys.length / 4 &&
      (times
        ? new Set(Array.from(times)).size < keys.length / 1.5 &&
          new Set(keys.map((key, row) => `${times[row]} ${key}`)).size > 0.9 * keys.length
        : new Set(Array.from(found.keys(), (key) => keys.filter((each) => each === key).length)).size === 1 &&
          sensorNames !== undefined &&
          found.size > 1);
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

/** Puts each column on the data's steps. Those from `known` on are to be forecast, and must be covered. */
export function alignCovariates(
  given: Covariates | undefined,
  steps: Steps,
  voice: Voice,
  known = steps.count,
): Covariate[] {
  if (given === undefined) return [];
  const table = tableOf(given);
  table.warnings?.forEach((warning) => voice.warn(warning));
  const { sensors, sensorNames, timeLabels, timeline, first = 0 } = steps;
  const label = (step: number): string =>
    timeline
      ? (timeLabels?.[step] ??
        new Date(timeline.written[step])
          .toISOString()
          .replace("T", " ")
          .replace(/(:00)?\.000Z$/, ""))
      : `step ${first + step}`;
  const long = rowsBySensor(table, steps);
  const headings = Object.keys(table.columns).filter((heading) => heading !== long?.heading);
  const groups = long?.rows ?? [[...Array.from(table.columns[headings[0]]).keys()]];
  const match = matchOf(table, steps, voice);
  const spans = groups.map((rows) => spansOf(table, rows, steps, match));
  // A table with a column for each sensor holds one covariate.
  const findHeading = finderOf(headings);
  const own = (sensorNames ?? []).map((name) => headings[findHeading(name) ?? -1]);
  const isWide = !long && sensors > 1 && own.length > 0 && own.every(Boolean);
  const sources = [
    ...(isWide ? [{ name: table.name ?? "covariate", columns: own }] : []),
    ...headings.flatMap((name) => (isWide && own.includes(name) ? [] : { name, columns: [name] })),
  ];
  const longest = Math.max(SHORT_GAP_STEPS, timeline ? SHORT_GAP / usualInterval(timeline.times) : 0);
  const holes = new Map<string, string[]>();
  const covariates = sources.map(({ name: heading, columns }) => {
    const name = TAKEN.includes(heading) ? `${heading} (covariate)`.trim() : heading;
    const cells = columns.map((each) => Array.from(table.columns[each]));
    const isWords = cells.some((column) => column.some((value) => typeof value === "string" && value !== ""));
    const wordOf = (cell: Value): string =>
      `${cell}`.normalize("NFKC").trim().toLowerCase().replace(/\.$/, "");
    const words = isWords
      ? [...new Set(cells.flat().flatMap((cell) => (isGap(cell) ? [] : wordOf(cell))))]
      : undefined;
    const codes = new Map(words?.map((word, code) => [word, code]));
    const numberOf = (cell: Value): number =>
      isGap(cell) || cell === Infinity || cell === -Infinity
        ? NaN
        : (codes.get(wordOf(cell)) ?? Number(cell));
    const gathered = cells.flatMap((column) =>
      groups.map((rows, group) =>
        gather(
          rows.map((row) => numberOf(column[row])),
          spans[group],
          isWords,
          steps,
        ),
      ),
    );
    const rows = gathered.map((row) => bridge(row, isWords, longest));
    const gapsIn = (some: Float64Array[], from = 0): number[] =>
      [...some[0].keys()].filter((step) => step >= from && some.some((row) => Number.isNaN(row[step])));
    const [gaps, open] = [gapsIn(gathered), gapsIn(rows)];
    // A sensor that has none of it needs none ahead.
    const inUse = rows.filter((row) => !row.every(Number.isNaN));
    if (inUse.length === 0 && sources.length === 1)
      throw new InputError(`\`covariates\` have no value from ${label(0)} to ${label(steps.count - 1)}`);
    const [ahead] = inUse.length > 0 ? gapsIn(inUse, known) : [];
    if (ahead !== undefined)
      throw new InputError(
        `\`covariates\` lack "${name}" at ${label(ahead)}; a forecast needs them for every step ahead, so add rows or shorten \`horizon\``,
      );
    if (gaps.length > 0) {
      const bridged = `short gaps are bridged${open.length > 0 ? `, and at the other ${open.length} steps it has no effect` : ""}`;
      const hole = `at ${gaps.length} of the steps, first at ${label(gaps[0])}; ${bridged}`;
      holes.set(hole, [...(holes.get(hole) ?? []), JSON.stringify(name)]);
    }
    return { name, rows, words, label };
  });
  for (const [hole, names] of holes)
    voice.warn(
      `${names.length > 1 ? "each of the covariates" : "the covariate"} ${names.join(", ")} has a gap ${hole}`,
    );
  return covariates;
}
