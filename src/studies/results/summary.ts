// From runs to rows, and from rows to means and paired differences over the seeds.
import { mean } from "../../series/averages";
import { distinct, groupBy } from "../plan/axes";
import { type COMPARISON, isDataColumn, namer, pick, REPEAT } from "../plan/columns";
import { type Ending, isFinished } from "../run/execute";
import type { Plan } from "../plan/plan";
import { describeSample } from "./statistics";
import type { StudyDifference, StudyRecord, StudyResult, StudyRow, StudySummary } from "../types";

/** With more variants than this, pairs are too many to read, and each is compared with the baseline alone. */
const MOST_PAIRED = 20;

export function toRows({ runs, settings, metrics }: Plan, endings: ReadonlyMap<string, Ending>): StudyRow[] {
  const repeats = runs.some(({ cells }) => REPEAT in cells) ? [REPEAT] : [];
  const columns = [
    "model",
    "label",
    ...settings,
    ...repeats,
    "seed",
    ...metrics,
    "status",
    "iterations",
    "seconds",
    "message",
  ];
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

/** One model at one setting. */
interface Sample {
  cells: StudyRecord & { model: string; label: string };
  name: string;
  failed: number;
  /** By metric and seed. A model's repeats count as one, since they share their data. */
  values: Map<string, Map<number, number>>;
}

export function valuesBySeed(rows: readonly StudyRow[], metric: string): Map<number, number> {
  const repeats = groupBy(
    rows.filter((row) => row[metric] !== null),
    ({ seed }) => seed,
  );
  return new Map(repeats.map((same) => [same[0].seed, mean(same.map((row) => row[metric] as number))]));
}

function compare(
  variant: Sample,
  other: Sample | undefined,
  metric: string,
): Pick<StudyDifference, (typeof COMPARISON)[number]> {
  const theirs = other?.values.get(metric);
  const gaps = [...variant.values.get(metric)!].flatMap(([seed, value]) =>
    theirs?.has(seed) ? [value - theirs.get(seed)!] : [],
  );
  const { mean, low, high } = describeSample(gaps);
  return {
    versus: other?.name ?? null,
    pairs: other ? gaps.length : null,
    difference: mean,
    difference_ci_low: low,
    difference_ci_high: high,
  };
}

export function summarise(
  plan: Plan,
  rows: readonly StudyRow[],
): Pick<StudyResult, "axes" | "summary" | "differences"> {
  const { settings, runs } = plan;
  const metrics = [...plan.metrics, "iterations"];
  const columns = ["model", "label", ...settings];
  const nameOf = namer(
    rows,
    settings.filter((column) => !isDataColumn(column)),
  );
  const baselineName = nameOf(
    rows[
      Math.max(
        0,
        runs.findIndex(({ baseline }) => baseline),
      )
    ],
  );

  const [summary, differences]: [StudySummary[], StudyDifference[]] = [[], []];
  for (const onOneData of groupBy(rows, (row) => pick(row, settings.filter(isDataColumn)))) {
    const variants = groupBy(onOneData, (row) => pick(row, columns)).map((same): Sample => ({
      cells: pick(same[0], columns) as Sample["cells"],
      name: nameOf(same[0]),
      failed: same.filter(({ seconds }) => seconds === null).length,
      values: new Map(metrics.map((metric) => [metric, valuesBySeed(same, metric)])),
    }));
    const baseline = variants.find(({ name }) => name === baselineName)!;
    for (const [index, variant] of variants.entries()) {
      const versus = variant === baseline ? undefined : baseline;
      const others = variants.length <= MOST_PAIRED ? variants.slice(0, index) : versus ? [versus] : [];
      for (const metric of metrics) {
        const values = [...variant.values.get(metric)!.values()];
        const { mean, sd, low, high } = describeSample(values);
        const head = { ...variant.cells, metric };
        summary.push({
          ...head,
          n: values.length,
          failed: variant.failed,
          mean,
          sd,
          ci_low: low,
          ci_high: high,
          ...compare(variant, versus, metric),
        });
        for (const other of others) differences.push({ ...head, ...compare(variant, other, metric) });
      }
    }
  }
  // Two models with a fixed gamma each do not make gamma an axis.
  const byLabel = groupBy(rows, ({ label }) => label);
  const axes = settings.filter((column) =>
    byLabel.some((same) => distinct(same.map((row) => row[column])).length > 1),
  );
  return { axes, summary, differences: differences.filter(({ pairs }) => pairs) };
}
