// Tables whose format already tells headings from data: pandas frames and danfo DataFrames.
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import { TableBuilder } from "./builder";
import type { Cell, Table } from "./table";

export interface FrameColumn {
  readonly heading: string;
  at(row: number): Cell;
}

export function tableOfColumns(columns: readonly FrameColumn[], rows: number, context: ReadContext): Table {
  if (rows === 0) throw new InputError(`${context.name} is empty; give at least one sensor and one step`);
  const builder = new TableBuilder(context, { unit: "row", headings: columns.map(({ heading }) => heading) });
  for (let row = 0; row < rows; row++)
    builder.add(
      columns.map(({ at }) => at(row)),
      row,
    );
  return builder.finish();
}
