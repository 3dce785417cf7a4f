// The profile of a column: all that the choice of a layout asks about it, each worked out once.
import { isTimeRole, type Role, roleOf } from "./headings";
import { type Coded, encode } from "./coded";
import { quoted } from "../../../words";

/** Columns are judged by this many rows. */
export const SAMPLE = 200_000;

export class Column {
  readonly role?: Role;
  rows = 0;
  /** How many of its cells hold a number, and how many hold text that is neither a number nor a gap. */
  numbers = 0;
  words = 0;
  firstWord?: { row: number; text: string };
  private numbered?: Coded;

  /**
   * `index` counts from 0, and `heading` is empty where there is none. `at` gives a row's number, or NaN.
   * Only a column that may hold times or names is also kept as `typed`.
   */
  constructor(
    public index: number,
    readonly heading: string,
    readonly at: (row: number) => number,
    readonly typed?: Coded,
  ) {
    this.role = roleOf(heading);
  }

  countNumber(value: number): void {
    if (!Number.isNaN(value)) this.numbers++;
    this.rows++;
  }

  countWord(text: string): void {
    this.firstWord ??= { row: this.rows, text };
    this.words++;
    this.rows++;
  }

  /** As messages call it. */
  get name(): string {
    return this.heading === "" ? `column ${this.index + 1}` : quoted(this.heading);
  }

  get isEmpty(): boolean {
    return this.numbers + this.words === 0;
  }

  get isText(): boolean {
    return this.words > this.numbers;
  }

  get isWhole(): boolean {
    for (let row = 0; row < Math.min(SAMPLE, this.rows); row++)
      if (!Number.isInteger(this.at(row))) return false;
    return true;
  }

  get mayNameSensors(): boolean {
    return this.role === "sensor" || this.isText;
  }

  get mayHoldValues(): boolean {
    const { role, heading, typed, numbers, words } = this;
    const isIndex = role === "index" && (heading !== "" || typed !== undefined);
    const isLabel = isIndex || isTimeRole(role) || ["sensor", "calendar", "position"].includes(role ?? "");
    return !isLabel && (numbers > 0 || words === 0);
  }

  get coded(): Coded {
    if (!this.typed && !this.numbered) {
      const { keys, codes } = encode(this.rows, this.at);
      this.numbered = { texts: keys.map((value) => (Number.isNaN(value) ? "" : String(value))), codes };
    }
    const { texts, codes } = this.typed ?? this.numbered!;
    return { texts, codes };
  }

  get distinct(): number {
    return this.coded.texts.length;
  }

  /** By row. */
  get labels(): string[] {
    const { texts, codes } = this.coded;
    return Array.from(codes, (code) => texts[code]);
  }
}
