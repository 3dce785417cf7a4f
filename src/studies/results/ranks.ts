// The models' ranks and paired tests over the data sets: Demšar, JMLR 7, 2006.
import { mean } from "../../series/averages";
import { distinct } from "../plan/axes";
import { METRICS, RULE } from "../plan/metrics";
import type { StudyRank, StudyRankTest, StudyRecord, StudyResult } from "../types";
import { averageRanks, criticalDifference, friedman, holm, wilcoxon } from "./statistics";

/** One model at one setting. */
export interface Sample {
  cells: StudyRecord & { model: string; label: string };
  name: string;
  failed: number;
  /** By metric and seed. A model's repeats count as one, since they share their data. */
  values: Map<string, Map<number, number>>;
}

/** A block is a data set or a seed, with each variant's loss on it: lower is better, and Infinity is no result. */
function blocksOf(cases: Sample[][], metric: string): { over: StudyRank["over"]; blocks: number[][] } {
  const sign = METRICS[metric].higherIsBetter ? -1 : 1;
  const loss = (value = NaN): number => (Number.isNaN(value) ? Infinity : sign * value);
  const scored = cases
    .map((variants) => variants.map(({ values }) => values.get(metric)!))
    .filter((variants) => variants.some(({ size }) => size > 0));
  if (scored.length !== 1)
    return {
      over: "data sets",
      blocks: scored.map((variants) => variants.map((bySeed) => loss(mean([...bySeed.values()])))),
    };
  const seeds = distinct(scored[0].flatMap((bySeed) => [...bySeed.keys()]));
  const blocks = seeds.map((seed) => scored[0].map((bySeed) => loss(bySeed.get(seed))));
  // Seeds that change nothing are one result, and not many.
  return { over: "seeds", blocks: distinct(blocks.map(String)).length > 1 ? blocks : [] };
}

function rankBy(metric: string, cases: Sample[][], rivals: number[][]): [StudyRank[], StudyRankTest[]] {
  const { over, blocks } = blocksOf(cases, metric);
  const [variants] = cases;
  const entrants = [...variants.keys()].filter((at) => blocks.some((block) => block[at] < Infinity));
  if (blocks.length < 2 || entrants.length < 2) return [[], []];
  const head = (
    at: number,
    n: number,
  ): Pick<StudyRank, "metric" | "model" | "label" | "name" | "over" | "n"> => {
    const { cells, name } = variants[at];
    return { metric, model: cells.model, label: cells.label, name, over, n };
  };

  const ranked = blocks.map((block) => averageRanks(entrants.map((at) => block[at])));
  const { statistic, p } = friedman(ranked);
  const critical = criticalDifference(entrants.length, blocks.length);
  const ranks = entrants.map((at, place) => ({
    ...head(at, blocks.length),
    mean_rank: mean(ranked.map((block) => block[place])),
    missing: blocks.filter((block) => block[at] === Infinity).length,
    friedman_statistic: statistic,
    friedman_p: p,
    critical_difference: critical,
  }));

  const tests = entrants.flatMap((at) =>
    rivals[at].flatMap((other) => {
      const gains = blocks.map((block) => block[other] - block[at]).filter(Number.isFinite);
      const [wins, ties, losses] = [1, 0, -1].map(
        (sign) => gains.filter((gain) => Math.sign(gain) === sign).length,
      );
      if (gains.length === 0) return [];
      return {
        ...head(at, gains.length),
        versus: variants[other].name,
        wins,
        ties,
        losses,
        p_value: wilcoxon(gains),
      };
    }),
  );
  const corrected = holm(tests.map(({ p_value }) => p_value));
  return [
    ranks.sort((a, b) => a.mean_rank - b.mean_rank),
    tests.map((test, at) => ({ ...test, p_holm: corrected[at] })),
  ];
}

/** `cases` has the variants on each data, and `rivals` the places of those that each is tested against. */
export function rankModels(
  cases: Sample[][],
  rivals: number[][],
  metrics: string[],
): Pick<StudyResult, "ranks" | "rankTests"> {
  const all = metrics.filter((metric) => metric !== RULE).map((metric) => rankBy(metric, cases, rivals));
  return { ranks: all.flatMap(([ranks]) => ranks), rankTests: all.flatMap(([, tests]) => tests) };
}
