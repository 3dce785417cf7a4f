import { InputError } from "../errors";
import { Cells } from "./cells";
import { parseDecimal } from "./decimal";
import { forEachLine } from "./lines";

export interface Table {
  readonly rows: number;
  readonly columns: number;
  readonly cells: Cells;
  readonly warnings: string[];
}

/**
 * Reads a bare numeric CSV; an empty cell or NaN is a gap. Messages count lines and columns from 1, as editors do.
 *
 * In a one-column file an empty line is an empty cell, and dropping it would shift every later step.
 * In a wider file it is no row: it may come before or after the data, but not inside.
 */
export async function readCsv(chunks: AsyncIterable<Buffer>, name: string): Promise<Table> {
  const cells = new Cells();
  let [rows, columns, line, firstLine, emptyLines] = [0, 0, 0, 0, 0];

  const takeEmptyLinesAsGaps = (): void => {
    for (; emptyLines > 0; emptyLines--, rows++) cells.push(NaN);
  };

  await forEachLine(chunks, (text) => {
    line++;
    // Trimming also drops a byte order mark.
    if (text.trim() === "") return void emptyLines++;
    const values = parseLine(text, `${name}, line ${line}`, rows === 0);
    if (rows === 0) [columns, firstLine] = [values.length, line];
    if (values.length !== columns) {
      throw new InputError(
        `${name}, line ${line} has ${values.length} ${values.length === 1 ? "cell" : "cells"} but line ${firstLine} has ${columns}; ` +
          "give every line the same number, leaving missing ones empty",
      );
    }
    if (columns === 1) takeEmptyLinesAsGaps();
    else if (emptyLines > 0 && rows > 0) {
      throw new InputError(
        `${name}, line ${line - emptyLines} is empty; delete it, or give it ${columns} empty cells if they are missing`,
      );
    }
    emptyLines = 0;
    for (let column = 0; column < columns; column++) cells.push(values[column]);
    rows++;
  });
  if (rows === 0) throw new InputError(`${name} is empty; give a CSV of numbers, sensors by steps`);

  const warnings: string[] = [];
  if (columns === 1 && emptyLines > 0) {
    warnings.push(
      `${name} has one column and is empty from line ${line - emptyLines + 1} on, which is read as missing`,
    );
    takeEmptyLinesAsGaps();
  }
  return { rows, columns, cells, warnings };
}

function parseLine(text: string, place: string, isFirst: boolean): number[] {
  return text.split(",").map((cell, column) => {
    const value = parseDecimal(cell);
    return Number.isFinite(value) ? value : parseUnusual(cell, `${place}, column ${column + 1}`, isFirst);
  });
}

/** A gap, a quoted number or a mistake. */
function parseUnusual(cell: string, place: string, inFirstLine: boolean): number {
  const text = cell.trim().replace(/^"\s*(.*?)\s*"$/, "$1");
  if (/^([+-]?nan)?$/i.test(text)) return NaN;
  const value = parseDecimal(text);
  if (Number.isFinite(value)) return value;

  const shown = JSON.stringify(text.length > 30 ? `${text.slice(0, 30)}...` : text);
  const isInfinite = !Number.isNaN(value) || /^[+-]?inf(inity)?$/i.test(text);
  throw new InputError(
    `${place}: ${shown} is not a ${isInfinite ? "finite " : ""}number; ${fixFor(text, inFirstLine && !isInfinite)}`,
  );
}

function fixFor(text: string, mayBeHeader: boolean): string {
  if (text.includes("\0") || text.includes("\uFFFD")) return "save the file as UTF-8 text, in CSV form";
  if (/[;\t]|^[-+.\de]+ +[-+.\d]/i.test(text))
    return "separate cells with commas, and write decimals with a point";
  const fix = "write a number, or leave a missing cell empty";
  return mayBeHeader ? `remove any header line or label column, ${fix}` : fix;
}
