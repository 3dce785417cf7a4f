// Finding, naming and checking a table's columns.
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import { listed, quoted } from "../../../words";
import { plainHeading } from "./headings";
import { looseNumber } from "./numbers";
import type { Column } from "./column";
import type { Table } from "./table";

export const columnNames = (columns: readonly Column[], most?: number): string =>
  listed(
    columns.map(({ name }) => name),
    most,
  );

export function findColumn({ columns }: Table, text: string): Column | undefined {
  return (
    columns.find(({ heading }) => heading === text.trim()) ??
    columns.find(({ heading }) => heading !== "" && plainHeading(heading) === plainHeading(text)) ??
    (/^\s*\d+\s*$/.test(text) ? columns[Number(text) - 1] : undefined)
  );
}

/** The columns that an option names, if it is given. A heading may itself hold a comma. */
export function namedColumns(
  table: Table,
  option: "time" | "sensor" | "value",
  { options }: ReadContext,
): Column[] | undefined {
  const given = options[option];
  if (given === undefined) return undefined;
  return (findColumn(table, given) ? [given] : given.split(",")).map((text) => {
    const column = findColumn(table, text);
    if (column) return column;
    const choices = table.hasHeader
      ? `choose among ${columnNames(table.columns, 20)}`
      : `give a number from 1 to ${table.columns.length}`;
    throw new InputError(
      `\`${option}\` is ${quoted(text)}, but ${table.name} has no such column; ${choices}`,
    );
  });
}

/** Refuses the first text or infinity among the columns. */
export function requireNumbers(table: Table, columns: readonly Column[]): void {
  const faulty = columns.filter(({ firstWord }) => firstWord);
  if (faulty.length === 0) return;
  const column = faulty.reduce((first, each) => (each.firstWord!.row < first.firstWord!.row ? each : first));
  const { row, text } = column.firstWord!;
  const place = `${table.name}, ${table.place(row)}, column ${column.index + 1}${column.heading && ` (${quoted(column.heading)})`}`;
  if (Number.isFinite(looseNumber(text))) {
    throw new InputError(
      `${place}: ${quoted(text)} does not have the decimal mark of the other cells; correct it, or give \`decimal\``,
    );
  }
  const isInfinite = !Number.isNaN(looseNumber(text));
  const hint =
    row === 0 && !table.hasHeader && !isInfinite
      ? ", or give `header` yes if that row holds headings"
      : isInfinite
        ? ""
        : ", or name it with `missing` if it stands for a gap";
  throw new InputError(
    `${place}: ${quoted(text)} is not a ${isInfinite ? "finite " : ""}number; write a number, or leave a missing cell empty${hint}`,
  );
}

export function noteLeftOut(all: Column[], used: readonly Column[], why: string, context: ReadContext): void {
  const kept = new Set(used);
  const left = all.filter((column) => !kept.has(column));
  if (left.length > 0) context.notes.push(`Left out, ${why}: ${columnNames(left)}.`);
}

/** Without the empty, unnamed columns that a spreadsheet or a separator at each line's end leaves. */
export function filledColumns(table: Table, { name, warnings }: ReadContext): Column[] {
  const { columns, rows } = table;
  const isEmpty = (column: Column): boolean => column.heading === "" && column.isEmpty;
  if (table.hasHeader) return columns.filter((column) => !isEmpty(column));
  // In a bare matrix an empty last column may be data, where gaps are common or come in blocks.
  const others = columns.slice(0, -1);
  const gapShare =
    1 - others.reduce((total, { numbers, words }) => total + numbers + words, 0) / (rows * others.length);
  if (rows < 2 || !isEmpty(columns[others.length]) || others.some(isEmpty) || !(gapShare ** rows < 0.01))
    return [...columns];
  warnings.push(
    `every line of ${name} ends in an empty cell, which is taken for a spare separator and left out`,
  );
  return others;
}
