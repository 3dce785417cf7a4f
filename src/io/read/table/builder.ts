// Rows as people save them, with titles, blank rows and totals, to a table.
import { InputError } from "../../../errors";
import { gapMarks } from "../gap-marks";
import { MAX_EMPTY_LINES, mostCells, requireCells } from "../limits";
import type { ReadContext, ReadOptions } from "../options";
import { kindOfTimes } from "../../time/read-times";
import { counted, quoted } from "../../../words";
import { type Head, isBlank, isEmptyLine, kindOf, type Row, surveyHead, textOf } from "./head";
import { findStart, raggedRow, type Start } from "./header";
import { isTimeRole, plainHeading, roleOf } from "./headings";
import { isGap } from "./numbers";
import { TableStore } from "./store";
import type { Cell, RowSink } from "./table";
import { isTotalLabel, isTotalsRow } from "./totals";
import { ScannedLine } from "../formats/scanned-line";

/** The header is sought in this many rows; in a wide table, in at least a few. */
const HEAD = { rows: 200, fewestRows: 8, cells: 10_000 };
const MOST_FOOTER_ROWS = 50;
/** The size of the whole file is not judged from fewer cells. */
const CELLS_TO_JUDGE_SIZE = 4_000_000;

export interface Origin {
  /** What messages call a row. */
  readonly unit: "line" | "row";
  readonly delimiter?: string;
  /** Where the format itself tells headings from data. */
  readonly headings?: readonly string[];
  /** The rows have more cells elsewhere, so one that looks empty may not be. */
  readonly isPart?: boolean;
}

interface Body extends Start {
  readonly head: Head;
  readonly store: TableStore;
  /** Whether a column names each row, so that a blank row means nothing. */
  readonly isLabelled: boolean;
  readonly timeColumns: readonly number[];
  /** The first column of words, or -1. */
  readonly nameColumn: number;
}

/** Dates such as 2024031306 pass for numbers, but a column of readings is not valid dates throughout. */
function areCompactDates(texts: readonly string[]): boolean {
  const filled = texts.filter((text) => /^\d/.test(text));
  return new Set(filled).size > 2 && filled.every((text) => kindOfTimes([text]) === "date");
}

/** A sensor may be called "t". */
const isTimeHeading = (heading = ""): boolean => heading.length > 1 && isTimeRole(roleOf(heading));

/** By column, whether it may hold times or names, which must stay as typed. */
function labelColumns({ rows, kinds }: Head, { headings, first }: Start, options: ReadOptions): boolean[] {
  const named = [options.time, options.sensor]
    .flatMap((given) => (given ? [given, ...given.split(",")] : []))
    .map(plainHeading);
  return kinds.map((kind, column) => {
    const role = headings && roleOf(headings[column]);
    if (kind === "word" || kind === "time" || role === "sensor" || isTimeRole(role)) return true;
    if (column === 0 && (options.index === "yes" || role === "index")) return true;
    if (named.some((name) => name === String(column + 1) || name === plainHeading(headings?.[column] ?? "")))
      return true;
    if (column >= 4) return false;
    const texts = rows.slice(first).map(({ cells }) => textOf(cells[column]));
    // Only an id is written 007.
    return texts.some((text) => /^0\d+$/.test(text)) || areCompactDates(texts);
  });
}

