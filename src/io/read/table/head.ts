// A look at a table's first rows: how wide it is and what each column holds.
import { parseClock, parseStamp } from "../../time/parse-time";
import { isGap, looseNumber } from "./numbers";
import type { Cell } from "./table";
import { commonest } from "../../../series/averages";

export type Kind = "gap" | "number" | "time" | "word";

export interface Row {
  readonly cells: readonly Cell[];
  readonly line: number;
}

export interface HeadRow extends Row {
  readonly kinds: readonly Kind[];
}

export interface Head {
  readonly rows: readonly HeadRow[];
  readonly width: number;
  /** By column, what its data mostly is. */
  readonly kinds: readonly Kind[];
}

export const textOf = (cell: Cell | undefined): string =>
  typeof cell === "string" ? cell.trim() : cell === undefined || Number.isNaN(cell) ? "" : String(cell);

export const isEmptyLine = (cells: readonly Cell[]): boolean => cells.length <= 1 && textOf(cells[0]) === "";
export const isBlank = (cells: readonly Cell[]): boolean => cells.every((cell) => textOf(cell) === "");

export function kindOf(cell: Cell): Kind {
  if (typeof cell === "number") return Number.isNaN(cell) ? "gap" : "number";
  if (+cell) return "number";
  const text = cell.trim();
  if (isGap(text)) return "gap";
  if (!Number.isNaN(looseNumber(text))) return "number";
  return parseStamp(text) || parseClock(text) >= 0 ? "time" : "word";
}

export function surveyHead(given: readonly Row[], gapWords: readonly string[]): Head {
  const kindHere = (cell: Cell): Kind =>
    gapWords.length > 0 && gapWords.includes(textOf(cell).toLowerCase()) ? "gap" : kindOf(cell);
  const rows = given.map((row) => ({ ...row, kinds: row.cells.map(kindHere) }));
  const filled = rows.filter(({ cells }) => !isBlank(cells));
  const withNumbers = filled.filter(({ kinds }) => kinds.includes("number"));
  const voters = withNumbers.length > 0 ? withNumbers : filled.length > 0 ? filled : rows;
  // Titles and headings are at the top, so the lower rows speak for the data.
  const lower = (list: HeadRow[]): HeadRow[] => (list.length > 4 ? list.slice(list.length >> 1) : list);
  const usual = commonest(lower(voters).map(({ cells }) => cells.length)).value ?? 0;
  const body = lower(voters.filter(({ cells }) => cells.length === usual)).reverse();
  // Excel leaves the empty cells off the ends of some rows, so the header may be wider than most.
  const top = filled[filled.indexOf(withNumbers[0]) - 1];
  const isWider =
    top?.cells.length > usual &&
    top.kinds.at(-1) !== "gap" &&
    (withNumbers[0].cells.length === top.cells.length || body[0].kinds[0] === "time") &&
    !textOf(top.cells[0]).startsWith("#");
  const width = isWider ? top.cells.length : usual;
  const kinds = Array.from({ length: width }, (_, column): Kind => {
    if (body.every((row) => row.kinds[column] === "number")) return "number";
    return (
      commonest(body.map((row) => row.kinds[column]).filter((kind) => kind && kind !== "gap")).value ?? "gap"
    );
  });
  return { rows, width, kinds };
}
