// Gathers a live stream's rows into steps, and warns of those that it cannot use.
import { type Moment, nextPosition } from "../online/clock";
import type { Engine } from "../online/engine";
import { parseDecimal } from "../io/decimal";
import type { ReadOptions } from "../io/read/options";
import { quoted } from "../io/words";
import { type Columns, readHeader, sensorFinder, type Sensors } from "./columns";
import { delimiterOf, splitCells } from "./records";
import { joinTime, momentOfText, RowFault, valueReader } from "./rows";
import type { Stamps } from "./stamps";

interface Stamped extends Moment {
  /** Its time as typed. */
  text: string;
}

/** A step that is not yet taken: some of its sensors are still to come, or its time is in doubt. */
export interface Pending extends Stamped {
  /** By sensor. A gap is null, as JSON has no NaN. */
  values: (number | null)[];
  isHeard: boolean[];
  heard: number;
}

export interface StepSink {
  engine: Engine;
  stamps: Stamps;
  options: ReadOptions;
  pending?: Pending;
  take(moment: Moment, values: Float64Array): void;
  warn(message: string): void;
}

/** A row this many days ahead waits for a later one: were its date a slip, all the rows after it would be late. */
const DOUBTFUL_DAYS = 8;

/** A jump of more steps than this is never believed. */
const LONGEST_JUMP = 1e7;

/** Unknown sensors are named once each, as long as there are no more than this. */
const MOST_UNKNOWN = 10_000;

export class StepReader {
  private header?: { line: string; headings: string[]; delimiter: string; columns: Columns };
  private line = 0;
  /** Rows from before this are an overlap with the last run, and get one warning for all. */
  private overlap: "not yet" | "told" | "over" = "not yet";
  private last?: Stamped;
  private readonly unknown = new Set<string>();
  private readonly findSensor: (name: string) => number;
  private readonly readValue: (cell: string) => number | undefined;

  constructor(
    private readonly sink: StepSink,
    private readonly sensors: Sensors,
  ) {
    this.findSensor = sensorFinder(sensors.names);
    this.readValue = valueReader(sink.options);
  }

  add(typed: string): void {
    const line = typed.replace(/^\uFEFF|\r+$/g, "");
    this.line++;
    // In one column with no times, an empty line is the only way to write a gap.
    if (line.trim() === "" && this.header?.columns.count !== 1) return;
    if (!this.header) return this.readHeader(line);
    if (line === this.header.line && Number.isNaN(parseDecimal(this.header.headings[0]))) return;
    try {
      this.readRow(line);
    } catch (error) {
      if (!(error instanceof RowFault)) throw error;
      this.warn(`${error.message}; the row ${quoted(line)} is left out`);
      // With no times, only its place says which step a row is.
      if (this.header.columns.time.length === 0)
        this.sink.take(this.next(), new Float64Array(this.sensors.names.length).fill(NaN));
    }
  }

  private warn(message: string): void {
    this.sink.warn(`line ${this.line}: ${message}`);
  }

  private next(): Moment {
    return { position: nextPosition(this.sink.engine.state.clock, this.sink.engine.state.position) };
  }

  private readHeader(line: string): void {
    const delimiter = delimiterOf(line);
    const headings = splitCells(line, delimiter) ?? [line];
    const columns = readHeader(headings, this.sensors, this.sink.options);
    columns.warnings.forEach((warning) => this.sink.warn(warning));
    if (columns.time.length === 0) this.warnOfOrder("the rows have no column of times or steps");
    this.header = { line, headings, delimiter, columns };
  }

  private warnOfOrder(cause: string): void {
    this.sink.warn(
      `${cause}, so each is the next step, from step ${this.sink.engine.state.step + 1} on, and one sent twice counts twice`,
    );
  }

  private stampOf(cells: string[]): Stamped {
    const { engine, stamps, options } = this.sink;
    const { columns, headings } = this.header!;
    if (columns.time.length === 0) return { text: "", ...this.next() };
    const [parts, names] = [cells, headings].map((all) => columns.time.map((column) => all[column]));
    const text = joinTime(parts, names, options);
    if (text === this.last?.text) return this.last;
    if (!this.last && !engine.state.clock && columns.wide && /\d[-/:]\d/.test(text)) {
      this.warnOfOrder("the history has no dates to place the rows by");
      columns.time = [];
      return this.stampOf(cells);
    }
    return (this.last = { text, ...momentOfText(text, engine, stamps, options) });
  }

