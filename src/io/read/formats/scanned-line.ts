// Finds the cells and plain numbers of one line after another, in one pass over the characters, and makes no string.
import { fromDigits } from "../../decimal";

const NEWLINE = 10;
const QUOTE = 34;
const COMMA = 44;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** There is room for so many cells at first. A typed array this small is quick to make. */
const FIRST_CELLS = 8;

const isDigit = (code: number): boolean => code >= ZERO && code <= ZERO + 9;

export class ScannedLine {
  /** Where the next line starts. */
  next = 0;
  count = 0;
  /** By cell, without its quotes. */
  starts = new Int32Array(FIRST_CELLS);
  ends = new Int32Array(FIRST_CELLS);
  /** By cell: its value if it is digits, with perhaps a minus and one point or comma for decimals; else NaN. */
  numbers = new Float64Array(FIRST_CELLS);
  /** By such a number: where its point or comma stands, or -1. */
  marks = new Int32Array(FIRST_CELLS);

  /** Several times faster to read than a string's. */
  private readonly codes: Uint16Array;
  private readonly bytes: Buffer;
  private readonly delimiter: number;

  /** Every line of the text ends in \n. */
  constructor(
    readonly text: string,
    delimiter: string,
  ) {
    this.codes = new Uint16Array(text.length);
    this.bytes = Buffer.from(this.codes.buffer);
    this.bytes.write(text, "utf16le");
    this.delimiter = delimiter.charCodeAt(0);
  }

  /** Goes on to the next line. False at the end, and where quotes do more than enclose whole cells. */
  scan(): boolean {
    const { codes, delimiter } = this;
    this.count = 0;
    for (let at = this.next; at < codes.length; at++) {
      if (this.count === this.starts.length) this.makeRoom(at);
      if (codes[at] !== QUOTE) at = this.scanCell(at, delimiter);
      else if (codes[(at = this.scanCell(at + 1, QUOTE))] === QUOTE) at++;
      else return false;
      if (codes[at] === delimiter) continue;
      if (codes[at] === NEWLINE) this.next = at + 1;
      return codes[at] === NEWLINE;
    }
    return false;
  }

  cell(index: number): string {
    return this.text.slice(this.starts[index], this.ends[index]);
  }

  /** The same as a string of its own. */
  copy(index: number): string {
    return this.bytes.toString("utf16le", 2 * this.starts[index], 2 * this.ends[index]);
  }

  cells(): string[] {
    return Array.from({ length: this.count }, (_, index) => this.cell(index));
  }

  /** As `cell(index) === text`. */
  holds(index: number, text: string | undefined): boolean {
    const start = this.starts[index];
    if (text?.length !== this.ends[index] - start) return false;
    for (let at = 0; at < text.length; at++) if (this.codes[start + at] !== text.charCodeAt(at)) return false;
    return true;
  }

  /** Whether a cell starts and ends as a time does. */
  looksLikeTime(index: number): boolean {
    const { codes, starts, ends } = this;
    const last = ends[index] - 1;
    return isDigit(codes[starts[index]]) && (isDigit(codes[last]) || "ZM".includes(this.text[last]));
  }

  /** For the rest of the line, from the character `at` on, in which each cell takes one at least. */
  private makeRoom(at: number): void {
    const { starts, ends, marks, numbers } = this;
    const length = this.count + this.text.indexOf("\n", at) - at + 1;
    (this.starts = new Int32Array(length)).set(starts);
    (this.ends = new Int32Array(length)).set(ends);
    (this.marks = new Int32Array(length)).set(marks);
    (this.numbers = new Float64Array(length)).set(numbers);
  }

  /** Gives the place of the first `closer`, quote or line end. */
  private scanCell(start: number, closer: number): number {
    const { codes } = this;
    const first = codes[start] === MINUS ? start + 1 : start;
    let head = 0;
    let tail = 0;
    let extra = 0;
    let mark = -1;
    let at = first;
    for (; ; at++) {
      const code = codes[at];
      if (!isDigit(code)) {
        if (code === closer || mark >= 0 || (code !== POINT && code !== COMMA)) break;
        mark = at;
      } else if (head < 1e14) head = 10 * head + (code - ZERO);
      else {
        tail = 10 * tail + (code - ZERO);
        extra++;
      }
    }
    let end = at;
    while (codes[end] !== closer && codes[end] !== NEWLINE && codes[end] !== QUOTE) end++;
    const isPlain = at === end && at > first && mark !== first && mark !== at - 1;
    const size = isPlain ? fromDigits(head, tail, extra, mark < 0 ? 0 : at - mark - 1) : NaN;
    this.starts[this.count] = start;
    this.numbers[this.count] = first > start ? -size : size;
    this.marks[this.count] = mark;
    return (this.ends[this.count++] = end);
  }
}
