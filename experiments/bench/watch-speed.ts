// A live watch in a process of its own, on synthetic hourly counts.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { timeCommand, type Usage } from "./commands";
import { writeWide } from "./counts";
import { ROOT, startTable } from "./support";

const HISTORY = 14 * 24;

/** The rows are all there at once, so that the watch never waits. */
export function timeWatch(sensors: number, steps: number, root = ROOT): Record<"learning" | "live", Usage> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "htrpca-bench-"));
  try {
    const [history, rows, state] = ["history.csv", "rows.csv", "state"].map((name) =>
      path.join(folder, name),
    );
    writeWide(history, { sensors, steps: HISTORY });
    writeWide(rows, { sensors, steps, first: HISTORY });
    const learning = timeCommand(["watch", history, "--state", state], root);
    return { learning, live: timeCommand(["watch", "--state", state], root, rows) };
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

export async function benchWatchSpeed(): Promise<void> {
  const print = startTable(
    "A live watch after two weeks of history",
    "Sensors",
    "Steps",
    "Learning, s",
    "Learning, MB",
    "Steps a second",
    "Watching, MB",
  );
  for (const [sensors, steps] of [
    [100, 10_000],
    [1000, 3000],
    [10_000, 1000],
  ]) {
    const { learning, live } = timeWatch(sensors, steps);
    const figures = [learning.megabytes, steps / live.whole, live.megabytes];
    print(sensors, steps, learning.whole.toFixed(1), ...figures.map(Math.round));
  }
}
