// A live watch. Each step is journalled, then printed, then marked as printed, so a crash at any point loses no line.
import { Engine, type State, type StepResult } from "../online/engine";
import { type Moment, nextPosition } from "../online/clock";
import type { ReadOptions } from "../io/read/options";
import { Journal } from "./journal";
import type { Stamps } from "./stamps";
import type { Setup, StateFolder } from "./state-folder";
import type { Pending, StepSink } from "./steps";

export interface Outlet {
  /** Returns once the step's lines have left the process. */
  print(result: StepResult, stamps: Stamps): void;
  warn(message: string): void;
}

/** The monitor is saved when its journal is half its size, and within these numbers of steps: that bounds a restart. */
const [LEAST_STEPS, MOST_STEPS] = [500, 5000];

export class Watch implements StepSink {
  readonly engine: Engine;
  readonly stamps: Stamps;
  readonly options: ReadOptions;
  pending?: Pending;
  private totals: Setup["totals"];
  private journal: Journal;
  private savedOptions: string;

  /** Goes through the journal, and prints what the last run could not. */
  constructor(
    private readonly folder: StateFolder,
    private readonly setup: Setup,
    state: State,
    private readonly outlet: Outlet,
  ) {
    this.engine = new Engine(state);
    this.stamps = { ...setup.stamps, clock: state.clock };
    ({ options: this.options, totals: this.totals } = setup);
    this.savedOptions = JSON.stringify(this.options);
    this.journal = new Journal(folder.fileOf("journal"), state.memory.sensors);
    for (const { moment, values, isPrinted } of this.journal.read()) {
      const result = this.push(moment, values);
      if (!isPrinted) this.print(result);
    }
    if (setup.pending && setup.pending.position > state.position) this.pending = setup.pending;
  }

  warn(message: string): void {
    this.outlet.warn(message);
  }

  private push(moment: Moment, values: Float64Array): StepResult {
    const { engine, totals } = this;
    if (!totals) return engine.push(values, moment);
    // The rise over a skipped step, or through a reset, is no one step's count.
    const isNext = moment.position <= nextPosition(engine.state.clock, engine.state.position);
    const rises = values.map((total, sensor) =>
      isNext && total >= (totals[sensor] ?? NaN) ? total - totals[sensor]! : NaN,
    );
    this.totals = Array.from(values);
    return engine.push(rises, moment);
  }

  private print(result: StepResult): void {
    this.outlet.print(result, this.stamps);
    this.journal.markPrinted();
  }

  take(moment: Moment, values: Float64Array): void {
    const { journal, folder } = this;
    const result = this.push(moment, values);
    const isSilent = result.events.length + result.newRoutine.length === 0;
    journal.append({ moment, values, isPrinted: isSilent });
    if (!isSilent) this.print(result);
    const isLong =
      journal.length >= LEAST_STEPS && journal.length * journal.recordBytes > folder.monitorBytes / 2;
    if (isLong || journal.length >= MOST_STEPS || JSON.stringify(this.options) !== this.savedOptions)
      this.save();
  }

  save(): void {
    const { folder, engine, totals, pending } = this;
    folder.save({ ...this.setup, totals, pending }, engine.state);
    this.savedOptions = JSON.stringify(this.options);
    this.journal.close();
    this.journal = new Journal(folder.fileOf("journal"), engine.state.memory.sensors);
  }

  close(): void {
    this.journal.close();
  }
}
