// A live watch. Each step is journalled, then printed, then marked as printed, so a crash at any point loses no line.
import type { ReadOptions } from "../io/read/options";
import { counted, quoted } from "../words";
import { openEvents } from "../online/alarms";
import { isNear } from "../online/clock";
import { nextPosition } from "../series/grid";
import { Engine, type StepResult } from "../online/engine";
import type { State } from "../online/state";
import { type Entry, Journal } from "./journal";
import { lastLabel, type Pending, type Stamps } from "./stamps";
import type { Setup, StateFolder } from "./state-folder";

export type News = Omit<StepResult, "expected" | "scores">;

export interface Outlet {
  /** Resolves once the step's lines have left the process. */
  print(news: News, stamps: Stamps): Promise<void>;
  warn(message: string): void;
  /** Fits a model other than the default anew, if that is due before the next step. */
  refit?(engine: Engine): Promise<void>;
}

/** The monitor is saved when its journal is half its size, and within these numbers of steps: that bounds a restart. */
const [LEAST_STEPS, MOST_STEPS] = [500, 5000];

/** The positions on either side of a jump, and the journal's records before it. */
interface Jump {
  from: number;
  to: number;
  records: number;
}

export class Watch {
  engine!: Engine;
  stamps!: Stamps;
  readonly options: ReadOptions;
  /** In order of time. */
  held: Pending[] = [];
  /** Steps from the time that a jump passed over. Enough of them in a row show that its timestamp was wrong. */
  returning: Pending[] = [];
  private totals: Setup["totals"];
  private journal!: Journal;
  /** Those since the monitor was saved, which can still be undone. */
  private jumps: Jump[] = [];
  private savedDates?: string;

  constructor(
    private readonly folder: StateFolder,
    private readonly setup: Setup,
    private readonly outlet: Outlet,
  ) {
    [this.options, this.savedDates] = [setup.options, setup.options.dates];
  }

  /** Goes through the journal, and prints what the last run could not. */
  async resume(state: State): Promise<void> {
    const { setup, folder } = this;
    const isLost = !folder.hasJournal();
    await this.replay(state, Infinity);
    const { position } = state;
    const isDamaged = this.journal.dropRest();
    if (isLost || isDamaged || position < (setup.reached ?? position)) {
      this.warn(
        `${folder.fileOf("journal")} is ${isLost ? "missing" : "damaged"}, so the watch is back at ${lastLabel(this)}; ` +
          "send the rows again from there, and the alarms that it is known to have printed will not repeat",
      );
    }
    this.held = (setup.held ?? []).filter((step) => step.position > position);
    this.returning = (setup.returning ?? []).filter((step) => this.jumpOver(step.position));
  }

  warn(message: string): void {
    this.outlet.warn(message);
  }

  jumpOver(position: number): Jump | undefined {
    return this.jumps.find(({ from, to }) => from < position && position < to);
  }

  async take({ text, values, position, lead }: Pending): Promise<void> {
    const { journal, folder, setup } = this;
    const { state } = this.engine;
    if (!isNear(state.clock, state.position, position))
      this.warn(`the rows jump from ${lastLabel(this)} to ${quoted(text)}, and the steps between are gaps`);
    const entry = { moment: { position, lead }, values: new Float64Array(values.length).fill(NaN) };
    for (let sensor = 0; sensor < values.length; sensor++)
      if (values[sensor] !== null) entry.values[sensor] = values[sensor]!;
    await this.outlet.refit?.(this.engine);
    const news = this.push(entry, journal.length);
    const isPrinted =
      news.events.length + news.newRoutine.length + news.notices.length === 0 ||
      position <= (setup.reached ?? -Infinity);
    journal.append({ ...entry, isPrinted });
    if (!isPrinted) await this.print(news);
    const isLong =
      journal.length >= LEAST_STEPS && journal.length * journal.recordBytes > folder.monitorBytes / 2;
    const isDue = (isLong || journal.length >= MOST_STEPS) && !this.isJumpUnconfirmed();
    if (isDue || !isPrinted || this.options.dates !== this.savedDates) this.save(isDue);
  }

  /** Goes back to before the jump that passed over these steps, and holds them in place of all that came after it. */
  async undo(steps: Pending[]): Promise<void> {
    const { records } = this.jumpOver(steps[0].position)!;
    const [jumped, count, end] = [
      this.engine,
      this.journal.length - records + this.held.length,
      lastLabel(this),
    ];
    const { alarms, step } = jumped.state;
    this.close();
    await this.replay(this.folder.loadMonitor(), records);
    this.warn(
      `rows go on from ${quoted(steps[0].text)}, so the jump after ${lastLabel(this)} was a slip; it is undone, ` +
        `and its ${counted(count, "step")}, up to ${end}, are left out`,
    );
    const own = this.engine.state.alarms;
    const events = openEvents(alarms, step)
      .filter(({ event }) => event > own.opened)
      .map((change) => jumped.dated({ ...change, status: "closed", reason: "slip" }));
    await this.outlet.print({ step, events, newRoutine: [], notices: [] }, this.stamps);
    // An event's number is never given twice.
    [own.opened, this.held, this.setup.reached] = [alarms.opened, steps, undefined];
    this.save(true);
  }

  /** While a jump may yet be undone, the monitor from before it stays, and the journal holds the steps since. */
  save(withMonitor = !this.isJumpUnconfirmed()): void {
    const { folder, setup, held, returning } = this;
    const { state } = this.engine;
    const totals = withMonitor ? this.totals : setup.totals;
    const reached = Math.max(state.position, setup.reached ?? -Infinity);
    if (!withMonitor) this.journal.sync();
    folder.save({ ...setup, totals, held, returning, reached }, withMonitor ? state : undefined);
    [setup.totals, setup.reached, this.savedDates] = [totals, reached, this.options.dates];
    if (!withMonitor) return;
    this.close();
    [this.journal, this.jumps] = [new Journal(folder.fileOf("journal"), state.past.data.sensors), []];
  }

  close(): void {
    this.journal?.close();
  }

  private isJumpUnconfirmed(): boolean {
    const { length } = this.journal;
    return length < 2 * MOST_STEPS && this.jumps.some(({ records }) => length - records < LEAST_STEPS);
  }

  private async replay(state: State, records: number): Promise<void> {
    [this.engine, this.totals, this.jumps] = [new Engine(state), this.setup.totals, []];
    this.stamps = { ...this.setup.stamps, clock: state.clock };
    this.journal = new Journal(this.folder.fileOf("journal"), state.past.data.sensors);
    for (const entry of this.journal.read(records)) {
      await this.outlet.refit?.(this.engine);
      const news = this.push(entry, this.journal.length - 1);
      if (!entry.isPrinted) await this.print(news);
    }
  }

  private push({ moment, values }: Omit<Entry, "isPrinted">, records: number): News {
    const { engine, totals } = this;
    const { clock, position: from } = engine.state;
    if (!isNear(clock, from, moment.position)) this.jumps.push({ from, to: moment.position, records });
    if (!totals) return engine.push(values, moment);
    // The rise over a skipped step, or through a reset, is no one step's count.
    const isNext = moment.position <= nextPosition(clock, from);
    const rises = values.map((total, sensor) =>
      isNext && total >= (totals[sensor] ?? NaN) ? total - totals[sensor]! : NaN,
    );
    this.totals = Array.from(values);
    return engine.push(rises, moment);
  }

  private async print(news: News): Promise<void> {
    await this.outlet.print(news, this.stamps);
    this.journal.markPrinted();
  }
}
