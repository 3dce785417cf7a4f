// Whole commands here and in another built checkout, in turns, so that both meet the same load.
import { appendFileSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { generatePaper, hideCells } from "htrpca";
import type { Matrix } from "ml-matrix";
import { placeOf } from "../../src/datasets/cache";
import { Random } from "../../src/tensor/random";
import { BY_COLUMNS, copyCheckout, PAPER, ratio, stageShares, timeDetect, timeStart } from "./commands";
import { publicData, ROOT, startTable, useDataBeside } from "./support";

const HOURS = 4 * 168;

interface Cost {
  whole: number;
  megabytes?: number;
}

/** Synthetic hourly counts: two daily peaks that fade at weekends, in each sensor's own mix and size. */
function writeCounts(file: string, sensors: number): void {
  const random = new Random(1, "counts");
  const hours = Array.from({ length: HOURS }, (_, hour) => hour);
  const peak = (hour: number, at: number): number =>
    (hour % 168 < 120 ? 1 : 0.4) * Math.exp(-(((hour % 24) - at) ** 2) / 8);
  const times = hours.map((hour) => new Date(Date.UTC(2024, 0, 1, hour)).toISOString().slice(0, 16));
  writeFileSync(file, `sensor,${times.join()}\n`);
  for (let sensor = 0; sensor < sensors; sensor++) {
    const [size, mix] = [random.uniform(50, 500), random.uniform()];
    const counts = hours.map((hour) => {
      const mean = size * (0.1 + mix * peak(hour, 8) + (1 - mix) * peak(hour, 17));
      return Math.max(0, Math.round(mean + random.normal(Math.sqrt(mean))));
    });
    appendFileSync(file, `s${sensor},${counts.join()}\n`);
  }
}

class Pairs {
  readonly folder = mkdtempSync(join(tmpdir(), "htrpca-bench-"));
  readonly input = join(this.folder, "input.csv");
  readonly out = join(this.folder, "out");
  private readonly print = startTable(
    "Beside another copy: the pair with the median ratio",
    ...["Work", "Pairs", "Here, s", "Here, MB", "Other, s", "Other, MB", "Other / here", "Range"],
  );

  private readonly stages = new Map<string, Record<string, number>>();

  constructor(readonly other: string) {}

  /** `usual` is odd, and HTRPCA_PAIRS may lower it. The two take turns to go first. */
  compare(name: string, usual: number, here: () => Cost, other: () => Cost): void {
    const count = Math.min(Number(process.env.HTRPCA_PAIRS) || usual, usual);
    const pairs = Array.from({ length: count }, (_, pair) =>
      pair % 2 ? [other(), here()].reverse() : [here(), other()],
    );
    this.report(name, pairs);
  }

  report(name: string, pairs: Cost[][]): void {
    const gain = ([here, other]: Cost[]): number => other.whole / here.whole;
    const sorted = pairs.toSorted((first, second) => gain(first) - gain(second));
    const middle = sorted[(pairs.length - 1) >> 1];
    const costs = middle.flatMap(({ whole, megabytes }) => [whole.toFixed(2), megabytes?.toFixed(0) ?? ""]);
    const range = `${ratio(gain(sorted[0]))} to ${ratio(gain(sorted.at(-1)!))}`;
    this.print(name, pairs.length, ...costs, ratio(gain(middle)), range);
  }

  detecting(flags: string[], root = ROOT, input = this.input): () => Cost {
    return () => timeDetect(input, this.out, flags, 1, root);
  }

  detect(name: string, count: number, flags: string[], input = this.input): void {
    this.compare(name, count, this.detecting(flags, ROOT, input), this.detecting(flags, this.other, input));
    this.stages.set(name, stageShares(input, this.out, flags));
  }

  reportStages(): void {
    const [first] = this.stages.values();
    if (!first) return;
    const print = startTable("The share of each stage", "Work", ...Object.keys(first));
    for (const [name, shares] of this.stages)
      print(name, ...Object.values(shares).map((share) => `${Math.round(100 * share)}%`));
  }

  use(matrix: Matrix): void {
    writeFileSync(this.input, `${matrix.to2DArray().join("\n")}\n`);
  }
}

function halfMissing(pairs: Pairs, model: string): void {
  pairs.use(hideCells(generatePaper().data, { share: 0.5 }).data);
  pairs.detect(`${model}, half missing`, 11, [...BY_COLUMNS, "--model", model]);
}

const ROWS: Record<string, (pairs: Pairs) => Promise<void> | void> = {
  "ht-rpca"(pairs) {
    pairs.use(generatePaper().data);
    pairs.detect("ht-rpca, the paper's case", 11, [...BY_COLUMNS, "--model", "ht-rpca", ...PAPER]);
  },
  prmf: (pairs) => halfMissing(pairs, "prmf"),
  "ht-stable": (pairs) => halfMissing(pairs, "ht-stable"),
  async beijing(pairs) {
    const flows = await publicData("beijing");
    if (!flows) return;
    pairs.use(flows.matrix);
    pairs.detect("ht-stable, Beijing", 5, BY_COLUMNS);
  },
  sacramento(pairs) {
    useDataBeside();
    const file = placeOf("labelled/sacramento/data.csv");
    if (existsSync(file)) pairs.detect("ht-stable, Sacramento", 3, [], file);
    else console.log(`Skipped Sacramento, which has no download: there is no ${file}`);
  },
  large(pairs) {
    writeCounts(pairs.input, 10_000);
    pairs.detect("ht-stable, 10,000 sensors x 4 weeks of hours", 3, []);
  },
  huge(pairs) {
    const large = join(pairs.folder, "large.csv");
    writeCounts(pairs.input, 10_000);
    writeCounts(large, 100_000);
    const name = "10,000 sensors here, with 100,000 here as the other";
    pairs.compare(name, 3, pairs.detecting([]), pairs.detecting([], ROOT, large));
  },
  start(pairs) {
    const again: Cost[][] = [];
    const starting = (root: string) => (): Cost => {
      const copy = mkdtempSync(join(pairs.folder, "checkout-"));
      copyCheckout(root, copy);
      const first = { whole: timeStart(copy) };
      if (root === ROOT) again.push([{ whole: timeStart(copy) }, first]);
      rmSync(copy, { recursive: true });
      return first;
    };
    pairs.compare("npm start, with no downloads", 3, starting(ROOT), starting(pairs.other));
    pairs.report("the same again, with the first as the other", again);
  },
};

export async function benchBeside(): Promise<void> {
  const { HTRPCA_OTHER: other, HTRPCA_ROWS: wanted } = process.env;
  if (!other || !existsSync(join(other, "dist")))
    return console.log("Skipped the comparison with another copy: set HTRPCA_OTHER to its built checkout.");
  const names = wanted?.split(",") ?? Object.keys(ROWS);
  const unknown = names.find((name) => !Object.hasOwn(ROWS, name));
  if (unknown !== undefined)
    throw new Error(`HTRPCA_ROWS has "${unknown}"; choose from ${Object.keys(ROWS).join(", ")}`);
  const pairs = new Pairs(resolve(other));
  try {
    for (const name of names) await ROWS[name](pairs);
    pairs.reportStages();
  } finally {
    rmSync(pairs.folder, { recursive: true });
  }
}
