// Keeps count of a sweep's runs as they end, and estimates the time left.
import { groupBy } from "../plan/axes";
import { type Ending, isFinished } from "./execute";
import type { PlannedRun } from "../plan/plan";
import type { StudyOptions } from "../types";

/** Failures past this many are only in the results. */
export const MOST_LOGGED = 10;

/** After this many runs the pace leaves out the time before the first, which went to start-up or a queue. */
const SETTLED_RUNS = 10;
/** Sooner than this, the pace is mostly start-up. */
const SETTLED_MILLISECONDS = 3000;

/** Runs that differ in their seed alone, and so take about equally long. */
interface Kind {
  waiting: number;
  timed: number;
  seconds: number;
}

export function describeRun({ cells: { model, label, ...settings } }: PlannedRun): string {
  const name = label === model ? model : `${label} (${model})`;
  return [name, ...Object.entries(settings).map(([column, value]) => `${column}=${value}`)].join(" ");
}

export class Tally {
  readonly endings = new Map<string, Ending>();
  private readonly rows: Map<string, PlannedRun[]>;
  private readonly kinds = new Map<string, Kind>();
  /** Since when the pace is measured, and the seconds of the models until then. */
  private since = { at: performance.now(), seconds: 0 };
  private readonly counts = { done: 0, failed: 0 };
  /** Of the runs that ended during this call. */
  private readonly fresh = { runs: 0, seconds: 0 };
  private first?: Tally["since"];
  private estimate?: { at: number; seconds: number };

  constructor(
    private readonly runs: readonly PlannedRun[],
    stored: ReadonlyMap<string, Ending>,
    private readonly options: StudyOptions,
  ) {
    this.rows = new Map(groupBy(runs, ({ key }) => key).map((same) => [same[0].key, same]));
    for (const alike of groupBy(runs, ({ spec }) => [
      { ...spec.case, seed: 0 },
      spec.model,
      { ...spec.options, seed: 0 },
    ])) {
      const keys = new Set(alike.map(({ key }) => key));
      const kind = { waiting: keys.size, timed: 0, seconds: 0 };
      for (const key of keys) this.kinds.set(key, kind);
    }
    for (const [key, ending] of stored) this.count(key, ending);
    this.report();
  }

  private count(key: string, ending: Ending): void {
    const [kind, rows] = [this.kinds.get(key)!, this.rows.get(key)!.length];
    this.endings.set(key, ending);
    if (ending.status === "pending") return;
    this.counts.done += rows;
    kind.waiting--;
    if (isFinished(ending)) {
      kind.timed++;
      kind.seconds += ending.seconds;
    } else this.counts.failed += rows;
  }

  end(key: string, ending: Ending): void {
    this.count(key, ending);
    if (isFinished(ending)) {
      this.fresh.runs++;
      this.fresh.seconds += ending.seconds;
      if (this.fresh.runs === 1) this.first = { at: performance.now(), seconds: ending.seconds };
      if (this.fresh.runs === SETTLED_RUNS) this.since = this.first!;
    } else if (ending.status === "pending") return;
    else if (this.counts.failed <= MOST_LOGGED)
      this.options.log?.(`${ending.status}: ${describeRun(this.rows.get(key)![0])}: ${ending.message}`);
    this.report();
  }

  /** The models' seconds still to come, at the pace so far, which takes in the workers, the overhead and the queue. */
  private secondsLeft(): number | undefined {
    const now = performance.now();
    if (this.counts.done === this.runs.length) return 0;
    const [elapsed, worked] = [now - this.since.at, this.fresh.seconds - this.since.seconds];
    if (worked === 0 || (elapsed < SETTLED_MILLISECONDS && this.fresh.runs < SETTLED_RUNS)) return undefined;
    // Summing over every kind after every run would cost a large study more than its runs.
    if (!this.estimate || now - this.estimate.at > 100) {
      const usual = this.fresh.seconds / this.fresh.runs;
      let work = 0;
      for (const { waiting, timed, seconds } of new Set(this.kinds.values()))
        work += waiting * (timed ? seconds / timed : usual);
      this.estimate = { at: now, seconds: ((work / worked) * elapsed) / 1000 };
    }
    return this.estimate.seconds;
  }

  private report(): void {
    this.options.onProgress?.({ ...this.counts, total: this.runs.length, secondsLeft: this.secondsLeft() });
  }
}
