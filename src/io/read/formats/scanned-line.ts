// Finds a line's cells and its plain numbers in one pass over its characters, and makes no string.

const [QUOTE, COMMA, MINUS, POINT, ZERO, NINE] = Array.from('",-.09', (each) => each.charCodeAt(0));

/** So many digits make a whole number that a double holds exactly, and one division then rounds correctly. */
const MOST_DIGITS = 15;
const POWERS = Array.from({ length: MOST_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

const isDigit = (code: number): boolean => code >= ZERO && code <= NINE;

export class ScannedLine {
  text = "";
  count = 0;
  /** By cell, without its quotes. */
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** By cell: its value if it is digits, with perhaps a minus and one point or comma for decimals; else NaN. */
  readonly numbers: number[] = [];
  /** By such a number: where its point or comma stands, or -1. */
  readonly marks: number[] = [];

  constructor(private readonly delimiter: string) {}

  /** False where quotes do more than enclose whole cells. */
  scan(text: string): boolean {
    const hasQuotes = text.includes('"');
    this.text = text;
    this.count = 0;
    for (let at = 0; at <= text.length; at++) {
      if (hasQuotes && text.charCodeAt(at) === QUOTE) {
        at = this.scanCell(at + 1, '"') + 1;
        if (at !== text.length && text[at] !== this.delimiter) return false;
      } else {
        at = this.scanCell(at, this.delimiter);
        if (hasQuotes && !(this.numbers[this.count - 1] >= 0) && this.cell(this.count - 1).includes('"'))
          return false;
      }
    }
    return true;
  }

  cell(index: number): string {
    return this.text.slice(this.starts[index], this.ends[index]);
  }

  cells(): string[] {
    return Array.from({ length: this.count }, (_, index) => this.cell(index));
  }

  /** Whether a cell starts and ends as a time does. */
  looksLikeTime(index: number): boolean {
    const { text, starts, ends } = this;
    if (ends[index] === starts[index] || !isDigit(text.charCodeAt(starts[index]))) return false;
    return isDigit(text.charCodeAt(ends[index] - 1)) || "ZM".includes(text[ends[index] - 1]);
  }

  /** Gives the place of the `closer`, or the line's length. */
  private scanCell(start: number, closer: string): number {
    const { text } = this;
    const stop = closer.charCodeAt(0);
    const first = start < text.length && text.charCodeAt(start) === MINUS ? start + 1 : start;
    let whole = 0;
    let mark = -1;
    let at = first;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (isDigit(code)) whole = 10 * whole + (code - ZERO);
      else if (code === stop || mark >= 0 || (code !== POINT && code !== COMMA)) break;
      else mark = at;
    }
    const isPlain =
      (at === text.length || text.charCodeAt(at) === stop) && at > first && mark !== first && mark !== at - 1;
    const size = isPlain && at - first <= MOST_DIGITS ? whole / POWERS[mark < 0 ? 0 : at - mark - 1] : NaN;
    const end = isPlain ? at : text.indexOf(closer, at);
    this.starts[this.count] = start;
    this.numbers[this.count] = first > start ? -size : size;
    this.marks[this.count] = mark;
    return (this.ends[this.count++] = end < 0 ? text.length : end);
  }
}
