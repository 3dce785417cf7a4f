// A table of covariates: a column of times, perhaps one of sensors, and columns of numbers or words.
import path from "node:path";
import { InputError } from "../../errors";
import type { CovariateTable } from "../../routine/terms/covariates";
import { quoted } from "../../words";
import type { ReadOptions } from "./options";
import { readSideFile, sideContext } from "./side-table";
import { kindOf } from "./table/head";
import { isTimeRole, roleOf } from "./table/headings";
import { isGap } from "./table/numbers";
import { findTimes } from "./table/row-times";
import { TableStore } from "./table/store";
import type { Column } from "./table/column";

/** Any words may head covariates, but a row that also heads the times is surer. */
const fit = (cells: readonly string[]): number =>
  Number(cells.some((cell) => isTimeRole(roleOf(cell))) && cells.filter(Boolean).length > 1) * 2 ||
  Number(cells.every((cell) => kindOf(cell) !== "number"));

/** The covariates in a table of any format. `dates` and `writtenIn` mean what they do for the data. */
export async function readCovariates(file: string, options: ReadOptions = {}): Promise<CovariateTable> {
  const context = sideContext(file, options);
  const { headings, rows, delimiter } = await readSideFile(context, { fit });
  if (!headings || rows.length === 0)
    throw new InputError(`${file} needs a row of headings, and then a row for each time`);
  const storedWith = (decimal?: ReadOptions["decimal"]): TableStore => {
    const store = new TableStore(
      { headings, delimiter, unit: "line", keepsText: headings.map(() => true) },
      { ...context, options: { decimal } },
    );
    for (const { cells, line } of rows) store.add(cells, line);
    return store.finish();
  };
  let table: TableStore;
  try {
    table = storedWith();
  } catch {
    // The data's decimal mark need not be this file's, so it only settles a doubt.
    table = storedWith(options.decimal);
  }

  const times = findTimes(table, table.columns, context);
  const dates = times?.dates();
  if (times && !dates && times.columns.some(({ isText }) => isText))
    throw new InputError(
      `${file}: the column ${quoted(times.columns[0].heading)} holds no dates; give one column of times, such as 2024-03-01 06:00`,
    );
  const used = dates
    ? times!.columns
    : (times?.columns.filter(({ heading }) => heading.length > 1 && roleOf(heading) === "time") ?? []);
  const others = table.columns.filter((column) => !used.includes(column) && column.role !== "index");
  const twice = others.find(({ heading }, at) => others.findIndex((other) => other.heading === heading) < at);
  if (twice) throw new InputError(`${file} has two columns headed ${quoted(twice.heading)}; rename one`);
  if (others.length === 0)
    throw new InputError(`${file} has no column besides its times; add one for each covariate`);

  // A stray word among numbers, such as "T" for a trace of rain, is a gap. Among words, "none" is one of them.
  const valuesOf = (column: Column): (number | string | null)[] =>
    column.labels.map((text, row) =>
      column.isText ? (isGap(text) && !/^(none|nil)$/i.test(text) ? null : text) : column.at(row),
    );
  const byRow = (values?: readonly number[]): number[] | undefined =>
    values && Array.from(times!.codes, (code) => values[code]);
  return {
    columns: Object.fromEntries(others.map((column) => [column.heading, valuesOf(column)])),
    name: path.parse(file).name,
    times: byRow(dates?.wall),
    offsets: byRow(dates?.offsets),
    writtenIn: dates?.writtenIn ?? options.writtenIn,
    warnings: context.warnings,
  };
}
