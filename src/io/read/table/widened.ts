import type { TableStore } from "./store";
import { Column } from "./column";
import type { Table } from "./table";

export interface WideColumn {
  readonly heading: string;
  /** Its place among the labels' columns, if it is one of them. */
  readonly label?: number;
  /** Its place in the block of numbers, if it has one. */
  readonly slot?: number;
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
  const columns = layout.map(({ heading, label, slot }, index): Column => {
    if (label !== undefined) return Object.assign(labels.columns[label], { index });
    const values = block.subarray(slot! * length, (slot! + 1) * length);
    const kept = isWhole ? values : Float64Array.from({ length: rows }, (_, row) => values[labels.line(row)]);
    const column = new Column(index, heading, (row) => kept[row]);
    for (let row = 0; row < rows; row++) {
      if (Math.abs(kept[row]) === Infinity) column.countWord(String(kept[row]));
      else column.countNumber(kept[row]);
    }
    return column;
  });
  return {
    name,
    hasHeader: true,
    columns,
    rows,
    place: (row) => labels.place(row),
    asBlock: (wanted) =>
      isWhole &&
      wanted.length * rows === block.length &&
      wanted.every(({ index }, slot) => layout[index].slot === slot)
        ? block
        : undefined,
  };
}
