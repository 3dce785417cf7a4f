// How a table is made to fit its page at a fixed size of type. Widths are in ems of that type, 8 pt.
import { cellText, numericColumns, type Table } from "../table";
import { sum } from "../../series/averages";

/** The line of one column of a journal, of a plain article, and of two columns. */
export const LINES = { column: 29.5, article: 42, page: 61 };
/** Between two columns. */
const GAP = 1;
/** Text that is longer than this may wrap, and is never given less. */
const NARROWEST_TEXT = 11;

/** Computer Modern at 8 pt, rounded up. Others are about a digit's width. */
const WIDTHS: [RegExp, number][] = [
  [/[il.,:;!'[\]]/, 0.3],
  [/[ Ifjrst()-]/, 0.42],
  [/[bdhknpquvxy_]/, 0.59],
  [/[MW\u2e80-\u{10ffff}]/u, 1.05],
  [/[\p{Lu}mw%&#@±−+=<>×≤≥≈∞√→]/u, 0.85],
];

export const widthOf = (text: string): number =>
  [...text].reduce((sum, letter) => sum + (WIDTHS.find(([kind]) => kind.test(letter))?.[1] ?? 0.54), 0);

export function breakLines(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    if (lines.length > 0 && widthOf(`${lines.at(-1)} ${word}`) <= width) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines;
}

export interface Column {
  /** Its place in the table. */
  index: number;
  isNumeric: boolean;
  /** Line by line. */
  heading: string[];
  width: number;
  /** For text that wraps: its share of what the other columns leave of the line. */
  share?: number;
}

export const totalWidth = (columns: Column[]): number => sum(columns.map(({ width }) => width + GAP)) - GAP;

function measure(table: Table, headingLines: number): Column[] {
  return numericColumns(table).map((isNumeric, index) => {
    const body = table.rows.reduce((most, { [index]: cell }) => {
      const isBold = typeof cell === "object" && cell?.bold;
      return Math.max(most, widthOf(cellText(cell)) * (isBold ? 1.16 : 1));
    }, 0);
    // A name such as data.noiseSd has no space to break at.
    const title = table.columns[index].replace(/\S{24}(?=\S)/gu, "$& ");
    const heading = breakLines(
      title,
      Math.max(body, Math.min(headingLines > 1 ? 20 : Infinity, widthOf(title) / headingLines) + 1.5),
    );
    return { index, isNumeric, heading, width: Math.max(body, ...heading.map(widthOf)) };
  });
}

const canWrap = ({ isNumeric, width }: Column): boolean => !isNumeric && width > NARROWEST_TEXT;
const leastWidth = (columns: Column[]): number =>
  totalWidth(columns.map((column) => (canWrap(column) ? { ...column, width: NARROWEST_TEXT } : column)));

/** Columns that no page could hold go into further tables, each of which repeats those that name the rows. */
function split(columns: Column[]): Column[][] {
  const lastText = columns.findLastIndex(({ isNumeric }, index) => !isNumeric && index < 3);
  const naming = columns.slice(0, Math.max(0, lastText) + 1);
  const parts = [[...naming]];
  for (const column of columns.slice(naming.length)) {
    const part = parts.at(-1)!;
    if (part.length > naming.length && leastWidth([...part, column]) > LINES.page)
      parts.push([...naming, column]);
    else part.push(column);
  }
  return parts;
}

function wrapText(columns: Column[]): Column[] {
  const wrapping = columns.filter(canWrap);
  // Wrapped columns take the whole line, which a table that fits an article has no need of.
  if (totalWidth(columns) <= LINES.article) return columns;
  if (totalWidth(columns) <= LINES.page && wrapping.every(({ width }) => width < 1.5 * NARROWEST_TEXT))
    return columns;
  const left = LINES.page - leastWidth(columns) + NARROWEST_TEXT * wrapping.length;
  const weight = ({ width }: Column): number => Math.min(width, LINES.article);
  return columns.map((column) => {
    if (!canWrap(column)) return column;
    const share = weight(column) / sum(wrapping.map(weight));
    return { ...column, share, width: share * left };
  });
}

/** Tries one column of a journal and then both, first with headings on one line and then on several. */
export function fitColumns(table: Table): { parts: Column[][]; isWide: boolean } {
  const choices = [1, 2, 3].map((lines) => measure(table, lines));
  const within = (line: number): Column[] | undefined =>
    choices.find((columns) => totalWidth(columns) <= line);
  const narrow = within(LINES.column);
  if (narrow) return { parts: [narrow], isWide: false };
  return { parts: split(within(LINES.article) ?? choices[2]).map(wrapText), isWide: true };
}
