// Where a table's data starts, and which of the rows above it holds the headings.
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import { counted, quoted } from "../../../words";
import { type Head, type HeadRow, isBlank, kindOf, type Row, textOf } from "./head";
import { isTimeRole, roleOf } from "./headings";
import { isRamp, judgeFirstRow } from "./numeric-header";

export interface Start {
  readonly headings?: readonly string[];
  /** The line that sets the table's width. */
  readonly line: number;
  /** The first row of data, among the head's rows. */
  readonly first: number;
}

interface Header {
  readonly headings: string[];
  readonly rows: Row[];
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
function chooseHeader(head: Head, candidates: Header[]): Header {
  const names = ({ headings }: Header): string[] =>
    headings.filter((text, column) => text && holdsValues(head, column));
  const distinct = (header: Header): number => new Set(names(header)).size;
  const hasRole = (text: string): boolean => roleOf(text) === "sensor" || isTimeRole(roleOf(text));
  const isUnitOrValue = (text: string): boolean => UNIT.test(text) || kindOf(text) === "number";
  const merit = (header: Header): number =>
    distinct(header) +
    Number(header.headings.some(hasRole)) / 2 -
    Number(names(header).every(isUnitOrValue)) / 4;
  const best = candidates.reduce((top, each) => (merit(each) >= merit(top) ? each : top));

  const stacked = (column: number): string =>
    candidates.flatMap(({ headings }) => headings[column] || []).join(" ");
  const joined = {
    headings: best.headings.map((_, column) => stacked(column)),
    rows: candidates.flatMap(({ rows }) => rows),
  };
  return distinct(best) < names(best).length && distinct(joined) > distinct(best) ? joined : best;
}

/** The header among the rows above the data. A title fills too few of the columns to be one. */
function headerAbove(head: Head, above: readonly Row[], data: readonly HeadRow[]): Header | undefined {
  const valueColumns = head.kinds.filter((kind) => kind === "number").length;
  const rows = above.flatMap((row) => {
    const headings = asHeadings(head, row, data);
    return headings && !headings[0].startsWith("```") ? [{ headings, rows: [row] }] : [];
  });
  const names = ({ headings }: Header): string[] =>
    headings.filter((text, column) => text && holdsValues(head, column));
  rows.forEach((row, at) => {
    // A group's name stands once, or in a merged cell, over columns whose own names repeat.
    const below = rows[at + 1] ? names(rows[at + 1]) : [];
    if (names(row).length < 2 || new Set(below).size === below.length) return;
    row.headings.forEach((_, column, headings) => {
      if (column > 0 && holdsValues(head, column - 1) && rows[at + 1].headings[column])
        headings[column] ||= headings[column - 1];
    });
  });
  const candidates = rows.filter((row) => names(row).length >= valueColumns / 2);
  return candidates.length > 0 ? chooseHeader(head, candidates) : undefined;
}

export function raggedRow(name: string, { cells, line }: Row, otherLine: number, width: number): InputError {
  return new InputError(
    `${name}, line ${line} has ${counted(cells.length, "cell")} but line ${otherLine} has ${width}; ` +
      "give every line the same number, leaving missing ones empty",
  );
}

/** The first row with numbers, if it is a header after all. */
function numericHeader(
  head: Head,
  [row, ...below]: readonly HeadRow[],
  unit: string,
  context: ReadContext,
): Header | undefined {
  const { name, options, notes, warnings } = context;
  const verdict = options.header ?? judgeFirstRow(head, row, below);
  const shown = `${name}, ${unit} ${row.line} (${quoted(row.cells.slice(0, 6).join(" "))})`;
  if (verdict === "header") notes.push("The first row is read as headings; if it is data, give `header` no.");
  if (verdict === "likely header")
    warnings.push(`${shown} is read as headings; if it is data, give \`header\` no`);
  if (verdict === "likely data")
    warnings.push(`${shown} is read as data; if it holds headings, give \`header\` yes`);
  if (verdict !== "yes" && !verdict.endsWith("header")) return undefined;
  const headings = asHeadings(head, row, below);
  if (headings) return { headings, rows: [row] };
  throw raggedRow(name, row, below[0]?.line ?? row.line + 1, head.width);
}

/** A row of many cells right above the data is a header of the wrong width, and no title. */
function refuseRaggedHeader(
  { width }: Head,
  row: Row | undefined,
  data: Row,
  { name, options }: ReadContext,
): void {
  if (!row || options.header === "no" || row.line !== data.line - 1 || textOf(row.cells[0]).startsWith("#"))
    return;
  const isFull = row.cells.filter(textOf).length >= Math.max(2, width / 2);
  if (isFull && row.cells.length !== width) throw raggedRow(name, row, data.line, width);
}

function noteSkipped([first, ...others]: Row[], unit: string, { notes }: ReadContext): void {
  if (!first) return;
  const more = others.length > 0 ? `, and ${others.length} more` : "";
  notes.push(
    `Left out above the data: ${unit} ${first.line}, ${quoted(first.cells.filter(textOf).join(" "))}${more}.`,
  );
}

export function findStart(head: Head, unit: string, context: ReadContext): Start {
  const { rows } = head;
  const found = rows.findIndex((row) => isData(head, row));
  const data = found < 0 ? [] : rows.slice(found);
  // With no number in sight, the first row can only be a header.
  const top = found < 0 && rows[0].kinds.some((kind) => kind !== "gap") ? 1 : 0;
  let first = rows.length - data.length;
  while (first > top && isValueless(head, rows[first - 1])) first--;
  const above = rows.slice(0, first).filter(({ cells }) => !isBlank(cells));

  let header = context.options.header === "no" ? undefined : headerAbove(head, above, data);
  if (!header && data.length > 0) {
    header = numericHeader(head, data, unit, context);
    if (header) first = found + 1;
    else refuseRaggedHeader(head, above.at(-1), data[0], context);
    // Blank rows between a title and a bare matrix are no gaps.
    while (!header && above.length > 0 && isBlank(rows[first].cells)) first++;
  }
  noteSkipped(
    above.filter((row) => !header?.rows.includes(row)),
    unit,
    context,
  );
  const model = header?.rows[0] ?? data.find(({ cells }) => cells.length === head.width) ?? rows[0];
  return { headings: header?.headings, first, line: model.line };
}
