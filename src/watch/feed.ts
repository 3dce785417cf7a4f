// A live feed's lines to rows, under whichever header came last. A line that cannot be used costs only itself.
import { InputError } from "../errors";
import { guessDelimiter } from "../io/read/formats/delimiter";
import type { ReadContext } from "../io/read/options";
import { kindOf } from "../io/read/table/head";
import type { TableLayout } from "../io/read/table/layout";
import { cellsOf, type LineCells, RowFault, RowReader } from "../io/read/table/row";
import { counted, listed, quoted } from "../words";
import { type Headers, looseCells } from "./headers";
import { momentOf, type Stamped } from "./stamps";
import type { StepQueue } from "./steps";
import type { Watch } from "./watch";

/** Lines that are kept from above a first row, and unknown sensors that are named only once. */
const [MOST_ABOVE, MOST_UNKNOWN] = [50, 10_000];

const LONGEST_CELL = 2000;

/** The watch is blind after this many steps' worth of rows with none usable. */
const BLIND_STEPS = 10;

export class Feed {
  private line = 0;
  /** A line whose quote is still open, and its number. */
  private open?: { text: string; line: number };
  private lines = 0;
  /** Rows that were usable or were seen in an earlier run, the faulty rows since the last of them, and the latest fault. */
  readonly tally = { usable: 0, faulty: 0, fault: "" };
  /** `sensors` is by column of values, in wide rows. */
  private table?: {
    reader: RowReader;
    above: Set<string>;
    sensors: number[];
    isTimed: boolean;
    last?: Stamped;
  };
  /** The lines of words since the last row. */
  private above: string[] = [];
  private readonly told = new Set<string>();

  constructor(
    private readonly watch: Watch,
    private readonly queue: StepQueue,
    private readonly headers: Headers,
    private readonly context: ReadContext,
  ) {}

  get isBlind(): boolean {
    const rowsAStep = this.table?.reader.layout.kind === "long" ? this.headers.names.length : 1;
    return this.tally.faulty >= BLIND_STEPS * rowsAStep;
  }

  /** A quoted cell may run over lines, but a stray quote must not swallow the rows after it. */
  add(typed: string): void {
    const [{ open }, text] = [this, typed.replace(/^\uFEFF/, "")];
    const isOdd = text.split('"').length % 2 === 0;
    const isOwn =
      !open ||
      open.text.length > LONGEST_CELL ||
      (!isOdd && (holdsData(text) || this.headers.isHeader(text)));
    if (isOwn) this.flush();
    this.lines++;
    if (text.includes("\ufffd") && !this.told.has("\ufffd")) {
      this.told.add("\ufffd");
      this.watch.warn(
        `line ${this.lines} is not ${this.context.options.encoding ?? "utf-8"} text; if the feed is another kind, give its \`encoding\``,
      );
    }
    this.open = isOwn ? { text, line: this.lines } : { ...open, text: `${open.text}\n${text}` };
    if (isOwn ? !isOdd || cellsOf(text, guessDelimiter([text], {})) : isOdd) this.flush();
  }