  private readRow(line: string): void {
    const { sink } = this;
    const { delimiter, columns } = this.header!;
    const cells = splitCells(line, delimiter);
    if (!cells) throw new RowFault("a quote is not closed");
    if (cells.length !== columns.count)
      throw new RowFault(`the header has ${columns.count} cells, and this row ${cells.length}`);
    const stamped = this.stampOf(cells);
    const { text, position } = stamped;
    const ahead = position - sink.engine.state.position;
    if (ahead <= 0) return this.skip(text, line);
    if (ahead > LONGEST_JUMP) throw new RowFault(`${quoted(text)} is too far ahead`);
    const entries = columns.long
      ? this.longEntry(cells, columns.long)
      : this.wideEntries(cells, columns.wide!, text);
    if (!entries) return;

    const pending = this.pendingAt(stamped);
    for (const [sensor, value] of entries) {
      if (!pending.isHeard[sensor]) pending.heard++;
      else if (columns.long) {
        const isResent = this.overlap !== "over" && pending.values[sensor] === value;
        if (!isResent)
          this.warn(
            `${quoted(this.sensors.names[sensor])} at ${quoted(text)} is repeated; its first value stands`,
          );
        return;
      }
      [pending.values[sensor], pending.isHeard[sensor]] = [value, true];
    }
    this.overlap = "over";
    if (pending.heard === pending.values.length && !this.isDoubtful(pending)) this.flush(pending);
  }

  private skip(text: string, line: string): void {
    if (this.overlap === "over") throw new RowFault(`${quoted(text)} is late or repeated`);
    if (this.overlap === "not yet")
      this.warn(
        `${quoted(text)} was seen before; rows are skipped until a new one comes, from ${quoted(line)} on`,
      );
    this.overlap = "told";
  }

  private longEntry(
    cells: string[],
    long: NonNullable<Columns["long"]>,
  ): [number, number | null][] | undefined {
    const name = long.sensor.map((column) => cells[column].trim()).join(" / ");
    const [sensor, value] = [this.findSensor(name), this.readValue(cells[long.value])];
    if (sensor >= 0 && value === undefined)
      throw new RowFault(`${quoted(cells[long.value])} is not a number`);
    if (sensor >= 0) return [[sensor, Number.isNaN(value) ? null : value!]];
    if (!this.unknown.has(name))
      this.warn(`the sensor ${quoted(name)} is unknown, and its rows are left out`);
    if (this.unknown.size < MOST_UNKNOWN) this.unknown.add(name);
    return undefined;
  }

  /** A cell that is no number is not heard, so its step waits for the row to come again, or for the next. */
  private wideEntries(cells: string[], wide: number[], text: string): [number, number | null][] {
    const entries: [number, number | null][] = [];
    let fault: string | undefined;
    for (let sensor = 0; sensor < wide.length; sensor++) {
      const value = wide[sensor] < 0 ? NaN : this.readValue(cells[wide[sensor]]);
      if (value === undefined)
        fault ??= `${quoted(cells[wide[sensor]])} for ${quoted(this.sensors.names[sensor])} is not a number`;
      if (value !== undefined || text === "")
        entries.push([sensor, value === undefined || Number.isNaN(value) ? null : value]);
    }
    if (fault && entries.every(([, value]) => value === null)) throw new RowFault(fault);
    if (fault) this.warn(`${fault}, so it is a gap${text && ` at ${quoted(text)}`}`);
    return entries;
  }

  private isDoubtful({ position }: Pending): boolean {
    const { state } = this.sink.engine;
    return position - state.position > DOUBTFUL_DAYS * (state.clock?.slots?.length ?? state.memory.period);
  }

  /** A later row closes the step that is pending. */
  private pendingAt({ position, lead, text }: Stamped): Pending {
    const { pending } = this.sink;
    if (pending?.position === position) return pending;
    if (pending && position > pending.position) this.flush(pending);
    else if (pending && !this.isDoubtful(pending)) throw new RowFault(`${quoted(text)} is late`);
    else if (pending)
      this.warn(`${quoted(pending.text)} was far ahead of the rows around it, and is left out`);
    const { length } = this.sensors.names;
    return (this.sink.pending = {
      position,
      lead,
      text,
      values: Array(length).fill(null),
      isHeard: Array(length).fill(false),
      heard: 0,
    });
  }

  private flush({ position, lead, values }: Pending): void {
    this.sink.pending = undefined;
    this.sink.take(
      { position, lead },
      new Float64Array(values.length).map((_, sensor) => values[sensor] ?? NaN),
    );
  }
}
