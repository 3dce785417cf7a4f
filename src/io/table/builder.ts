// Rows as people save them, with titles, blank rows and totals, to a table.
import { InputError } from "../../errors";
import { MAX_EMPTY_LINES, mostCells, requireCells } from "../limits";
import type { ReadContext } from "../read-options";
import { quoted } from "../words";
import { type Head, isBlank, isEmptyLine, kindOf, type Row, surveyHead, textOf } from "./head";
import { findStart, raggedRow, type Start } from "./header";
import { isTimeRole, plainHeading, roleOf } from "./headings";
import { TableStore } from "./store";
import type { Cell, RowSink, Table } from "./table";

/** The header is sought in this many rows; in a wide table, in at least a few. */
const HEAD = { rows: 200, fewestRows: 8, cells: 10_000 };
const TOTAL = /^((grand )?totals?|sum|summe|gesamt|合计|总计)\s*:?$/i;
const MOST_FOOTER_ROWS = 50;
/** The size of the whole file is not judged from fewer cells. */
const CELLS_TO_JUDGE_SIZE = 4_000_000;

export interface Origin {
  /** What messages call a row. */
  readonly unit: "line" | "row";
  readonly delimiter?: string;
  /** Where the format itself tells headings from data. */
  readonly headings?: readonly string[];
}

interface Body extends Start {
  readonly head: Head;
  readonly store: TableStore;
  /** Whether a column names each row, so that a blank row means nothing. */
  readonly isLabelled: boolean;
}

export class TableBuilder implements RowSink {
  private head: Row[] = [];
  private headRows = 0;
  private headCells = 0;
  private body?: Body;
  /** Blank rows and notes, which are a footer unless data follows. */
  private held: Row[] = [];
  private heldNotes = 0;
  private blanksInARow = 0;
  private firstEmptyLine?: number;
  /** Under a header, a row may stop short of columns that are empty throughout. */
  private shortest?: Row;

  constructor(
    private readonly context: ReadContext,
    private readonly origin: Origin,
  ) {}

  add(cells: readonly Cell[], line: number): void {
    const isEmpty = textOf(cells[0]) === "" && isBlank(cells);
    this.blanksInARow = isEmpty ? this.blanksInARow + 1 : 0;
    if (this.blanksInARow > MAX_EMPTY_LINES) {
      throw new InputError(
        `${this.context.name} has more than ${MAX_EMPTY_LINES} empty ${this.origin.unit}s in a row, which is the limit; delete them`,
      );
    }
    if (this.body) return this.addToBody(this.body, { cells, line });
    this.head.push({ cells, line });
    this.headRows += Number(!isEmpty);
    this.headCells += cells.length;
    const isWideEnough = this.headRows >= HEAD.fewestRows && this.headCells >= HEAD.cells;
    if (this.headRows >= HEAD.rows || isWideEnough || this.headCells > CELLS_TO_JUDGE_SIZE) this.openBody();
  }

  expect(share: number): void {
    const cells = this.body ? this.body.store.rows * this.body.head.width : 0;
    // The margin is for files whose first rows pack better than the rest.
    if (cells < CELLS_TO_JUDGE_SIZE || cells / share < 1.5 * mostCells()) return;
    requireCells(Number((cells / share).toPrecision(2)), `${this.context.name} has about`);
  }

  finish(): Table {
    const { name, notes, warnings } = this.context;
    const { store, headings, isLabelled, head, line } = this.body ?? this.openBody();
    const { shortest } = this;
    if (
      shortest &&
      store.columns.slice(shortest.cells.length).some(({ numbers, words }) => numbers + words > 0)
    ) {
      throw raggedRow(name, shortest, line, head.width);
    }
    const { unit } = this.origin;
    const note = this.held.find(({ cells }) => !isBlank(cells));
    if (note) {
      warnings.push(
        `${name}, ${unit} ${note.line} (${quoted(note.cells.filter(textOf).join(" "))}) is below the data and is left out`,
      );
    } else if (!headings && !isLabelled && head.width > 1) {
      // In a bare matrix the last sensor or step may simply be missing.
      for (const row of this.held) if (!isEmptyLine(row.cells)) store.add([], row.line);
    }
    if (this.firstEmptyLine !== undefined) {
      notes.push(`Empty lines inside the data are skipped, the first being line ${this.firstEmptyLine}.`);
    }
    if (store.rows === 0)
      throw new InputError(`${name} has no rows of numbers; give a table with data below its headings`);
    return store.finish();
  }

