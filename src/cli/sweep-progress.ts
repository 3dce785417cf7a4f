import type { StudyProgress } from "../studies/types";
import type { Terminal } from "./progress-bar";

const CLEAR_LINE = "\r\x1b[K";
/** Milliseconds between two showings: a terminal redraws one line, while a log grows by each. */
const PAUSE = { terminal: 80, log: 5000 };

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** How many runs have ended and how long the rest will take, between the sweep's messages. */
export class SweepProgress {
  private line = "";
  private shownAt = -Infinity;

  constructor(private readonly terminal: Terminal) {}

  update({ done, total, failed, secondsLeft }: StudyProgress): void {
    const { isTTY, columns } = this.terminal;
    const now = performance.now();
    if (done === total || now - this.shownAt < (isTTY ? PAUSE.terminal : PAUSE.log)) return;
    if (secondsLeft !== undefined) this.shownAt = now;
    else if (!isTTY) return;
    const parts = [
      `${done} of ${total} runs`,
      failed && `${failed} failed`,
      secondsLeft && `about ${duration(secondsLeft)} left`,
    ];
    const line = parts.filter(Boolean).join(", ");
    if (isTTY) this.line = line.slice(0, (columns || 80) - 1);
    this.terminal.write(isTTY ? CLEAR_LINE + this.line : `${line}\n`);
  }

  log(message: string): void {
    this.terminal.write(`${this.line && CLEAR_LINE}${message}\n${this.line}`);
  }

  clear(): void {
    if (this.line) this.terminal.write(CLEAR_LINE);
    this.line = "";
  }
}
