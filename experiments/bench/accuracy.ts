import {
  averagePrecision,
  decompose,
  findEvents,
  generateMetro,
  generatePaper,
  hideCells,
  plantAnomalies,
  rmse,
  sigmaRule,
  slotMedianRule,
} from "htrpca";
import { Matrix } from "ml-matrix";
import { boldIf, publicData, startTable } from "./support";

const SEEDS = [1, 2, 3];
const SLOTS = 72;

/** The mean of each figure over the seeds. */
async function overSeeds(measure: (seed: number) => Promise<number[]>): Promise<number[]> {
  const rows: number[][] = [];
  for (const seed of SEEDS) rows.push(await measure(seed));
  return new Matrix(rows).mean("column");
}

const threeDigits = (values: number[]): string[] => values.map((value) => value.toPrecision(3));

async function synthetic(): Promise<void> {
  const print = startTable(
    `The paper's synthetic data: RMSE, mean of ${SEEDS.length} seeds`,
    "Missing",
    "ht-stable, S",
    "ht-stable, L",
    "ht-rmc, S",
    "ht-rmc, L",
  );
  for (const share of [0, 0.5, 0.8, 0.9, 0.95]) {
    const errors = await overSeeds(async (seed) => {
      const truth = generatePaper({ seed });
      const { data, observed } = hideCells(truth.data, { share, seed });
      const results = [await decompose(data), await decompose(data, { model: "ht-rmc", tau: truth.period })];
      return results.flatMap(({ sparse, lowRank }) => [
        rmse(sparse, truth.sparse, { where: observed }),
        rmse(lowRank, truth.lowRank),
      ]);
    });
    print(
      `${100 * share}%`,
      ...threeDigits(errors).map((text, at) => boldIf(errors[at] > errors[at + 2], text)),
    );
  }
  const events: number[] = [];
  for (const seed of SEEDS)
    events.push(findEvents(await decompose(generatePaper({ seed, anomalyShare: 0 }).data)).length);
  console.log(`\nEvents found where there is no anomaly, by seed: ${events.join(", ")}`);
}

type Labelled = (seed: number) => { data: Matrix; labels: Matrix };

async function detectionCases(): Promise<Map<string, Labelled>> {
  const cases = new Map<string, Labelled>();
  for (const [title, name] of [
    ["Hangzhou", "hangzhou"],
    ["Beijing", "beijing"],
  ] as const) {
    const flows = await publicData(name);
    if (flows)
      cases.set(`${title}, planted runs`, (seed) => plantAnomalies(flows.matrix, { period: SLOTS, seed }));
  }
  cases.set("Synthetic metro, its own incidents", (seed) => {
    const { matrix, labels } = generateMetro({ seed });
    return { data: matrix, labels };
  });
  return cases.set("40 synthetic stations, 8% in runs of 24", (seed) => {
    const { matrix } = generateMetro({ seed, sensors: 40 });
    return plantAnomalies(matrix, {
      period: SLOTS,
      seed,
      lengths: [24, 24],
      count: Math.round((0.08 * matrix.size) / 24),
    });
  });
}

async function detection(): Promise<void> {
  const cases = await detectionCases();
  const print = startTable(
    `Finding anomalies: average precision, mean of ${SEEDS.length} seeds`,
    "Data",
    "ht-stable",
    "ht-rpca",
    "Best simple rule",
    "ht-stable / rule",
  );
  for (const [name, labelled] of cases) {
    const figures = await overSeeds(async (seed) => {
      const { data, labels } = labelled(seed);
      const rules = [sigmaRule, slotMedianRule].flatMap((rule) =>
        [1, 3].map((smooth) => rule(data, { period: SLOTS, smooth })),
      );
      const results = [await decompose(data), await decompose(data, { model: "ht-rpca", tau: SLOTS })];
      return [
        ...results.map(({ score }) => averagePrecision(score, labels)),
        Math.max(...rules.map((score) => averagePrecision(score, labels))),
      ];
    });
    const ratio = figures[0] / figures[2];
    print(name, ...threeDigits(figures), boldIf(ratio < 1, ratio.toFixed(2)));
  }
}

export async function benchAccuracy(): Promise<void> {
  await synthetic();
  await detection();
}
