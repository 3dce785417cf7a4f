// Reading a CSV, beside pandas.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { median } from "../../src/series/averages";
import { hasPandas, ratio, timeCommand, timePython } from "./commands";
import { writeLong, writeWide } from "./counts";
import { SKIPPED, startTable } from "./support";

const REPEATS = 5;

const FILES = [
  ["2,000 x 1,344, a row for each step", writeWide, { sensors: 2000, steps: 1344 }],
  ["2,000 x 1,344, a row for each cell", writeLong, { sensors: 2000, steps: 1344 }],
  ["10 x 105,120, a row for each step", writeWide, { sensors: 10, steps: 105_120, minutes: 5 }],
] as const;

export async function benchReading(): Promise<void> {
  if (!hasPandas()) {
    SKIPPED.add("pandas");
    return console.log("Skipped the comparison with pandas: set PYTHON to a Python that has it.");
  }
  const folder = mkdtempSync(join(tmpdir(), "htrpca-bench-"));
  const file = join(folder, "data.csv");
  const print = startTable("Reading a CSV", "File", "inspect, s", "pandas, s", "pandas / inspect");
  for (const [name, write, shape] of FILES) {
    write(file, shape);
    const pairs = Array.from({ length: REPEATS }, () => [
      timeCommand(["inspect", file]).whole,
      timePython(join(__dirname, "read-table.py"), file).whole,
    ]);
    const [ours, theirs] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
    print(name, ours.toFixed(2), theirs.toFixed(2), ratio(theirs / ours));
  }
  rmSync(folder, { recursive: true });
}
