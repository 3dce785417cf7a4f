// Rows that sum up other rows.
import { kindOf, textOf } from "./head";
import { looseNumber } from "./numbers";
import type { Cell, Table } from "./table";

const TOTAL = /^((grand |sub-?)?totals?|sum|summe|gesamt|合计|总计)\s*:?$/i;
/** Where a time should stand, a looser wording is safe. */
const SUMMARY = /total|totaal|^sum|gesamt|^(average|avg|mean|median|min|max|mittel|all\b)|[合总小]计|平均/i;

export const isTotalLabel = (text: string): boolean => TOTAL.test(text);

/** Whether most of a row's numbers are the sums of the table's rows from `first` on. */
function sumsRows(cells: readonly Cell[], table: Table, first: number): boolean {
  const verdicts = table.columns.flatMap((column) => {
    const stated = looseNumber(textOf(cells[column.index]));
    if (column.texts || Number.isNaN(stated)) return [];
    let sum = 0;
    for (let row = first; row < table.rows; row++) sum += table.number(row, column) || 0;
    return [Math.abs(sum - stated) <= 1e-3 * Math.abs(sum)];
  });
  return table.rows - first > 1 && verdicts.filter(Boolean).length > verdicts.length / 2;
}

/** A row that lacks its time, and says that it is a total or adds up to one. `since` follows the last such row. */
export function isTotalsRow(
  cells: readonly Cell[],
  timeColumns: readonly number[],
  table: Table,
  since: number,
): boolean {
  const isUntimed = (column: number): boolean =>
    !/^\d/.test(textOf(cells[column])) &&
    (textOf(cells[column]) === "" || SUMMARY.test(textOf(cells[column])));
  if (!timeColumns.some(isUntimed)) return false;
  if (!cells.some((cell) => kindOf(cell) === "number")) return false;
  if (cells.some((cell, column) => (timeColumns.includes(column) ? SUMMARY : TOTAL).test(textOf(cell))))
    return true;
  return sumsRows(cells, table, since) || (since > 0 && sumsRows(cells, table, 0));
}
