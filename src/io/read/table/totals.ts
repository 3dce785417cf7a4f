// Rows that sum up other rows.
import type { Content } from "../../../series/recording";
import { sensorRow } from "../../../series/series";
import type { ReadContext } from "../options";
import { kindOf, textOf } from "./head";
import { looseNumber } from "./numbers";
import type { Cell, Table } from "./table";

const TOTAL = /^((grand |sub-?)?totals?|sum|summe|gesamt|合计|总计|합계)\s*:?$/i;
/** Where a time should stand, a looser wording is safe. */
const SUMMARY =
  /total|totaal|^sum|gesamt|^(average|avg|mean|median|min|max|mittel|all\b|count|std)|[合总小]计|平均/i;

/** Over fewer steps, the last may be the sum of the others by chance. */
const FEWEST_STEPS = 12;

export const isTotalLabel = (text: string): boolean => TOTAL.test(text);

/** Whether most of a row's numbers are the sums of the table's rows from `first` on. */
function sumsRows(cells: readonly Cell[], table: Table, first: number): boolean {
  const verdicts = table.columns.flatMap((column) => {
    const stated = looseNumber(textOf(cells[column.index]));
    if (column.typed || Number.isNaN(stated)) return [];
    let sum = 0;
    for (let row = first; row < table.rows; row++) sum += column.at(row) || 0;
    return [Math.abs(sum - stated) <= 1e-3 * Math.abs(sum)];
  });
  return table.rows - first > 1 && verdicts.filter(Boolean).length > verdicts.length / 2;
}

/** A row that lacks its time, or else its name, and says that it is a total or adds up to one. `since` follows the last such row. */
export function isTotalsRow(
  cells: readonly Cell[],
  { timeColumns, nameColumn }: { timeColumns: readonly number[]; nameColumn: number },
  table: Table,
  since: number,
): boolean {
  const isUntimed = (column: number): boolean =>
    !/\d/.test(textOf(cells[column])) || SUMMARY.test(textOf(cells[column]));
  const isUnnamed = nameColumn >= 0 && textOf(cells[nameColumn]) === "";
  if (!(timeColumns.length > 0 ? timeColumns.some(isUntimed) : isUnnamed)) return false;
  if (!cells.some((cell) => kindOf(cell) === "number")) return false;
  if (cells.some((cell, column) => (timeColumns.includes(column) ? SUMMARY : TOTAL).test(textOf(cell))))
    return true;
  return sumsRows(cells, table, since) || (since > 0 && sumsRows(cells, table, 0));
}

/** In a table with no labels, totals show only as a last step that is exactly the sum of the others. */
export function withoutTotalsStep(content: Content, { notes }: ReadContext): Content {
  const { series, timeLabels } = content;
  const steps = series.steps - 1;
  if (timeLabels || steps < FEWEST_STEPS) return content;
  const rows = Array.from({ length: series.sensors }, (_, sensor) => sensorRow(series, sensor));
  const addsUp = (row: Float64Array): boolean => {
    const sum = row.subarray(0, steps).reduce((total, value) => total + (value || 0), 0);
    return Math.abs(sum - row[steps]) <= 1e-9 * Math.abs(sum);
  };
  const isAboveAll = (row: Float64Array): boolean =>
    row.every((value, step) => step === steps || !(value >= row[steps]));
  if (!rows.every(addsUp) || !rows.some(isAboveAll)) return content;
  notes.push("Left out, as totals: the last step, which is the sum of the others.");
  const values = new Float64Array(series.sensors * steps);
  rows.forEach((row, sensor) => values.set(row.subarray(0, steps), sensor * steps));
  return { ...content, series: { ...series, steps, values } };
}
