// Progress on standard error: one line that redraws itself on a terminal, and in a log a line now and then.
import { describeProgress, progressLog } from "../models/progress-log";
import type { Progress } from "../models/types";
import type { StudyProgress } from "../studies/types";

const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[K";
/** Milliseconds between two showings. */
const PAUSE = { terminal: 80, log: 5000 };

interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

export class StatusLine {
  private line = "";
  private shownAt = -Infinity;

  constructor(readonly terminal: Terminal) {}

  show(text: string, isUrgent = false): void {
    const { isTTY, columns } = this.terminal;
    if (!isUrgent && performance.now() - this.shownAt < (isTTY ? PAUSE.terminal : PAUSE.log)) return;
    this.shownAt = performance.now();
    // A line that wraps cannot be redrawn.
    if (isTTY) this.line = text.slice(0, (columns || 80) - 1);
    this.terminal.write(isTTY ? CLEAR_LINE + this.line : `${text}\n`);
  }

  /** Writes a line that stays. */
  log(message: string): void {
    this.terminal.write(`${this.line && CLEAR_LINE}${message}\n${this.line}`);
  }

  clear(): void {
    if (this.line) this.terminal.write(CLEAR_LINE);
    this.line = "";
  }
}

export function timeLeft(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (minutes >= 90) return `about ${Math.floor(minutes / 60)} h ${minutes % 60} min left`;
  return `about ${seconds < 90 ? `${Math.ceil(seconds)} s` : `${minutes} min`} left`;
}

export function showIterations(status: StatusLine): (progress: Progress) => void {
  if (!status.terminal.isTTY) return progressLog((line) => status.log(line));
  let first: number | undefined;
  let share = 0;
  return (progress) => {
    const { iteration, residual, tol, maxIterations } = progress;
    // The residual falls about geometrically, so its logarithm tells how near the end is.
    first ??= residual;
    const fallen = residual <= tol ? 1 : Math.log(first / residual) / Math.log(first / tol);
    share = Math.min(1, Math.max(share, fallen || 0, iteration / maxIterations));
    const bar = "#".repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
    status.show(`[${bar}] ${describeProgress(progress)}`);
  };
}

export function showRuns(status: StatusLine, { done, total, failed, secondsLeft }: StudyProgress): void {
  if (done === total || (secondsLeft === undefined && !status.terminal.isTTY)) return;
  const parts = [
    `${done} of ${total} runs`,
    failed && `${failed} failed`,
    secondsLeft && timeLeft(secondsLeft),
  ];
  status.show(parts.filter(Boolean).join(", "));
}
