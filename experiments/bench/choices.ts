// The paper's choices: each one's time beside NumPy, and how well `gamma: "auto"` chooses.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { averagePrecision, decompose, plantAnomalies, slotMedianRule } from "htrpca";
import { mean } from "../../src/series/averages";
import { BY_COLUMNS, FAMILY, hasReference, ratio, timeDetect, timeReference } from "./commands";
import { publicData, SKIPPED, startTable } from "./support";

const [SENSORS, STEPS, DAY] = [20, 720, 72];

const COMBINATIONS = [
  ["hankel-tensor", "tnn", "paper"],
  ["hankel-tensor", "tnn", "exact"],
  ["hankel-tensor", "snn", "exact"],
  ["hankel-matrix", "tnn", "paper"],
  ["hankel-matrix", "tnn", "exact"],
  ["days", "tnn", "paper"],
  ["days", "snn", "exact"],
  ["matrix", "tnn", "paper"],
];

export async function benchChoices(): Promise<void> {
  const flows = await publicData("beijing");
  if (!hasReference(FAMILY)) SKIPPED.add("family.py");
  if (!flows || !hasReference(FAMILY)) return;
  const folder = mkdtempSync(join(tmpdir(), "htrpca-bench-"));
  const [input, out] = [join(folder, "input.csv"), join(folder, "out")];
  const rows = flows.matrix.subMatrix(0, SENSORS - 1, 0, STEPS - 1).to2DArray();
  writeFileSync(input, `${rows.join("\n")}\n`);
  const print = startTable(
    "The choices on 20 x 720",
    "Embedding, norm and solver",
    "Here, s",
    "Iterations",
    "NumPy, s",
    "Its iterations",
    "NumPy / here",
  );
  for (const [embedding, norm, solver] of COMBINATIONS) {
    const shared = ["--tau", `${DAY}`, "--embedding", embedding, "--norm", norm];
    const ours = timeDetect(
      input,
      out,
      [...BY_COLUMNS, "--model", "ht-rpca", "--solver", solver, ...shared],
      3,
    );
    const { gamma, rho } = JSON.parse(readFileSync(join(out, "run.json"), "utf8")).options;
    const own = ["--gamma", `${gamma}`, "--rho", `${rho}`, ...(solver === "exact" ? ["--exact"] : [])];
    const theirs = timeReference(input, join(folder, "theirs"), [...shared, ...own], FAMILY);
    print(
      `${embedding}, ${norm}, ${solver}`,
      ...[ours, theirs].flatMap(({ whole, iterations }) => [whole.toFixed(1), iterations]),
      ratio(theirs.whole / ours.whole),
    );
  }
  rmSync(folder, { recursive: true });
}

const SEEDS = [4, 5, 6];
const MULTIPLES = [0.25, 0.5, 1, 2, 4];

export async function benchAuto(): Promise<void> {
  const print = startTable(
    "Gamma chosen by auto, mean of 3 seeds",
    "Data",
    "auto",
    "Default gamma",
    "Best of five",
    "Slot median",
    "auto / best, worst seed",
    "Time over one fit's",
  );
  for (const name of ["hangzhou", "beijing"] as const) {
    const flows = await publicData(name);
    if (!flows) continue;
    // Every fourth station of Beijing, which is then of Hangzhou's size.
    const every = name === "beijing" ? 4 : 1;
    const rows = flows.matrix.to2DArray().filter((_, row) => row % every === 0);
    const figures: number[][] = [];
    for (const seed of SEEDS) {
      const { data, labels } = plantAnomalies(rows, { period: DAY, seed });
      const fit = async (gamma: "auto" | `${number}x`): Promise<{ precision: number; time: number }> => {
        const start = performance.now();
        const { score } = await decompose(data, { model: "ht-rpca", tau: DAY, gamma });
        return { time: performance.now() - start, precision: averagePrecision(score, labels) };
      };
      const fits = [];
      for (const multiple of MULTIPLES) fits.push(await fit(`${multiple}x`));
      const [auto, usual] = [await fit("auto"), fits[MULTIPLES.indexOf(1)]];
      const best = Math.max(...fits.map(({ precision }) => precision));
      const rule = averagePrecision(slotMedianRule(data, { period: DAY, smooth: 3 }), labels);
      figures.push([auto.precision, usual.precision, best, rule, auto.time / usual.time]);
    }
    const means = figures[0].map((_, column) => mean(figures.map((row) => row[column])));
    const worst = Math.min(...figures.map(([auto, , best]) => auto / best));
    print(
      name,
      ...means.slice(0, 4).map((precision) => precision.toFixed(3)),
      worst.toFixed(2),
      ratio(means[4]),
    );
  }
}
