// What CSV files, sheets, pandas frames and DataFrames all become before their layout is worked out.

/** Text as typed, or a number where the format stores one. */
export type Cell = string | number;

export interface RowSink {
  /** `line` counts from 1, as editors do. */
  add(cells: readonly Cell[], line: number): void;
  /** Told the share of the file that the rows so far came from, it may refuse a file that is too large. */
  expect?(share: number): void;
}

export interface Column {
  /** From 0. */
  readonly index: number;
  /** Empty where there is none. */
  readonly heading: string;
  /** How many of its cells hold a number, and how many hold text that is neither a number nor a gap. */
  numbers: number;
  words: number;
  /** The first such text. */
  firstWord?: { row: number; text: string };
  /** Its different texts, in columns that may hold labels. */
  texts?: string[];
}

export interface Table {
  /** The file, and the sheet or key, as messages name them. */
  readonly name: string;
  readonly hasHeader: boolean;
  readonly delimiter?: string;
  readonly columns: readonly Column[];
  readonly rows: number;
  /** NaN for a gap or for text. */
  number(row: number, column: Column): number;
  /** A cell's place in its column's `texts`. */
  code(row: number, column: Column): number;
  /** Such as "line 12". */
  place(row: number): string;
  /** The numbers of these columns, one after another, where the table already holds them so. */
  asBlock?(columns: readonly Column[]): Float64Array | undefined;
}

/** What a table's columns hold. */
export interface Parts<Part = Column> {
  /** A row is a step (wide), a sensor (across), a sensor's step (long) or a sensor's day (days). */
  readonly kind: "wide" | "across" | "long" | "days";
  /** False where the steps have mere labels, or none. */
  readonly hasTimes: boolean;
  readonly time: readonly Part[];
  readonly sensor: readonly Part[];
  readonly values: readonly Part[];
  /** Of days: the time of day of each column of values. */
  readonly clocks?: readonly string[];
}

/** A column as labels: its different texts, and each row's place among them. */
export interface Coded {
  readonly texts: readonly string[];
  readonly codes: Int32Array;
}

/** Numbers the different keys in order of appearance. */
export function encode<Key>(count: number, key: (index: number) => Key): { keys: Key[]; codes: Int32Array } {
  const known = new Map<Key, number>();
  const codes = new Int32Array(count);
  for (let index = 0; index < count; index++) {
    const each = key(index);
    let code = known.get(each);
    if (code === undefined) known.set(each, (code = known.size));
    codes[index] = code;
  }
  return { keys: [...known.keys()], codes };
}

export function coded(table: Table, column: Column): Coded {
  if (column.texts) {
    const codes = new Int32Array(table.rows);
    for (let row = 0; row < table.rows; row++) codes[row] = table.code(row, column);
    return { texts: column.texts, codes };
  }
  const { keys, codes } = encode(table.rows, (row) => table.number(row, column));
  return { texts: keys.map((value) => (Number.isNaN(value) ? "" : String(value))), codes };
}

export function labelsOf(table: Table, column: Column): string[] {
  const { texts, codes } = coded(table, column);
  return Array.from(codes, (code) => texts[code]);
}

/** Two columns as one, with a text for each pair that occurs. */
export function joinCoded(
  first: Coded,
  second: Coded,
  join: (first: string, second: string) => string,
): Coded {
  const size = second.texts.length;
  const { keys, codes } = encode(first.codes.length, (row) => first.codes[row] * size + second.codes[row]);
  return {
    texts: keys.map((key) => join(first.texts[Math.floor(key / size)], second.texts[key % size])),
    codes,
  };
}

export function isText({ numbers, words }: Column): boolean {
  return words > numbers;
}
