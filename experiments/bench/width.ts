// Every command and its library call on shapes from one sensor to thousands, so that a slow shape stands out.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { median } from "../../src/series/averages";
import { Random } from "../../src/tensor/random";
import { ratio, timeCommand, timeScript } from "./commands";
import { type Counts, writeLinks, writeRain, writeWide } from "./counts";
import { startTable } from "./support";

const SEED = Number(process.env.HTRPCA_SEED ?? 2);

const [DAY, YEAR] = [1440, 365];

/** Sensors, days, and minutes in a step. The seed moves the first two by up to a fifth. */
const SHAPES = [
  [1, 10 * YEAR, 60],
  [100, 14, 60],
  [4, 3 * YEAR, 5],
  [40, 21, 1],
  [15, 10 * YEAR, 60],
  [150, YEAR, 60],
  [400, 10 * YEAR, DAY],
  [500, 28, 15],
  [1500, 35, 60],
  [10_000, 14, 60],
];

/** Under this many cells, the start of Node is much of the time. */
const LARGE = 1e6;

const JOBS = ["inspect", "detect", "forecast", "backtest", "watch"] as const;

function shapes(): Required<Omit<Counts, "first" | "missing">>[] {
  const random = new Random(SEED, "shapes");
  return SHAPES.map(([sensors, days, minutes]) => ({
    sensors: Math.round(sensors * random.uniform(0.8, 1.2)),
    steps: (Math.round(days * random.uniform(1, 1.2)) * DAY) / minutes,
    minutes,
    seed: SEED,
  }));
}

const shapeCells = ({ sensors, steps, minutes }: Counts): (string | number)[] => [
  `${sensors} x ${steps}`,
  minutes === DAY ? "a day" : `${minutes} min`,
];

const perMillion = (seconds: number, { sensors, steps }: Counts): number =>
  (1e6 * seconds) / (sensors * steps);

/** A backtest and a watch take the last two days, or of daily steps the last two weeks. */
function timeJob(job: (typeof JOBS)[number], file: string, out: string, shape: Counts): [number, number] {
  const from = String(shape.steps - (shape.minutes === DAY ? 14 : (2 * DAY) / shape.minutes!));
  const words = {
    inspect: ["inspect", file],
    detect: ["detect", file, "--out", out],
    forecast: ["forecast", file, "--out", out, "--horizon", "24"],
    backtest: ["forecast", file, "--out", out, "--from", from],
    watch: ["watch", file, "--out", out, "--from", from],
  };
  const { whole } = timeCommand(words[job]);
  rmSync(out, { recursive: true, force: true });
  return [whole, Number(timeScript([join(__dirname, "library-job.js"), job, file, from]).lines[0])];
}

/** Returns the cost of `detect` on the large shapes. */
function everyJob(work: string): number[] {
  const print = startTable(
    "Seconds for a million cells: the command / the library",
    "Sensors x steps",
    "Step",
    ...JOBS,
  );
  return shapes().flatMap((shape) => {
    writeWide(join(work, "data.csv"), shape);
    const costs = JOBS.map((job) =>
      timeJob(job, join(work, "data.csv"), join(work, "out"), shape).map((each) => perMillion(each, shape)),
    );
    print(...shapeCells(shape), ...costs.map((pair) => pair.map((cost) => cost.toFixed(1)).join(" / ")));
    return shape.sensors * shape.steps > LARGE ? costs[1][0] : [];
  });
}

function everyInput(work: string): number[] {
  const [data, links, rain] = ["data.csv", "links.csv", "rain.csv"].map((name) => join(work, name));
  const print = startTable(
    "Seconds for a million cells: detect with more to do",
    "Sensors x steps",
    "Step",
    "5% gaps",
    "Links",
    "A covariate",
  );
  return shapes()
    .filter(({ sensors, steps }) => sensors * steps > LARGE)
    .flatMap((shape) => {
      const costOf = (counts: Counts, ...flags: string[]): number => {
        writeWide(data, counts, flags.includes(rain));
        return perMillion(timeCommand(["detect", data, "--out", join(work, "out"), ...flags]).whole, shape);
      };
      writeLinks(links, shape);
      writeRain(rain, shape);
      const costs = [
        costOf({ ...shape, missing: 0.05 }),
        costOf(shape, "--edges", links),
        costOf(shape, "--covariates", rain),
      ];
      print(...shapeCells(shape), ...costs.map((cost) => cost.toFixed(1)));
      return costs;
    });
}

const MODELS = {
  "ht-rpca": [],
  "solver exact": ["--solver", "exact"],
  "embedding days": ["--embedding", "days"],
  "embedding matrix": ["--embedding", "matrix"],
};

function everyModel(work: string): void {
  const print = startTable(
    "Seconds for a million cells: the paper's model",
    "Sensors x steps",
    "Step",
    ...Object.keys(MODELS),
  );
  for (const [sensors, steps] of [
    [4, 17_520],
    [30, 4368],
    [150, 672],
  ]) {
    const shape = { sensors, steps, minutes: 60, seed: SEED };
    writeWide(join(work, "data.csv"), shape);
    const costs = Object.values(MODELS).map((flags) => {
      const words = [
        "detect",
        join(work, "data.csv"),
        "--out",
        join(work, "out"),
        "--model",
        "ht-rpca",
        ...flags,
      ];
      return perMillion(timeCommand(words).whole, shape).toFixed(0);
    });
    print(...shapeCells(shape), ...costs);
  }
}

export async function benchWidth(): Promise<void> {
  const work = mkdtempSync(join(tmpdir(), "htrpca-bench-"));
  try {
    const costs = [...everyJob(work), ...everyInput(work)];
    const worst = ratio(Math.max(...costs) / median(costs));
    console.log(`\nAbove a million cells, the slowest detect costs ${worst} the median for each cell.`);
    everyModel(work);
  } finally {
    rmSync(work, { recursive: true });
  }
}
