// Which of a table's columns name the sensors, and which sensor each row has.
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import { listed, quoted } from "../../../words";
import { columnNames } from "./columns";
import { isTimeRole, roleOf } from "./headings";
import type { RowTimes } from "./row-times";
import { type Coded, coded, type Column, encode, isText, joinCoded, type Table } from "./table";

/** The choice of columns is tried on this many rows. */
const SAMPLE = 200_000;
const MOST_LONG_COLUMNS = 8;

interface Candidate extends Coded {
  readonly column: Column;
}

/** How many of the first rows differ in their codes, as a share. */
export function shareUnique(codes: readonly Int32Array[]): number {
  const rows = Math.min(SAMPLE, codes[0].length);
  return new Set(Array.from({ length: rows }, (_, row) => codes.map((each) => each[row]).join())).size / rows;
}

export function isWhole(table: Table, column: Column): boolean {
  for (let row = 0; row < Math.min(SAMPLE, table.rows); row++)
    if (!Number.isInteger(table.number(row, column))) return false;
  return true;
}

export const mayNameSensors = (column: Column): boolean =>
  roleOf(column.heading) === "sensor" || isText(column);

/** Whether a column could hold the measurements. */
export function mayHoldValues(column: Column): boolean {
  const role = roleOf(column.heading);
  const isIndex = role === "index" && (column.heading !== "" || column.texts !== undefined);
  return (
    !isIndex &&
    !isTimeRole(role) &&
    !["sensor", "calendar", "position"].includes(role ?? "") &&
    (column.numbers > 0 || column.words === 0)
  );
}

function repeating(table: Table, columns: readonly Column[]): Candidate[] {
  return columns
    .map((column) => ({ column, ...coded(table, column) }))
    .filter(({ texts }) => texts.length < table.rows && texts.length <= 0.75 * table.rows + 1);
}

/** The fewest columns that tell the rows of one time apart, such as station and direction. */
function fewestTelling(candidates: Candidate[], times: RowTimes): Candidate[] {
  const rank = ({ column }: Candidate): number => Number(roleOf(column.heading) !== "sensor");
  const ranked = candidates.toSorted((a, b) => rank(a) - rank(b) || a.texts.length - b.texts.length);
  const chosen: Candidate[] = [];
  for (let share = times.count / times.codes.length; share < 0.9;) {
    const shares = ranked.map((each) => shareUnique([times, ...chosen, each].map(({ codes }) => codes)));
    const best = Math.max(...shares);
    if (best < 1.1 * share) break;
    chosen.push(ranked[shares.findIndex((each) => each >= 0.98 * best)]);
    share = best;
  }
  return chosen;
}

/** Under any heading, sensor ids are whole numbers that come back at every time. */
export function numericIds(table: Table, others: readonly Column[], times: RowTimes): Candidate[] {
  if (others.length > MOST_LONG_COLUMNS) return [];
  const whole = others.filter((column) => isWhole(table, column));
  const ids = repeating(table, whole).filter(
    ({ texts, codes }) =>
      texts.length * times.count <= 3 * table.rows && shareUnique([times.codes, codes]) > 0.95,
  );
  return ids.length === 1 ? ids : [];
}

/** The columns that name each row's sensor. None where the table is wide. */
export function findSensorColumns(table: Table, others: readonly Column[], times: RowTimes): Column[] {
  const namesSensors = ({ column, texts, codes }: Candidate): boolean => {
    const values = others.filter(mayHoldValues).length;
    // A lone sensor's name heads its one column of values, but not several.
    if (texts.length === 1) return values === 1 || (values === 0 && isText(column));
    // Under a heading such as "road", numbers are ids only if they tell the rows of a time apart.
    const firsts = new Int32Array(times.count).fill(-1);
    codes.forEach((code, row) => (firsts[times.codes[row]] = code));
    const apart = codes.reduce((count, code, row) => count + Number(firsts[times.codes[row]] !== code), 0);
    return isText(column) || apart >= times.count / 10;
  };
  const titled = others.filter(({ heading }) => roleOf(heading) === "sensor");
  const headed = repeating(table, titled).filter(namesSensors);
  let found = headed.slice(0, 1);
  if (table.rows >= 1.5 * times.count) {
    const candidates = repeating(table, others.filter(mayNameSensors));
    const telling =
      candidates.length === 1 && headed.length === 1 ? headed : fewestTelling(candidates, times);
    found =
      [telling, found].find(({ length }) => length > 0) ??
      (others.length > 1 ? numericIds(table, others, times) : []);
  }
  return found.map(({ column }) => column).sort((a, b) => a.index - b.index);
}

