import { describeProgress, progressLog } from "../models/progress-log";
import type { Progress } from "../models/types";

const WIDTH = 24;
const REDRAW_MILLISECONDS = 80;
const CLEAR_LINE = "\r\x1b[K";

export interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** One line that redraws itself on a terminal, and in a file or a pipe a line now and then. */
export class ProgressBar {
  private firstResidual?: number;
  private share = 0;
  private drawnAt?: number;
  private readonly log = progressLog((line) => this.terminal.write(`${line}\n`));

  constructor(private readonly terminal: Terminal) {}

  update(progress: Progress): void {
    if (!this.terminal.isTTY) return this.log(progress);
    const { iteration, residual, tol, maxIterations } = progress;
    // The residual falls about geometrically, so its logarithm tells how near the end is.
    this.firstResidual ??= residual;
    const fallen =
      residual <= tol ? 1 : Math.log(this.firstResidual / residual) / Math.log(this.firstResidual / tol);
    this.share = Math.min(1, Math.max(this.share, fallen || 0, iteration / maxIterations));

    const now = performance.now();
    if (this.drawnAt !== undefined && now - this.drawnAt < REDRAW_MILLISECONDS && this.share < 1) return;
    this.drawnAt = now;
    const bar = "#".repeat(Math.floor(this.share * WIDTH)).padEnd(WIDTH, "-");
    const line = `[${bar}] ${describeProgress(progress)}`;
    // A line that wraps cannot be redrawn.
    this.terminal.write(CLEAR_LINE + line.slice(0, (this.terminal.columns || 80) - 1));
  }

  clear(): void {
    if (this.drawnAt !== undefined) this.terminal.write(CLEAR_LINE);
    this.drawnAt = undefined;
  }
}
