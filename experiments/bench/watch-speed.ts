// A live watch in a process of its own, on synthetic hourly counts.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Random } from "../../src/tensor/random";
import { ROOT, startTable } from "./support";

const HISTORY = 14 * 24;

function writeRows(file: string, sensors: number, first: number, steps: number): void {
  const random = new Random(first, "watch");
  const names = Array.from({ length: sensors }, (_, sensor) => `S${sensor}`);
  fs.writeFileSync(file, `time,${names.join(",")}\n`);
  for (let step = first; step < first + steps; step++) {
    const counts = names.map((_, sensor) => {
      const usual = (50 + (sensor % 200)) * (1.2 + Math.sin((Math.PI * step) / 12));
      const factor = random.uniform() < 1e-5 ? 3 : 1;
      return Math.max(0, Math.round(factor * usual + random.normal(Math.sqrt(usual))));
    });
    fs.appendFileSync(
      file,
      `${new Date(Date.UTC(2024, 0, 1, step)).toISOString().slice(0, 16)},${counts.join(",")}\n`,
    );
  }
}

/** Processor time, since a live watch mostly waits. */
function watch(args: string[], rows?: string): { seconds: number; megabytes: number } {
  const input = rows === undefined ? "ignore" : fs.openSync(rows, "r");
  const command = [
    "--require",
    path.join(__dirname, "usage.js"),
    path.join(ROOT, "bin", "htrpca.js"),
    "watch",
    ...args,
  ];
  const { status, stderr } = spawnSync(process.execPath, command, {
    stdio: [input, "ignore", "pipe"],
    encoding: "utf8",
  });
  if (input !== "ignore") fs.closeSync(input);
  if (status !== 0) throw new Error(`watch failed: ${stderr}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split("\n").at(-1)!);
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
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
    [100, 100_000],
    [1000, 3000],
    [10_000, 1000],
  ]) {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "htrpca-bench-"));
    try {
      const [history, rows, state] = ["history.csv", "rows.csv", "state"].map((name) =>
        path.join(folder, name),
      );
      writeRows(history, sensors, 0, HISTORY);
      writeRows(rows, sensors, HISTORY, steps);
      const [learning, live] = [watch([history, "--state", state]), watch(["--state", state], rows)];
      print(
        sensors,
        steps,
        learning.seconds.toFixed(1),
        ...[learning.megabytes, steps / live.seconds, live.megabytes].map(Math.round),
      );
    } finally {
      fs.rmSync(folder, { recursive: true });
    }
  }
}
