// Which of a table's columns name the sensors, and which sensor each row has.
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import { listed, quoted } from "../../../words";
import { columnNames } from "./columns";
import type { RowTimes } from "./row-times";
import { type Coded, encode, joinCoded, recode } from "./coded";
import type { Table } from "./table";
import { type Column, SAMPLE } from "./column";

const MOST_LONG_COLUMNS = 8;

/** How many of the first rows differ in their codes, as a share. */
export function shareUnique(columns: readonly Coded[]): number {
  const samples = columns.map(({ texts, codes }): Coded => ({ texts, codes: codes.subarray(0, SAMPLE) }));
  const { texts, codes } = samples.reduce((first, second) => joinCoded(first, second));
  return texts.length / codes.length;
}

const repeating = (columns: readonly Column[]): Column[] =>
  columns.filter(({ distinct, rows }) => distinct < rows && distinct <= 0.75 * rows + 1);

/** The fewest columns that tell the rows of one time apart, such as station and direction. */
function fewestTelling(candidates: Column[], times: RowTimes): Column[] {
  const rank = ({ role }: Column): number => Number(role !== "sensor");
  const ranked = candidates.toSorted((a, b) => rank(a) - rank(b) || a.distinct - b.distinct);
  const chosen: Column[] = [];
  for (let share = times.count / times.codes.length; share < 0.9;) {
    const shares = ranked.map((each) =>
      shareUnique([times, ...chosen.map(({ coded }) => coded), each.coded]),
    );
    const best = Math.max(...shares);
    if (best < 1.1 * share) break;
    chosen.push(ranked[shares.findIndex((each) => each >= 0.98 * best)]);
    share = best;
  }
  return chosen;
}

/** Under any heading, sensor ids are whole numbers that come back at every time. */
export function numericIds(others: readonly Column[], times: RowTimes): Column[] {
  if (others.length > MOST_LONG_COLUMNS) return [];
  const ids = repeating(others.filter(({ isWhole }) => isWhole)).filter(
    (column) => column.distinct * times.count <= 3 * column.rows && shareUnique([times, column.coded]) > 0.95,
  );
  return ids.length === 1 ? ids : [];
}

/** The columns that name each row's sensor. None where the table is wide. */
export function findSensorColumns(others: readonly Column[], times: RowTimes): Column[] {
  const namesSensors = ({ distinct, isText, coded: { codes } }: Column): boolean => {
    const values = others.filter(({ mayHoldValues }) => mayHoldValues).length;
    // A lone sensor's name heads its one column of values, but not several.
    if (distinct === 1) return values === 1 || (values === 0 && isText);
    if (isText) return true;
    // Under a heading such as "road", numbers are ids only if they tell the rows of a time apart.
    const firsts = new Int32Array(times.count).fill(-1);
    codes.forEach((code, row) => (firsts[times.codes[row]] = code));
    return codes.filter((code, row) => firsts[times.codes[row]] !== code).length >= times.count / 10;
  };
  const headed = repeating(others.filter(({ role }) => role === "sensor")).filter(namesSensors);
  if (times.codes.length < 1.5 * times.count) return headed.slice(0, 1);
  const candidates = repeating(others.filter(({ mayNameSensors }) => mayNameSensors));
  const telling = candidates.length === 1 && headed.length === 1 ? headed : fewestTelling(candidates, times);
  if (telling.length > 0) return telling.sort((a, b) => a.index - b.index);
  return headed.length > 0 || others.length < 2 ? headed.slice(0, 1) : numericIds(others, times);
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
  return { texts: firsts, codes: recode(codes, alike.codes) };
}

/** "NORTH" and "North." are misspellings of "North", unless two of them have a row at the same time. */
function mergeSpellings({ texts, codes }: Coded, times: RowTimes, { name, warnings }: ReadContext): Coded {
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
  const merged = texts.flatMap((text, code) =>
    kept.keys[kept.codes[code]] === code ? [] : `${quoted(text)} as ${quoted(texts[usual(code)])}`,
  );
  if (merged.length > 0)
    warnings.push(
      `${name} has spellings of one name that never share a time, so it is read with ${listed(merged)}`,
    );
  return { texts: kept.keys.map((code) => texts[code]), codes: recode(codes, kept.codes) };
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
      const labels = column.coded;
      const row = labels.codes.indexOf(labels.texts.indexOf(""));
      if (row < 0) return mergeAlike(labels);
      throw new InputError(
        `${table.name}, ${table.place(row)} has no sensor in ${columnNames([column])}; fill it in, or delete the row`,
      );
    })
    .reduce((first, second) => joinCoded(first, second, (a, b) => `${a} / ${b}`));
  const { texts, codes } = mergeSpellings(typed, times, context);
  const order = byName(texts);
  const places: number[] = [];
  order.forEach((code, place) => (places[code] = place));
  return { texts: order.map((code) => texts[code]), codes: recode(codes, places) };
}
