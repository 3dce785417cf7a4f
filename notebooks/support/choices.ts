// Changes one choice of the paper's model at a time, each at its own best gamma.
import fs from "node:fs";
import { Matrix } from "ml-matrix";
import { runStudy } from "htrpca";
import type { Study, StudyModel, StudySummary } from "htrpca";
import { CACHE, run, select } from "./studies";

export const PAPER = "The paper's choices";

export const CHOICES: Record<string, Partial<StudyModel>> = {
  [PAPER]: {},
  "Hankel matrix": { embedding: "hankel-matrix" },
  "Tensor of days": { embedding: "days" },
  "Plain matrix": { embedding: "matrix" },
  "Exact solver": { solver: "exact" },
  "Sum of nuclear norms": { norm: "snn" },
  "Truncated norm": { norm: "truncated" },
  "Fused penalty": { penalty: "fused" },
};

/** What is measured, whether more is better, and how gamma is chosen: among these multiples, on seeds that are not scored. */
export const MEASURES = {
  error: { metric: "rmse_l", sign: -1, gammas: [0.25, 0.35, 0.5, 0.7, 1, 1.4, 2], seeds: [101], tol: 1e-5 },
  // Precision varies more by seed, and settles in fewer iterations.
  precision: {
    metric: "average_precision",
    sign: 1,
    gammas: [0.7, 1, 1.4, 2, 2.8, 4],
    seeds: [101, 102, 103],
    tol: 1e-3,
  },
};

/** With under nine, Wilcoxon's test could not reach 5% after the correction for seven comparisons. */
const SEEDS = 10;

/** Ten stations over ten days, summed to hours, as a study's data. `flows` has 72 steps a day. */
export function hourlyCut(flows: Matrix, name: string): Pick<Study, "data" | "anomalies"> {
  const apart = Math.floor(flows.rows / 10);
  const hours = (station: number): number[] =>
    Matrix.from1DArray(180, 4, flows.getRow(station * apart).slice(0, 720)).sum("row");
  const file = `../out/cuts/${name}.csv`;
  fs.mkdirSync("../out/cuts", { recursive: true });
  fs.writeFileSync(file, Array.from({ length: 10 }, (_, station) => hours(station).join()).join("\n"));
  return { data: { file, timeAxis: "columns", period: 18 }, anomalies: { count: 15, length: 2 } };
}

export interface Comparison {
  Choice: string;
  "Best γ": string;
  Mean: number;
  Difference: number | null;
  "95% from": number | null;
  to: number | null;
  p: number | null;
  Verdict: "" | "better" | "worse" | "no clear difference";
}

/** Each choice against the paper's, seed by seed, with a simple rule last. */
export async function compareChoices(
  base: Pick<Study, "data" | "anomalies">,
  tau: number,
  { metric, sign, gammas, seeds, tol }: typeof MEASURES.error,
): Promise<Comparison[]> {
  const entries = Object.entries(CHOICES).map(([label, options]) => ({
    model: "ht-rpca",
    label,
    tau,
    ...options,
  }));
  const trials = await runStudy(
    {
      ...base,
      models: entries.map((entry) => ({ ...entry, tol, gamma: gammas.map((times) => `${times}x`) })),
      seeds,
    },
    { cache: CACHE },
  );
  const better = (one: StudySummary, other: StudySummary): StudySummary =>
    sign * other.mean > sign * one.mean ? other : one;
  const models: StudyModel[] = entries.map((entry) => ({
    ...entry,
    gamma: select(trials, metric, { label: entry.label }).reduce(better).gamma,
  }));
  const result = await run({ ...base, models: [...models, { model: "slot-median", tau }] }, SEEDS);
  return select(result, metric).map((record) => {
    const { label, gamma, mean, difference, difference_ci_low: low, difference_ci_high: high } = record;
    const p = label in CHOICES && label !== PAPER ? Math.min(1, record.p_value * (models.length - 1)) : null;
    return {
      Choice: label,
      "Best γ": String(gamma ?? ""),
      Mean: mean,
      Difference: difference,
      "95% from": low,
      to: high,
      p,
      Verdict:
        p === null ? "" : p >= 0.05 ? "no clear difference" : sign * difference > 0 ? "better" : "worse",
    };
  });
}

/** Whether the paper's choices beat another. */
export function beats(rows: Comparison[], choice: string): { held: boolean | "tie"; evidence: string } {
  const [own, rival] = [PAPER, choice].map((name) => rows.find(({ Choice }) => Choice === name));
  return {
    held: rival.Verdict === "no clear difference" ? "tie" : rival.Verdict === "worse",
    evidence: `${own.Mean.toPrecision(3)} against ${rival.Mean.toPrecision(3)}`,
  };
}
