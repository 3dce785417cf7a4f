// The room that a figure's text takes, in pixels.
import { plainWidth } from "../static/measure";
import type { Figure, Spec } from "../theme";

const FONT_SIZE = 13;
export const LINE_HEIGHT = 17;
/** What Plotly gives a legend's entry beside its text. */
const KEY_WIDTH = 45;

const linesOf = (markup: unknown): string[] => String(markup).split("<br>");

function widthOf(markup: string): number {
  const plain = (line: string): string => line.replace(/<[^>]*>/g, "").replace(/&#?\w+;/g, "&");
  return Math.max(...linesOf(markup).map((line) => plainWidth(plain(line), FONT_SIZE)));
}

/** The most lines that one of these annotations has. */
export const lineCount = (notes: Spec[]): number =>
  Math.max(0, ...notes.map(({ text }) => linesOf(text).length));

/** Breaks Plotly markup between words. */
export function wrap(markup: string, width: number): string {
  return markup.split(/ (?![^<]*>)/).reduce((text, word) => {
    const isFull = widthOf(`${linesOf(text).at(-1)} ${linesOf(word)[0]}`) > width;
    return text + (isFull ? "<br>" : " ") + word;
  });
}

/** Drops the ticks that would touch the one before. A dropped tick's second line, its date, passes to the next. */
export function thinTicks(axis: Spec, length: number): void {
  const { tickvals, ticktext, range } = axis as {
    tickvals?: number[];
    ticktext?: string[];
    range?: number[];
  };
  if (!tickvals || !ticktext || !range) return;
  const kept: { value: number; lines: string[] }[] = [];
  let owed: string | undefined;
  tickvals.forEach((value, index) => {
    const [first, second = owed] = linesOf(ticktext[index]);
    const lines = second ? [first, second] : [first];
    const touches = lines.some((line, row) => {
      const before = kept.findLast((tick) => row < tick.lines.length);
      if (!before) return false;
      const distance = (length * (value - before.value)) / (range[1] - range[0]);
      return distance < (widthOf(line) + widthOf(before.lines[row])) / 2 + 8;
    });
    owed = touches ? second : undefined;
    if (!touches) kept.push({ value, lines });
  });
  Object.assign(axis, {
    tickvals: kept.map(({ value }) => value),
    ticktext: kept.map(({ lines }) => lines.join("<br>")),
  });
}

/** Of a level legend: Plotly sets it in one row if it can, and else in columns as wide as its widest entry. */
export function legendHeight({ data, layout }: Figure, width: number): number {
  const entries = data.filter(({ type, showlegend }) => showlegend ?? type !== "heatmap");
  const isShown = layout.showlegend ?? (entries.length > 1 || entries[0]?.showlegend);
  if (!isShown || entries.length === 0) return 0;
  const names = entries.map(({ name = "trace 0" }) => String(name));
  const widths = names.map((name) => widthOf(name) + KEY_WIDTH);
  const fitsOneRow = widths.reduce((sum, one) => sum + one) < width;
  const columns = fitsOneRow ? names.length : Math.max(1, Math.floor(width / Math.max(...widths)));
  let height = 10;
  for (let first = 0; first < names.length; first += columns)
    height += 3 + LINE_HEIGHT * lineCount(names.slice(first, first + columns).map((text) => ({ text })));
  return height;
}
