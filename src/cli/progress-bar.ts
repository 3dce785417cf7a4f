import type { Progress } from "../models/types";

const WIDTH = 24;
const REDRAW_MILLISECONDS = 80;
/** A log gets its first line after this many milliseconds, and later ones ever more seldom. */
const LOG_PAUSE = 30_000;
const CLEAR_LINE = "\r\x1b[K";

export interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** One line that redraws itself on a terminal, and in a file or a pipe, such as a job's log, a line now and then. */
export class ProgressBar {
  private firstResidual?: number;
  private share = 0;
  private drawnAt?: number;

  private readonly start: number;
  private nextLog = LOG_PAUSE;

  constructor(
    private readonly terminal: Terminal,
    private readonly now = (): number => performance.now(),
  ) {
    this.start = now();
  }

  update({ iteration, residual, tol, maxIterations }: Progress): void {
    const state = `iteration ${iteration}, residual ${residual.toExponential(1)} (stops at ${tol.toExponential(1)})`;
    if (!this.terminal.isTTY) return this.log(state);
    // The residual falls about geometrically, so its logarithm tells how near the end is.
    this.firstResidual ??= residual;
    const fallen =
      residual <= tol ? 1 : Math.log(this.firstResidual / residual) / Math.log(this.firstResidual / tol);
    this.share = Math.min(1, Math.max(this.share, fallen || 0, iteration / maxIterations));

    const now = this.now();
    if (this.drawnAt !== undefined && now - this.drawnAt < REDRAW_MILLISECONDS && this.share < 1) return;
    this.drawnAt = now;
    const bar = "#".repeat(Math.floor(this.share * WIDTH)).padEnd(WIDTH, "-");
    const line = `[${bar}] ${state}`;
    // A line that wraps cannot be redrawn.
    this.terminal.write(CLEAR_LINE + line.slice(0, (this.terminal.columns || 80) - 1));
  }

  private log(state: string): void {
    const elapsed = this.now() - this.start;
    if (elapsed < this.nextLog) return;
    this.nextLog = elapsed + Math.max(LOG_PAUSE, elapsed / 10);
    this.terminal.write(`After ${Math.round(elapsed / 1000)} s: ${state}\n`);
  }

  clear(): void {
    if (this.drawnAt !== undefined) this.terminal.write(CLEAR_LINE);
    this.drawnAt = undefined;
  }
}
