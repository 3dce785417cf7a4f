// From runs to rows, and from rows to means and paired differences over the seeds.
import { mean } from "../../series/averages";
import { distinct, groupBy } from "../plan/axes";
import { type COMPARISON, isDataColumn, namer, pick, REPEAT } from "../plan/columns";
import { type Ending, isFinished } from "../run/execute";
import { METRICS } from "../plan/metrics";
import type { Plan } from "../plan/plan";
import { rankModels, type Sample } from "./ranks";
import { describeSample, holm, wilcoxon } from "./statistics";
import type { StudyDifference, StudyResult, StudyRow, StudySummary } from "../types";

/** With more variants than this, pairs are too many to read, so by default each is compared with the baseline alone. */
const MOST_PAIRED = 20;

export function toRows(
  { study, runs, settings, metrics }: Plan,
  endings: ReadonlyMap<string, Ending>,
): StudyRow[] {
  const repeats = runs.some(({ cells }) => REPEAT in cells) ? [REPEAT] : [];
  const listed = Object.keys(METRICS).filter((name) => metrics.includes(name) && !METRICS[name].isAppended);
  const columns = distinct([
    "model",
    "label",
    ...settings,
    ...repeats,
    "seed",
    ...(study.metrics ? metrics : listed),
    "status",
    "iterations",
    "seconds",
    "message",
    ...metrics,
  ]);
  return runs.map(({ key, cells }) => {
    const ending = endings.get(key)!;
    const { status, message } = ending;
    const measured = isFinished(ending) && {
      ...ending.metrics,
      iterations: ending.iterations,
      seconds: ending.seconds,
    };
    return pick({ ...cells, ...measured, status, message }, columns) as StudyRow;
  });
}

export function valuesBySeed(rows: readonly StudyRow[], metric: string): Map<number, number> {
  const repeats = groupBy(
    rows.filter((row) => row[metric] !== null),
    ({ seed }) => seed,
  );
  return new Map(repeats.map((same) => [same[0].seed, mean(same.map((row) => row[metric] as number))]));
}

type Comparison = Pick<StudyDifference, (typeof COMPARISON)[number]>;

/** A test over seeds that change nothing would count one result many times. */
const varies = (values: Map<number, number>): boolean => new Set(values.values()).size > 1;

/** Student's interval knows no bounds. No metric is negative, and those where higher is better are shares. */
function withinRange(metric: string, end: number | null): number | null {
  if (end === null) return end;
  return Math.min(Math.max(end, 0), METRICS[metric]?.higherIsBetter ? 1 : Infinity);
}

function compare(variant: Sample, other: Sample | undefined, metric: string): Comparison {
  const [own, theirs] = [variant.values.get(metric)!, other?.values.get(metric)];
  const gaps = [...own].flatMap(([seed, value]) => (theirs?.has(seed) ? [value - theirs.get(seed)!] : []));
  const { mean, low, high } = describeSample(gaps);
  return {
    versus: other?.name ?? null,
    pairs: other ? gaps.length : null,
    difference: mean,
    difference_ci_low: low,
    difference_ci_high: high,
    p_value: gaps.length > 1 && (varies(own) || varies(theirs!)) ? wilcoxon(gaps) : null,
    p_holm: null,
  };
}

/** For each variant, its comparisons with its rivals, corrected together. */
function comparePairs(variants: Sample[], rivals: number[][], metric: string): Comparison[][] {
  const all = variants.map((variant, at) =>
    rivals[at].map((other) => compare(variant, variants[other], metric)),
  );
  const tested = all.flat().filter(({ p_value }) => p_value !== null);
  holm(tested.map(({ p_value }) => p_value!)).forEach((value, at) => (tested[at].p_holm = value));
  return all;
}

export function summarise(
  plan: Plan,
  rows: readonly StudyRow[],
): Pick<StudyResult, "axes" | "summary" | "differences" | "ranks" | "rankTests"> {
  const { settings, runs } = plan;
  const metrics = [...plan.metrics, "iterations"];
  const columns = ["model", "label", ...settings];
  const nameOf = namer(
    rows,
    settings.filter((column) => !isDataColumn(column)),
  );
  // Every data has the same variants, in the same order.
  const cases = groupBy(rows, (row) => pick(row, settings.filter(isDataColumn))).map((onOneData) =>
    groupBy(onOneData, (row) => pick(row, columns)).map((same): Sample => ({
      cells: pick(same[0], columns) as Sample["cells"],
      name: nameOf(same[0]),
      failed: same.filter(({ seconds }) => seconds === null).length,
      values: new Map(metrics.map((metric) => [metric, valuesBySeed(same, metric)])),
    })),
  );
  const baselineName = nameOf(rows.find((_, at) => runs[at].baseline) ?? rows[0]);
  const baseline = cases[0].findIndex(({ name }) => name === baselineName);
  const { pairs = cases[0].length <= MOST_PAIRED ? "all" : "baseline" } = plan.study;
  const rivals = cases[0].map((_, at) =>
    pairs === "all" ? [...Array(at).keys()] : at === baseline ? [] : [baseline],
  );

  const [summary, differences]: [StudySummary[], StudyDifference[]] = [[], []];
  for (const variants of cases) {
    const compared = metrics.map((metric) => comparePairs(variants, rivals, metric));
    for (const [at, variant] of variants.entries()) {
      for (const [place, metric] of metrics.entries()) {
        const pairOf = (one: number, other: number): Comparison | undefined =>
          compared[place][one][rivals[one].indexOf(other)];
        const values = [...variant.values.get(metric)!.values()];
        const { mean, sd, low, high } = describeSample(values);
        const head = { ...variant.cells, metric };
        summary.push({
          ...head,
          n: values.length,
          failed: variant.failed,
          mean,
          sd,
          ci_low: withinRange(metric, low),
          ci_high: withinRange(metric, high),
          ...compare(variant, at === baseline ? undefined : variants[baseline], metric),
          p_holm: (pairOf(at, baseline) ?? pairOf(baseline, at))?.p_holm ?? null,
        });
        for (const comparison of compared[place][at]) differences.push({ ...head, ...comparison });
      }
    }
  }
  // Two models with a fixed gamma each do not make gamma an axis.
  const byLabel = groupBy(rows, ({ label }) => label);
  const axes = settings.filter((column) =>
    byLabel.some((same) => distinct(same.map((row) => row[column])).length > 1),
  );
  return {
    axes,
    summary,
    differences: differences.filter(({ pairs }) => pairs),
    ...rankModels(cases, rivals, plan.metrics),
  };
}
