// Where a table's data starts, and which of the rows above it holds the headings.
import { InputError } from "../../errors";
import type { ReadContext } from "../read-options";
import { counted, quoted } from "../words";
import { type Head, type HeadRow, isBlank, kindOf, type Row, textOf } from "./head";
import { roleOf } from "./headings";
import { isRamp, judgeFirstRow } from "./numeric-header";

export interface Start {
  readonly headings?: readonly string[];
  /** The line that sets the table's width. */
  readonly line: number;
  /** The first row of data, among the head's rows. */
  readonly first: number;
}

const UNIT = /^[([].*[)\]]$|^(units?|%|-|[a-zµ°]{1,4}(\/\w{1,6})?)$/;

const holdsValues = (head: Head, column: number): boolean => !["word", "time"].includes(head.kinds[column]);

/** A mistyped time counts, so that it is named later and not passed over as a heading. */
function hasTime({ kinds }: Head, { cells }: Pick<Row, "cells">): boolean {
  const isTimeLike = (text: string): boolean => /^\d+[-/.:]\d/.test(text) || kindOf(text) === "time";
  return kinds.some((kind, column) => kind === "time" && isTimeLike(textOf(cells[column])));
}

function isData(head: Head, { cells, kinds }: HeadRow): boolean {
  const inValues = kinds.filter((_, column) => holdsValues(head, column));
  const numbers = inValues.filter((kind) => kind === "number").length;
  const words = inValues.filter((kind) => kind === "word" || kind === "time").length;
  const lacksTime = head.kinds.includes("time") && !hasTime(head, { cells });
  if (numbers === 0 || numbers < words || lacksTime || /^#\s/.test(textOf(cells[0]))) return false;
  return cells.length === head.width || numbers > 1 || !kinds.includes("word");
}

/** A row of the data that has labels or gaps only. */
function isValueless(head: Head, { cells, kinds }: HeadRow): boolean {
  if (cells.length !== head.width) return isBlank(cells);
  if (head.kinds.includes("time")) return hasTime(head, { cells }) || kinds.every((kind) => kind === "gap");
  const isIndexName = textOf(cells[0]) !== "" && roleOf(textOf(cells[0])) !== undefined;
  return !isIndexName && kinds.every((kind, column) => kind === "gap" || kind === head.kinds[column]);
}

/** A row's cells as one heading a column, if they can be. */
function asHeadings(head: Head, row: Row, below: readonly HeadRow[]): string[] | undefined {
  const { width, kinds } = head;
  const texts = row.cells.map(textOf);
  // As numpy.savetxt writes a header.
  if (texts[0] === "#" && texts.length > width) texts.shift();
  texts[0] = texts[0].replace(/^#\s+/, "");
  while (texts.length > width && texts.at(-1) === "") texts.pop();
  if (texts.length === width - 1) {
    // Either the rows end in a separator, or R has left out the heading of its row names.
    const hasRowNames =
      !holdsValues(head, 0) || isRamp(below.slice(0, 9).map(({ cells }) => Number(cells[0])));
    if (kinds[width - 1] === "gap") texts.push("");
    else if (hasRowNames && !roleOf(texts[0])) texts.unshift("");
  }
  return texts.length === width ? texts : undefined;
}

/** Of rows of names, groups and units, the one that tells the columns apart; or all joined, where none does. */
function chooseHeadings(rows: string[][]): { headings: string[]; used: number[] } {
  const distinct = (texts: string[]): number => new Set(texts.filter(Boolean)).size;
  const merit = (texts: string[]): number =>
    distinct(texts) +
    (texts.some((text) => text && roleOf(text)) ? 0.5 : 0) -
    (texts.every((text) => !text || UNIT.test(text)) ? 0.25 : 0);
  const best = rows.reduce((top, texts, at) => (merit(texts) >= merit(rows[top]) ? at : top), 0);
  const joined = rows[0].map((_, column) =>
    rows
      .map((texts) => texts[column])
      .filter(Boolean)
      .join(" "),
  );
  const repeats = distinct(rows[best]) < rows[best].filter(Boolean).length;
  if (repeats && distinct(joined) > distinct(rows[best]))
    return { headings: joined, used: rows.map((_, at) => at) };
  return { headings: rows[best], used: [best] };
}

export function raggedRow(name: string, { cells, line }: Row, otherLine: number, width: number): InputError {
  return new InputError(
    `${name}, line ${line} has ${counted(cells.length, "cell")} but line ${otherLine} has ${width}; ` +
      "give every line the same number, leaving missing ones empty",
  );
}

/** Whether the first row with numbers is a header after all. */
function isNumericHeader(
  head: Head,
  at: number,
  unit: string,
  { name, options, warnings }: ReadContext,
): boolean {
  if (options.header) return options.header === "yes";
  const row = head.rows[at];
  const verdict = judgeFirstRow(head, row, head.rows.slice(at + 1));
  const shown = `${name}, ${unit} ${row.line} (${quoted(row.cells.slice(0, 6).join(" "))})`;
  if (verdict === "likely header")
    warnings.push(`${shown} is read as headings; if it is data, give \`header\` no`);
  if (verdict === "likely data")
    warnings.push(`${shown} is read as data; if it holds headings, give \`header\` yes`);
  return verdict.endsWith("header");
}

export function findStart(head: Head, unit: string, context: ReadContext): Start {
  const { rows, width } = head;
  const firstData = rows.findIndex((row) => isData(head, row));
  const end = firstData >= 0 ? firstData : rows.length;
  let first = end;
  while (first > (firstData < 0 && !isBlank(rows[0].cells) ? 1 : 0) && isValueless(head, rows[first - 1]))
    first--;

  const valueColumns = head.kinds.filter((kind) => kind === "number").length;
  const above = rows.slice(0, first).filter(({ cells }) => !isBlank(cells));
  const candidates = above.flatMap((row) => {
    const texts = context.options.header === "no" ? undefined : asHeadings(head, row, rows.slice(end));
    const filled = texts?.filter((text, column) => text !== "" && holdsValues(head, column)).length ?? 0;
    return texts && filled >= valueColumns / 2 && !/^```/.test(texts[0]) ? [{ row, texts }] : [];
  });

  let headings: string[] | undefined;
  let used: Row[] = [];
  if (candidates.length > 0) {
    const chosen = chooseHeadings(candidates.map(({ texts }) => texts));
    [headings, used] = [chosen.headings, chosen.used.map((at) => candidates[at].row)];
  } else if (firstData >= 0 && isNumericHeader(head, firstData, unit, context)) {
    used = [rows[firstData]];
    headings = asHeadings(head, used[0], rows.slice(firstData + 1));
    if (!headings) throw raggedRow(context.name, used[0], rows[firstData + 1]?.line ?? 0, width);
    first = firstData + 1;
  } else if (above.length > 0 && firstData >= 0) {
    const last = above[above.length - 1];
    const isHeaderLike =
      last.cells.length !== width && last.cells.filter(textOf).length >= Math.max(2, width / 2);
    if (
      isHeaderLike &&
      !/^#/.test(textOf(last.cells[0])) &&
      context.options.header !== "no" &&
      last.line === rows[first].line - 1
    ) {
      throw raggedRow(context.name, last, rows[firstData].line, width);
    }
    while (isBlank(rows[first].cells)) first++;
  }
  const skipped = above.filter((row) => !used.includes(row));
  if (skipped.length > 0) {
    const example = `${unit} ${skipped[0].line}, ${quoted(skipped[0].cells.filter(textOf).join(" "))}`;
    context.notes.push(
      `Left out above the data: ${example}${skipped.length > 1 ? `, and ${skipped.length - 1} more` : ""}.`,
    );
  }
  return { headings, first, line: (used[0] ?? rows[end] ?? rows[0]).line };
}