/** Digits compare as numbers, and nothing depends on the machine's locale. */
function byName(names: readonly string[]): number[] {
  const keys = names.map((name) => name.replace(/\d+/g, (digits) => digits.padStart(20, "0")) + "\0" + name);
  return names.map((_, index) => index).sort((a, b) => (keys[a] < keys[b] ? -1 : 1));
}

/** Names that look the same are the same, whatever kind of space or accent they were typed with. */
function mergeAlike({ texts, codes }: Coded): Coded {
  const alike = encode(texts.length, (code) =>
    texts[code]
      .normalize()
      .replace(/\s/g, " ")
      .replace(/[\u200b\ufeff]/g, ""),
  );
  const firsts: string[] = [];
  texts.forEach((text, code) => (firsts[alike.codes[code]] ??= text));
  return { texts: firsts, codes: codes.map((code) => alike.codes[code]) };
}

/** "NORTH" and "North." are slips for "North", unless two of them have a row at the same time. */
function mergeSlips({ texts, codes }: Coded, times: RowTimes, { name, warnings }: ReadContext): Coded {
  const groups = encode(texts.length, (code) =>
    texts[code].normalize("NFKC").toLowerCase().replace(/\.$/, ""),
  );
  if (groups.keys.length === texts.length) return { texts, codes };
  const rows = new Int32Array(texts.length);
  for (const code of codes) rows[code]++;
  const commonest: number[] = [];
  groups.codes.forEach((group, code) => {
    if (!(rows[commonest[group]] >= rows[code])) commonest[group] = code;
  });
  const usual = (code: number): number => commonest[groups.codes[code]];

  const spellingAt = new Map<number, number>();
  const distinct = new Set<number>();
  const slot = (code: number, row: number): number => usual(code) * times.count + times.codes[row];
  codes.forEach((code, row) => code !== usual(code) && spellingAt.set(slot(code, row), code));
  codes.forEach(
    (code, row) => (spellingAt.get(slot(code, row)) ?? code) !== code && distinct.add(usual(code)),
  );

  const kept = encode(texts.length, (code) => (distinct.has(usual(code)) ? code : usual(code)));
  const slips = texts.flatMap((text, code) =>
    kept.keys[kept.codes[code]] === code ? [] : `${quoted(text)} as ${quoted(texts[usual(code)])}`,
  );
  if (slips.length > 0)
    warnings.push(
      `${name} has spellings of one name that never share a time, so it is read with ${listed(slips)}`,
    );
  return { texts: kept.keys.map((code) => texts[code]), codes: codes.map((code) => kept.codes[code]) };
}

/** Each row's sensor. Sensors are sorted by name, so that the order of the rows changes nothing. */
export function sensorsIn(
  table: Table,
  columns: readonly Column[],
  times: RowTimes,
  context: ReadContext,
): Coded {
  const typed = columns
    .map((column) => {
      const labels = coded(table, column);
      const row = labels.codes.indexOf(labels.texts.indexOf(""));
      if (row < 0) return mergeAlike(labels);
      throw new InputError(
        `${table.name}, ${table.place(row)} has no sensor in ${columnNames([column])}; fill it in, or delete the row`,
      );
    })
    .reduce((first, second) => joinCoded(first, second, (a, b) => `${a} / ${b}`));
  const { texts, codes } = mergeSlips(typed, times, context);
  const order = byName(texts);
  const places: number[] = [];
  order.forEach((code, place) => (places[code] = place));
  return { texts: order.map((code) => texts[code]), codes: codes.map((code) => places[code]) };
}
