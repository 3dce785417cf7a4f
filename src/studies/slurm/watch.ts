// Follows the runs that are on the cluster.
import fs from "node:fs";
import { distinct } from "../plan/axes";
import { type Ending, isFinished } from "../run/execute";
import type { Store } from "../run/store";
import { type Batch, logFile, readEnding } from "./batch";
import { cancelCommand, hasEnded, type JobId, taskName, taskStates } from "./commands";

/** A shared file system may show a node's new file this late. */
const DELAY_MILLISECONDS = 60_000;

const OUTDATED = "the model's files or variables differ from those that it ran with";

const PASSING_REASON = /^(|None|Priority|Resources|JobArrayTaskLimit|Prolog|Cleaning)$/;

interface Sent {
  batch: Batch;
  index: number;
  /** When its task was first seen complete with no result to show for it. */
  overdueSince?: number;
  /** Why its task does not start, unless it merely waits its turn. */
  reason?: string;
}

/** Slurm's note in a task's log outlives its memory of the task. */
function whyLost({ batch, index }: Sent, state?: string): string {
  const log = logFile(batch.folder, index);
  const text = fs.existsSync(log) ? fs.readFileSync(log, "utf8") : undefined;
  const noted = text?.includes("DUE TO TIME LIMIT")
    ? "TIMEOUT"
    : text?.includes("CANCELLED AT")
      ? "CANCELLED"
      : undefined;
  const cause = state ?? noted;
  return [
    `Slurm task ${taskName(batch.job, index)} ended${cause ? ` as ${cause}` : ""} with no result`,
    ...(cause === "TIMEOUT" ? ["give sbatch a longer --time"] : []),
    ...(text ? [`see ${log}`] : []),
  ].join("; ");
}

const whyWaiting = (job: JobId, reason: string): string =>
  `Slurm job ${job.id} is not starting, for the reason ${reason}. If that will not pass, cancel it (${cancelCommand([job])}) and change sbatch's options`;

export class Watch {
  readonly sent = new Map<string, Sent>();

  private readonly told = new Set<string>();

  constructor(
    private readonly store: Store,
    private readonly log?: (message: string) => void,
  ) {}

  private tell(message: string): void {
    if (!this.told.has(message)) this.log?.(message);
    this.told.add(message);
  }

  private endingOf(key: string, { batch }: Sent): Ending | undefined {
    // In this order, since a task writes to the store first.
    const [left, stored] = [readEnding(batch.folder, key), this.store.read(key)];
    if (stored || !isFinished(left)) return stored ?? left;
    this.tell(`Some results from Slurm are not stored: ${OUTDATED}`);
    return { ...left, message: [left.message ?? [], OUTDATED].flat().join("; ") };
  }

  /** A later batch takes a run over from an earlier one. */
  add(batch: Batch, wanted: ReadonlySet<string>): void {
    for (const [index, keys] of batch.keys.entries())
      for (const key of keys) if (wanted.has(key)) this.sent.set(key, { batch, index });
  }

  get jobs(): JobId[] {
    return distinct(Array.from(this.sent.values(), ({ batch }) => batch.job));
  }

  /** The runs that have ended since the last look. With `patient`, a complete task's result may still be on its way. */
  async look(patient: boolean): Promise<Map<string, Ending>> {
    // The queue before the disk: a task that ends between the two must not pass for lost.
    const states = await taskStates(this.jobs);
    const ended = new Map<string, Ending>();
    for (const [key, sent] of this.sent) {
      const { state, reason = "" } = states.get(taskName(sent.batch.job, sent.index)) ?? {};
      sent.reason = state === "PENDING" && !PASSING_REASON.test(reason) ? reason : undefined;
      if (sent.reason) this.tell(whyWaiting(sent.batch.job, sent.reason));
      if (state === "PENDING") continue;
      const ending = this.endingOf(key, sent);
      if (!ending && !hasEnded(state)) continue;
      if (
        !ending &&
        patient &&
        state === "COMPLETED" &&
        Date.now() - (sent.overdueSince ??= Date.now()) < DELAY_MILLISECONDS
      )
        continue;
      ended.set(key, ending ?? { status: "lost", message: whyLost(sent, state) });
      this.sent.delete(key);
    }
    return ended;
  }
}