  private openBody(): Body {
    const { context, origin } = this;
    if (this.head.every(({ cells }) => isEmptyLine(cells))) {
      throw new InputError(`${context.name} is empty; give a table of numbers`);
    }
    const head = surveyHead(this.head);
    const start = origin.headings
      ? { headings: origin.headings, first: 0, line: 0 }
      : findStart(head, origin.unit, context);
    const { time, sensor, index } = context.options;
    const named = [time, sensor, `${time},${sensor}`.split(",")]
      .flat()
      .map((each) => plainHeading(each ?? "\0"));
    const columns = head.kinds.map((kind, column) => {
      const heading = start.headings?.[column];
      const role = heading === undefined ? undefined : roleOf(heading);
      const isNamed =
        (time ?? sensor) !== undefined &&
        [heading ?? "", `${column + 1}`].some((each) => named.includes(plainHeading(each)));
      const isIndex = column === 0 && (index === "yes" || role === "index");
      return {
        kind,
        keepsText:
          kind === "word" || kind === "time" || isTimeRole(role) || role === "sensor" || isNamed || isIndex,
      };
    });
    const store = new TableStore({ ...origin, headings: start.headings, columns }, context);
    const body = (this.body = {
      ...start,
      head,
      store,
      isLabelled: columns.some(({ keepsText }) => keepsText),
    });
    for (const row of this.head.slice(start.first)) this.addToBody(body, row);
    this.head = [];
    return body;
  }

  private isNote({ head, headings }: Body, cells: readonly Cell[]): boolean {
    const first = textOf(cells[0]);
    if (this.origin.headings || this.heldNotes >= MOST_FOOTER_ROWS || /^[\d-]/.test(first)) return false;
    if (TOTAL.test(first || textOf(cells[1])) || first.startsWith("```")) return true;
    if (cells.length !== head.width)
      return kindOf(first) === "word" && !cells.some((cell) => kindOf(cell) === "number");
    const isAlone = head.width > 1 && first !== "" && isBlank(cells.slice(1));
    return isAlone && kindOf(first) === "word" && head.kinds[0] !== "word" && headings !== undefined;
  }

  private addToBody(body: Body, row: Row): void {
    const { cells, line } = row;
    if (textOf(cells[0]) === "" && isBlank(cells) && !this.origin.headings) {
      this.held.push({ cells: cells.length > 1 ? ["", ""] : [], line });
    } else if (this.isNote(body, cells)) {
      this.held.push(row);
      this.heldNotes++;
    } else {
      if (this.held.length > 0) this.release(body);
      this.store(body, row);
    }
  }

  /** Data follows the held rows, so they are part of it. */
  private release(body: Body): void {
    for (const row of this.held) {
      if (!isBlank(row.cells)) this.store(body, row);
      else if (body.isLabelled) continue;
      // In a one-column file an empty line is an empty cell, and dropping it would shift every later step.
      else if (body.head.width === 1 || !isEmptyLine(row.cells)) body.store.add([], row.line);
      else if (body.store.rows > 0) this.firstEmptyLine ??= row.line;
    }
    [this.held, this.heldNotes] = [[], 0];
  }

  private store({ head: { width }, headings, store, line }: Body, row: Row): void {
    const { cells } = row;
    if (cells.length !== width && textOf(cells[0]).startsWith("# ")) return;
    if (cells.length < width ? !headings : !isBlank(cells.slice(width)))
      throw raggedRow(this.context.name, row, line, width);
    if (cells.length < (this.shortest?.cells.length ?? width)) this.shortest = row;
    // Files that were joined end to end repeat their header.
    const repeatsHeader = headings?.every((heading, column) => heading === textOf(cells[column]));
    if (!repeatsHeader || !headings?.some((heading) => kindOf(heading) === "word"))
      store.add(cells, row.line);
  }
}
