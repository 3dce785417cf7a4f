import type { TableStore } from "./store";
import type { Column, Table } from "./table";

export interface WideColumn {
  readonly heading: string;
  /** Its place among the labels' columns, if it is one of them. */
  readonly label?: number;
  /** Its place in the block of numbers, if it has one. */
  readonly slot?: number;
}

function tally(column: Column, values: Float64Array): Column {
  let numbers = 0;
  for (let row = 0; row < values.length; row++) {
    if (Number.isFinite(values[row])) numbers++;
    else if (!Number.isNaN(values[row])) {
      column.words++;
      column.firstWord ??= { row, text: String(values[row]) };
    }
  }
  return Object.assign(column, { numbers });
}

/**
 * A wide table from a format that stores columns. Only those that may be labels are read row by row.
 * The numbers lie column after column, as a series has them, so they seldom need a copy.
 */
export function widened(
  labels: TableStore,
  layout: readonly WideColumn[],
  block: Float64Array,
  length: number,
): Table {
  const { name, rows } = labels;
  const isWhole = rows === length;
  const number = (row: number, { index }: Column): number => {
    const { label, slot } = layout[index];
    return label === undefined
      ? block[slot! * length + labels.line(row)]
      : labels.number(row, labels.columns[label]);
  };
  const columns = layout.map(({ heading, label, slot }, index): Column => {
    if (label !== undefined) return { ...labels.columns[label], index };
    const values = block.subarray(slot! * length, (slot! + 1) * length);
    const kept = isWhole ? values : Float64Array.from({ length: rows }, (_, row) => values[labels.line(row)]);
    return tally({ index, heading, numbers: 0, words: 0 }, kept);
  });
  return {
    name,
    hasHeader: true,
    columns,
    rows,
    number,
    code: (row, { index }) => labels.code(row, labels.columns[layout[index].label!]),
    place: (row) => labels.place(row),
    asBlock: (wanted) =>
      isWhole &&
      wanted.length * rows === block.length &&
      wanted.every(({ index }, slot) => layout[index].slot === slot)
        ? block
        : undefined,
  };
}