/** A row that has its time, or else its name or its first value, is no blank, note, total or header. */
function isPlainData({ timeColumns, nameColumn, headings }: Body, row: ScannedLine): boolean {
  for (const column of timeColumns) if (!row.looksLikeTime(column)) return false;
  if (timeColumns.length > 0) return true;
  const column = Math.max(0, nameColumn);
  const text = row.cell(column).trim();
  return (
    (nameColumn === 0 || row.numbers[0] >= 0) &&
    !isGap(text) &&
    !isTotalLabel(text) &&
    text !== headings?.[column]
  );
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
  private readonly totals: { line: number; rowsBefore: number }[] = [];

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

  addScanned(row: ScannedLine, line: number): boolean {
    const { body } = this;
    if (!body || this.held.length > 0 || row.count !== body.head.width || !isPlainData(body, row))
      return false;
    this.blanksInARow = 0;
    body.store.addScanned(row, line);
    return true;
  }

  expect(share: number): void {
    const cells = this.body ? this.body.store.rows * this.body.head.width : 0;
    // The margin is for files whose first rows pack better than the rest.
    if (cells < CELLS_TO_JUDGE_SIZE || cells / share < 1.5 * mostCells()) return;
    requireCells(Number((cells / share).toPrecision(2)), `${this.context.name} has about`);
  }

  finish(): TableStore {
    const { name, notes } = this.context;
    const body = this.body ?? this.openBody();
    const { store } = body;
    if (this.shortest && store.columns.slice(this.shortest.cells.length).some(({ isEmpty }) => !isEmpty)) {
      throw raggedRow(name, this.shortest, body.line, body.head.width);
    }
    this.settleFooter(body);
    if (this.totals.length > 0) {
      const first = `${this.origin.unit} ${this.totals[0].line}`;
      notes.push(`Left out: ${counted(this.totals.length, "row")} of totals, from ${first}.`);
    }
    if (this.firstEmptyLine !== undefined) {
      notes.push(`Empty lines inside the data are skipped, the first being line ${this.firstEmptyLine}.`);
    }
    if (store.rows > 0) return store.finish();
    throw new InputError(`${name} has no rows of numbers; give a table with data below its headings`);
  }

  private settleFooter({ store, isLabelled, headings, head }: Body): void {
    const { name, warnings } = this.context;
    const place = ({ line }: Row): string => `${name}, ${this.origin.unit} ${line}`;
    const note = this.held.find(({ cells }) => !isBlank(cells));
    if (note) {
      const text = quoted(note.cells.filter(textOf).join(" "));
      return void warnings.push(`${place(note)} (${text}) is below the data and is left out`);
    }
    if (isLabelled || headings) return;
    // A bare matrix may end in a missing sensor or step, but spreadsheets also leave empty rows behind.
    const rows = this.held.filter(({ cells }) => head.width === 1 || !isEmptyLine(cells));
    const hasGaps = store.columns.some(({ numbers }) => numbers < store.rows);
    if (hasGaps || (rows.length === 1 && head.width > 1)) for (const { line } of rows) store.add([], line);
    else if (rows.length > 0 && head.width > 1) {
      warnings.push(
        `${place(rows[0])} and all after it are empty and left out; write NaN in them if they are gaps`,
      );
    }
  }

  private openBody(): Body {
    const { context, origin } = this;
    if (this.head.every(({ cells }) => isEmptyLine(cells))) {
      throw new InputError(`${context.name} is empty; give a table of numbers`);
    }
    const head = surveyHead(this.head, gapMarks(context.options).words);
    const start = origin.headings
      ? { headings: origin.headings, first: 0, line: 0 }
      : findStart(head, origin.unit, context);
    const keepsText = labelColumns(head, start, context.options);
    const store = new TableStore({ ...origin, headings: start.headings, keepsText }, context);
    const body = (this.body = {
      ...start,
      head,
      store,
      isLabelled: keepsText.includes(true),
      nameColumn: head.kinds.indexOf("word"),
      timeColumns: head.kinds.flatMap((kind, column) =>
        kind === "time" || (kind === "number" && isTimeHeading(start.headings?.[column])) ? [column] : [],
      ),
    });
    for (const row of this.head.slice(start.first)) this.addToBody(body, row);
    this.head = [];
    return body;
  }

  private isNote({ head, headings }: Body, cells: readonly Cell[]): boolean {
    const first = textOf(cells[0]);
    if (this.origin.headings || this.heldNotes >= MOST_FOOTER_ROWS || /^[\d-]/.test(first)) return false;
    if (isTotalLabel(first || textOf(cells[1])) || first.startsWith("```")) return true;
    if (cells.length !== head.width)
      return kindOf(first) === "word" && !cells.some((cell) => kindOf(cell) === "number");
    const isAlone = head.width > 1 && first !== "" && isBlank(cells.slice(1));
    return isAlone && kindOf(first) === "word" && head.kinds[0] !== "word" && headings !== undefined;
  }

  private addToBody(body: Body, row: Row): void {
    const { cells, line } = row;
    if (textOf(cells[0]) === "" && isBlank(cells) && !this.origin.headings) {
      this.held.push({ cells: cells.length > 1 ? ["", ""] : [], line });
    } else if (body.isLabelled && !this.origin.isPart && cells.every((cell) => isGap(textOf(cell)))) {
      // A row with no label and no value, such as dashes for units, says nothing.
    } else if (isTotalsRow(cells, body, body.store, this.totals.at(-1)?.rowsBefore ?? 0)) {
      this.totals.push({ line, rowsBefore: body.store.rows });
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
