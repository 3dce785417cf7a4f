// Whole commands here and in another built checkout, in turns, so that both meet the same load.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { generatePaper, hideCells } from "htrpca";
import type { Matrix } from "ml-matrix";
import { placeOf } from "../../src/datasets/cache";
import { BY_COLUMNS, copyCheckout, PAPER, ratio, timeCommand, timeDetect, timeStart } from "./commands";
import { writeLong, writeWide } from "./counts";
import { publicData, ROOT, startTable, useDataBeside } from "./support";
import { timeWatch } from "./watch-speed";

const WIDE = { sensors: 2000, steps: 8 * 168 };

interface Cost {
  whole: number;
  megabytes?: number;
}

class Pairs {
  readonly folder = mkdtempSync(join(tmpdir(), "htrpca-bench-"));
  readonly input = join(this.folder, "input.csv");
  readonly out = join(this.folder, "out");
  private readonly print = startTable(
    "Beside another copy: the pair with the median ratio",
    ...["Work", "Pairs", "Here, s", "Here, MB", "Other, s", "Other, MB", "Other / here", "Range"],
  );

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

  /** `run` is given the checkout. */
  inBoth(name: string, count: number, run: (root: string) => Cost): void {
    this.compare(
      name,
      count,
      () => run(ROOT),
      () => run(this.other),
    );
  }

  detect(name: string, count: number, flags: string[], input = this.input): void {
    this.inBoth(name, count, (root) => timeDetect(input, this.out, flags, 1, root));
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
  async "ht-rpca-beijing"(pairs) {
    const flows = await publicData("beijing");
    if (!flows) return;
    pairs.use(flows.matrix);
    const flags = [...BY_COLUMNS, "--model", "ht-rpca", "--tau", "72"];
    pairs.inBoth("ht-rpca, Beijing", 3, (root) => timeDetect(pairs.input, pairs.out, flags, 1, root));
  },
  long(pairs) {
    writeLong(pairs.input, WIDE);
    pairs.inBoth("inspect, 2,000 x 1,344 as a long table", 5, (root) =>
      timeCommand(["inspect", pairs.input], root),
    );
  },
  wide(pairs) {
    writeWide(pairs.input, WIDE);
    pairs.detect("ht-stable, 2,000 x 1,344", 3, []);
  },
  forecast(pairs) {
    writeWide(pairs.input, WIDE);
    const words = ["forecast", pairs.input, "--horizon", "24", "--out", join(pairs.folder, "forecast")];
    pairs.inBoth("forecast, 2,000 x 1,344", 3, (root) => timeCommand(words, root));
  },
  watch(pairs) {
    pairs.inBoth(
      "A live watch, 10,000 sensors x 1,000 steps",
      3,
      (root) => timeWatch(10_000, 1000, root).live,
    );
  },
  huge(pairs) {
    writeWide(pairs.input, { sensors: 100_000, steps: 4 * 168, missing: 0.02 });
    pairs.inBoth("ht-stable, 100,000 x 672, 2% missing", 1, (root) =>
      timeDetect(pairs.input, pairs.out, [], 1, root),
    );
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
  } finally {
    rmSync(pairs.folder, { recursive: true });
  }
}
