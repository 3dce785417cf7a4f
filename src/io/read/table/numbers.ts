// Numbers as people and spreadsheets write them.
import { InputError } from "../../../errors";
import { parseDecimal } from "../../decimal";
import { gapMarks } from "../gap-marks";
import type { ReadContext } from "../options";
import { quoted } from "../../../words";
import { Cells } from "./cells";
import type { Cell } from "./table";
import { ScannedLine } from "../formats/scanned-line";

type Mark = "." | ",";

const GAP =
  /^(|[+-]?nan|na|n\/a|n\.a\.|#n\/a|<na>|nat|null|none|nil|missing|undefined|no ?data|\\n|-{1,3}|[–—.?])$/i;
const INFINITE = /^[+-]?(inf|infinity|∞)$/i;
/** 1,234 or 1.234: a whole number in one country and a fraction in another. */
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const FORMS: Record<Mark, RegExp> = {
  ".": /^[+-]?(\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d*)?(e[+-]?\d+)?$/i,
  ",": /^[+-]?(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?(e[+-]?\d+)?$/i,
};

const otherMark = (mark: Mark): Mark => (mark === "." ? "," : ".");

export const isGap = (text: string): boolean => GAP.test(text);

/** Evens out full-width digits, the forms of minus, and spaces or apostrophes between thousands. */
function tidy(text: string): string {
  return text
    .normalize("NFKC")
    .replace(/^[−–]/, "-")
    .replace(/^\(([\d.,' ]+)\)$|^([\d.,' ]+)-$/, "-$1$2")
    .replace(/^[+-]?\d{1,3}([ '’]\d{3})+(?![\d '’])/, (digits) => digits.replace(/[ '’]/g, ""));
}

function valueWith(mark: Mark, text: string): number {
  return FORMS[mark].test(text) ? parseDecimal(text.replaceAll(otherMark(mark), "").replace(",", ".")) : NaN;
}

/** A cell's number under either decimal mark, or NaN. For looking at a table, not for reading its values. */
export function looseNumber(cell: Cell): number {
  if (typeof cell === "number") return cell;
  const plain = parseDecimal(cell);
  if (!Number.isNaN(plain)) return plain;
  if (INFINITE.test(cell)) return Infinity;
  const withPoint = valueWith(".", tidy(cell));
  return Number.isNaN(withPoint) ? valueWith(",", tidy(cell)) : withPoint;
}

/** As `looseNumber`, for times and degrees, which have no marks between thousands. NaN unless finite. */
export function finiteNumber(text: string): number {
  const value = looseNumber(text.replace(",", "."));
  return Number.isFinite(value) ? value : NaN;
}

/** Learns a file's decimal mark from its cells. Those that could be read both ways wait until it is known. */
export class NumberReader {
  private mark?: Mark;
  private readonly ambiguous: Partial<Record<Mark, { example: string; cells: Cells; endInZero: boolean }>> =
    {};
  /** Whether a value had no mark at all. */
  private sawWhole = false;
  private readonly gapWords: readonly string[];

  /** `delimiter` is absent where the cells did not come from a text file. */
  constructor(
    private readonly context: ReadContext,
    private readonly delimiter?: string,
  ) {
    this.gapWords = gapMarks(context.options).words;
    const { decimal } = context.options;
    if (decimal) this.mark = decimal === "point" ? "." : ",";
  }

  /** NaN for a gap, undefined for other text. `index` is where the value will be kept. With none, as in a feed, it cannot wait. */
  read(cell: Cell, index?: number, isLabel = false): number | undefined {
    if (typeof cell === "number") {
      this.sawWhole ||= !isLabel && Number.isInteger(cell);
      return Math.abs(cell) === Infinity ? undefined : cell;
    }
    const value = +cell;
    // Most cells end here. A leading 0 or space may be 0x1F or a blank, which `+` takes for numbers.
    if (Number.isFinite(value) && (cell.charCodeAt(0) > 48 || cell[0] === "-" || /^0(\.|$)/.test(cell))) {
      if (this.mark === ".") return value;
      if (!cell.includes(".")) {
        this.sawWhole ||= !isLabel;
        return value;
      }
    }
    const text = cell.trim();
    if (this.gapWords.length > 0 && this.gapWords.includes(text.toLowerCase())) return NaN;
    if (text.includes(":")) return undefined;
    if (isGap(text)) return NaN;
    const read = this.readMarked(/^-?[\d.,]+$/.test(text) ? text : tidy(text), index);
    return Number.isFinite(read) ? read : undefined;
  }

  /** As `read`, for the cell `at` of a line. */
  readScanned(row: ScannedLine, at: number, index?: number, isLabel = false): number | undefined {
    const { text, numbers, marks, ends } = row;
    const value = numbers[at];
    if (Number.isNaN(value)) return this.read(row.cell(at), index, isLabel);
    if (marks[at] < 0) {
      this.sawWhole ||= !isLabel;
      return value;
    }
    const mark = text[marks[at]] as Mark;
    if (mark === this.mark) return value;
    const ambiguous = this.ambiguous[mark];
    const isEither = ends[at] - marks[at] === 4 && value >= 1 && value < 1000 && text[row.starts[at]] !== "0";
    if (this.mark || !ambiguous || !isEither || index === undefined)
      return this.read(row.cell(at), index, isLabel);
    ambiguous.endInZero ||= text[ends[at] - 1] === "0";
    ambiguous.cells.push(index);
    return value;
  }

  private readMarked(text: string, index?: number): number {
    if (this.mark) return valueWith(this.mark, text);
    if (EITHER.test(text)) {
      const mark = text.at(-4) as Mark;
      const ambiguous = (this.ambiguous[mark] ??= { example: text, cells: new Cells(), endInZero: false });
      ambiguous.endInZero ||= text.endsWith("0");
      if (index === undefined) return valueWith(this.likelyMark(), text);
      ambiguous.cells.push(index);
      return valueWith(mark, text);
    }
    const [withPoint, withComma] = [valueWith(".", text), valueWith(",", text)];
    if (Number.isNaN(withPoint) === Number.isNaN(withComma)) {
      this.sawWhole ||= !Number.isNaN(withPoint);
      return withPoint;
    }
    this.mark = Number.isNaN(withPoint) ? "," : ".";
    return this.mark === "." ? withPoint : withComma;
  }

  /** Puts right the cells that waited. */
  settle(cells: Cells): void {
    const mark = this.mark ?? this.likelyMark();
    const grouped = this.ambiguous[otherMark(mark)];
    for (let each = 0; grouped && each < grouped.cells.length; each++) {
      const index = grouped.cells.at(each);
      cells.set(index, Math.round(cells.at(index) * 1000));
    }
    const { notes, options } = this.context;
    const note = this.guess() ?? (mark === "," && !options.decimal && "Decimals follow a comma.");
    if (note) notes.push(note);
  }

  /** Says so where a mark is taken for one of thousands with no cell to prove it. */
  guess(): string | undefined {
    const example = this.mark ? undefined : this.ambiguous[otherMark(this.likelyMark())]?.example;
    return example && `${example} is read as ${example.replace(/[.,]/, "")}; if not, give \`decimal\`.`;
  }

  private likelyMark(): Mark {
    const { ".": point, ",": comma } = this.ambiguous;
    const ambiguous = comma ?? point;
    if (!ambiguous || this.delimiter === ",") return ".";
    const mark = comma ? "," : ".";
    if (!(point && comma)) {
      // A writer that keeps the zero of 1.230 would write 987 as 987.000.
      if (this.sawWhole && ambiguous.endInZero) return otherMark(mark);
      if (this.delimiter === ";" ? comma && !this.sawWhole : point) return mark;
    }
    throw new InputError(
      `${this.context.name} has ${quoted(ambiguous.example)}, where the ${mark === "," ? "comma" : "point"} could mark ` +
        "decimals or thousands; give `decimal` point or `decimal` comma",
    );
  }
}

/** In a column of yes and no. */
export const saysNo = (text: string): boolean => /^(0([.,]0*)?|false|no?|none)$/i.test(text);