  /** Reads what waits for a closing quote, as it is. */
  flush(): void {
    if (!this.open) return;
    const [{ table, tally }, line] = [this, this.open.text];
    [this.line, this.open] = [this.open.line, undefined];
    // In one column with no times, an empty line is the only way to write a gap.
    const isGap = table && !table.isTimed && (line.trim() !== "" || table.reader.layout.width === 1);
    if (!isGap && /^([\s,;|]*|```.*)$/.test(line)) return;
    if (table?.above.has(line)) return void this.keep(line);
    try {
      if (table) this.readRow(line);
      else this.begin(line);
    } catch (error) {
      if (!(error instanceof RowFault || error instanceof InputError)) throw error;
      if (this.takeHeader(line)) return;
      if (!holdsData(line)) this.keep(line);
      [tally.faulty, tally.fault] = [tally.faulty + 1, error.message];
      this.warn(`${error.message}; the row ${quoted(line)} is left out`);
      // With no times, only its place says which step a row is.
      if (this.table?.isTimed === false) this.queue.add(this.queue.next(), { first: 0, values: this.gaps() });
    }
  }

  private warn(message: string): void {
    this.watch.warn(`line ${this.line}: ${message}`);
  }

  private warnOnce(message: string): void {
    if (!this.told.has(message)) this.warn(message);
    if (this.told.size < MOST_UNKNOWN) this.told.add(message);
  }

  private gaps(): Float64Array {
    return new Float64Array(this.headers.names.length).fill(NaN);
  }

  private keep(line: string): void {
    this.above = [...this.above.slice(-MOST_ABOVE), line];
  }

  /** When a file is rotated in mid-line, its header follows the cut row with no line end between. */
  private headerIn(line: string): string | undefined {
    const { headings = [], width = 0 } = this.table?.reader.layout ?? {};
    const seams = [line.indexOf(headings[0]), line.search(/"?\p{L}{2}/u)].map(
      (at) => at - Number(line[at - 1] === '"'),
    );
    const tails = seams
      .filter((at) => at > 0 && /^"?\d|[,;\t|]\d{4}/.test(line.slice(0, at)))
      .map((at) => line.slice(at));
    // Under as many other words, the old columns cannot be trusted either.
    const isRenamed =
      width > 2 &&
      !holdsData(line) &&
      new Set(looseCells(line).filter((cell) => kindOf(cell) === "word")).size === width;
    return isRenamed ? line : [...tails, line].find((each) => this.headers.isHeader(each));
  }

  private takeHeader(line: string): boolean {
    const header = this.headerIn(line);
    if (header === undefined) return false;
    if (header !== line)
      this.warn(`a new header cuts the row ${quoted(line.slice(0, -header.length))}, which is left out`);
    this.table = undefined;
    this.keep(header);
    return true;
  }

  private begin(line: string): void {
    const { headers, above } = this;
    if (!holdsData(line) || headers.isHeader(line)) {
      // A header that no row could be read by gives way to this one.
      if (this.tally.faulty > 0 && headers.isHeader(line))
        this.above = above.filter((each) => !headers.isHeader(each));
      return this.keep(line);
    }
    const layout = headers.infer(above, line, this.context);
    const reader = new RowReader(layout, this.context);
    const row = reader.row(line);
    // Only a known sensor shows which columns name it.
    if (layout.kind === "long" && this.sensorOf(reader, row) < 0) return;
    const isDated = /\d[-/:]\d/.test(reader.texts(row, "time").join());
    const isTimed =
      layout.time.length > 0 && (!!this.watch.engine.state.clock || !isDated || layout.kind === "long");
    if (!isTimed) {
      const cause = isDated
        ? "the history has no dates to place the rows by"
        : "the rows have no column of times or steps";
      this.warnOnce(`${cause}, so each is the next step, and one sent twice counts twice`);
    }
    const sensors = layout.kind === "wide" ? this.matchColumns(layout) : [];
    this.table = { reader, above: new Set(above), sensors, isTimed };
    this.readRow(line);
  }

  private matchColumns(layout: TableLayout): number[] {
    const sensors = this.headers.match(layout);
    const present = new Set(sensors);
    const unknown = layout.values
      .filter((_, at) => sensors[at] < 0)
      .map((column) => quoted(layout.headings![column - 1]));
    const absent = this.headers.names.filter((_, sensor) => !present.has(sensor)).map(quoted);
    if (unknown.length > 0)
      this.warnOnce(
        `the header has ${counted(unknown.length, "unknown or repeated sensor")}, left out: ${listed(unknown, 20)}`,
      );
    if (absent.length > 0)
      this.warnOnce(
        `the header lacks ${counted(absent.length, "sensor")}, taken as silent: ${listed(absent, 20)}`,
      );
    return sensors;
  }

  private sensorOf(reader: RowReader, row: LineCells): number {
    const name = reader.texts(row, "sensor").join(" / ");
    const sensor = this.headers.find(name);
    if (sensor >= 0) return sensor;
    this.tally.fault = `the sensor ${quoted(name)} is unknown`;
    this.warnOnce(`${this.tally.fault}, and its rows are left out`);
    return -1;
  }

  private readRow(line: string): void {
    const table = this.table!;
    const { reader, isTimed } = table;
    const { kind, values: columns } = reader.layout;
    const row = reader.row(line);
    const text = reader.texts(row, "time").join(" ");
    if (isTimed && table.last?.text !== text)
      table.last = { text, ...momentOf(text, reader.times(row), this.watch) };
    const sensors = kind === "long" ? [this.sensorOf(reader, row)] : table.sensors;
    if (kind === "long" && sensors[0] < 0) return;

    const [first, values] = kind === "long" ? [sensors[0], Float64Array.of(NaN)] : [0, this.gaps()];
    // A cell that is no number is not received, so its step waits for the row to come again, or for the next.
    const unread = new Set<number>();
    let fault: string | undefined;
    for (let at = 0; at < sensors.length; at++) {
      if (sensors[at] < 0) continue;
      const value = reader.value(row, columns[at]);
      if (typeof value === "number") values[sensors[at] - first] = value;
      else {
        fault ??= `for ${quoted(this.headers.names[sensors[at]])}, ${value}`;
        if (isTimed) unread.add(sensors[at]);
      }
    }
    if (fault && (values.every(Number.isNaN) || this.headerIn(line))) throw new RowFault(fault);
    this.queue.add(isTimed ? table.last! : this.queue.next(), { first, values, unread });
    if (fault) this.warn(`${fault}; it is a gap${text && ` at ${quoted(text)}`}`);
    else if (reader.numbers.guess()) this.warnOnce(reader.numbers.guess()!);
    [this.tally.usable, this.tally.faulty, this.above] = [this.tally.usable + 1, 0, []];
  }
}

const holdsData = (line: string): boolean =>
  looseCells(line).some((cell) => /number|time/.test(kindOf(cell)));
