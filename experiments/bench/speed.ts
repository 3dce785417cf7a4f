import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generatePaper, hideCells, readData } from "htrpca";
import type { Matrix } from "ml-matrix";
import { BY_COLUMNS, hasReference, PAPER, ratio, timeDetect, timeReference, type Timing } from "./commands";
import { publicData, startTable } from "./support";

const REPEATS = 5;

/** NumPy's iterations all cost the same, and it would take minutes to finish Beijing. */
const REFERENCE_ITERATIONS = 5;

const perIteration = ({ solver, iterations }: Timing): number => solver / iterations;

class Bench {
  private readonly folder = mkdtempSync(join(tmpdir(), "htrpca-bench-"));
  private readonly ours = join(this.folder, "ours");
  private readonly theirs = join(this.folder, "theirs");
  private input = "";
  private print!: (...cells: (string | number)[]) => void;

  start(title: string): void {
    this.print = startTable(title, "Run", "Command, s", "Solver, s", "Iterations", "Peak MB", "Compared");
  }

  use(matrix: Matrix): void {
    this.input = join(this.folder, "input.csv");
    writeFileSync(this.input, `${matrix.to2DArray().join("\n")}\n`);
  }

  detect(name: string, flags: string[], repeats = 1, compare?: (timing: Timing) => string): Timing {
    const timing = timeDetect(this.input, this.ours, [...BY_COLUMNS, ...flags], repeats);
    this.row(name, timing, compare?.(timing));
    return timing;
  }

  /** Runs NumPy on the input of the last `detect`, and compares what each wrote. */
  async reference(flags: string[], ours: Timing): Promise<void> {
    const timing = timeReference(this.input, this.theirs, flags);
    let comparison = `${ratio(perIteration(timing) / perIteration(ours))} the time an iteration`;
    if (timing.iterations > REFERENCE_ITERATIONS) {
      const differences = await Promise.all(
        ["low-rank.csv", "sparse.csv"].map((file) => this.difference(file)),
      );
      comparison = `${ratio(timing.whole / ours.whole)} the time; L and S differ by ${differences.join(" and ")}`;
    }
    this.row("the same in NumPy", timing, comparison);
  }

  close(): void {
    rmSync(this.folder, { recursive: true });
  }

  /** Relative, in the Frobenius norm. */
  private async difference(file: string): Promise<string> {
    const [ours, theirs] = await Promise.all(
      [this.ours, this.theirs].map((folder) => readData(join(folder, file))),
    );
    return (ours.matrix.sub(theirs.matrix).norm() / theirs.matrix.norm()).toExponential(0);
  }

  private row(name: string, { whole, solver, iterations, megabytes }: Timing, comparison = ""): void {
    this.print(name, whole.toFixed(2), solver.toFixed(2), iterations, Math.round(megabytes), comparison);
  }
}

async function paperCase(bench: Bench, withReference: boolean): Promise<void> {
  const { data } = generatePaper();
  bench.start("The paper's synthetic case, 100 x 1,200");
  bench.use(data);
  const flags = ["--model", "ht-rpca", ...PAPER];
  const all = bench.detect("ht-rpca", flags, REPEATS);
  if (withReference) await bench.reference(PAPER, all);
  bench.detect(
    "ht-rpca, one thread",
    [...flags, "--threads", "1"],
    REPEATS,
    ({ solver }) => `${ratio(solver / all.solver)} the solver's time`,
  );
  bench.detect("ht-stable", [], REPEATS, ({ whole }) => `${ratio(whole / all.whole)} ht-rpca's time`);
  for (const model of ["rpca", "rpca-tv", "rpca-tau", "prmf"]) bench.detect(model, ["--model", model], 3);

  bench.use(hideCells(data, { share: 0.5 }).data);
  const withGaps = bench.detect("ht-rmc, half missing", ["--model", "ht-rmc", ...PAPER]);
  if (withReference) await bench.reference(PAPER, withGaps);
}

async function beijing(bench: Bench, withReference: boolean): Promise<void> {
  const flows = await publicData("beijing");
  if (!flows) return;
  bench.start("Beijing, 276 x 1,800");
  bench.use(flows.matrix);
  const paper = bench.detect("ht-rpca", ["--model", "ht-rpca", "--tau", "72"]);
  if (withReference)
    await bench.reference(
      ["--tau", "72", "--gamma", "0.0017", "--max-iterations", `${REFERENCE_ITERATIONS}`],
      paper,
    );
}

function growth(bench: Bench): void {
  bench.start("Ten times the size, on synthetic data");
  const against =
    (first: Timing, cost: (timing: Timing) => number, what: string) =>
    (timing: Timing): string =>
      `${ratio(cost(timing) / cost(first))} ${what}, ${ratio(timing.megabytes / first.megabytes)} the memory`;

  const flags = ["--model", "ht-rpca", "--tau", "80"];
  bench.use(generatePaper().data);
  const short = bench.detect("ht-rpca, 100 x 1,200", flags, 3);
  bench.use(generatePaper({ steps: 12_000 }).data);
  bench.detect("ht-rpca, 100 x 12,000", flags, 1, against(short, perIteration, "the time an iteration"));

  bench.use(generatePaper({ sensors: 159, steps: 1440 }).data);
  const few = bench.detect("ht-stable, 159 x 1,440", [], 3);
  bench.use(generatePaper({ sensors: 1590, steps: 1440 }).data);
  bench.detect(
    "ht-stable, 1,590 x 1,440",
    [],
    1,
    against(few, ({ whole }) => whole, "the time"),
  );
}

export async function benchSpeed(): Promise<void> {
  const withReference = hasReference();
  if (!withReference)
    console.log("Skipped the comparison with NumPy: see docs/performance.md for what it needs.");
  const bench = new Bench();
  try {
    await paperCase(bench, withReference);
    await beijing(bench, withReference);
    growth(bench);
  } finally {
    bench.close();
  }
}
