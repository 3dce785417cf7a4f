// What a study measures.
import type { Matrix } from "ml-matrix";
import { averagePrecision, mae, mape, rmse } from "../../metrics";
import type { LabelFigures } from "../../metrics/label-comparison";
import { InputError } from "../../errors";
import { type Case, type CaseSpec, holdsFlows } from "./cases";

export interface Estimate {
  lowRank: Matrix;
  sparse: Matrix;
  score: Matrix;
  /** Where the data has labels. */
  labels?: LabelFigures & { rule?: number };
}

interface Metric {
  title: string;
  higherIsBetter?: boolean;
  /** Its column in results.csv comes after `message`, so that the others keep the places that programs know. */
  isAppended?: boolean;
  /** Told from the settings alone, so that the columns do not depend on how the runs went. */
  applies(spec: CaseSpec): boolean;
  measure(estimate: Estimate, known: Case): number | null | undefined;
}

const isSynthetic = ({ source }: CaseSpec): boolean => "generator" in source;
const hasAnomalies = (spec: CaseSpec): boolean => isSynthetic(spec) || spec.anomalies !== undefined;
const hasGaps = ({ gaps }: CaseSpec): boolean => gaps !== undefined;

const errorOfSparse = (title: string, error: typeof rmse): Metric => ({
  title,
  applies: hasAnomalies,
  measure: ({ sparse }, { truth, observed }) => error(sparse, truth.sparse!, { where: observed }),
});
const errorOfLowRank = (title: string, error: typeof rmse): Metric => ({
  title,
  applies: isSynthetic,
  measure: ({ lowRank }, { regular }) => error(lowRank, regular),
});
const errorInGaps = (title: string, error: typeof rmse, applies = hasGaps): Metric => ({
  title,
  applies,
  measure: ({ lowRank }, { regular, hidden }) => error(lowRank, regular, { where: hidden }),
});

const hasLabels = ({ source }: CaseSpec): boolean => "digest" in source && source.labelled === true;
const hasDays = (spec: CaseSpec): boolean =>
  "digest" in spec.source && hasLabels(spec) && (spec.source.dated ?? spec.source.period) !== undefined;

/** The one metric that tells of the data, and is the same for every model. */
export const RULE = "rule_average_precision";

export const METRICS: Record<string, Metric> = {
  rmse_s: errorOfSparse("RMSE of S", rmse),
  mae_s: errorOfSparse("MAE of S", mae),
  rmse_l: errorOfLowRank("RMSE of L", rmse),
  mae_l: errorOfLowRank("MAE of L", mae),
  rmse_gaps: errorInGaps("RMSE in gaps", rmse),
  // A percentage means nothing on data that crosses zero.
  mape_gaps: errorInGaps("MAPE in gaps (%)", mape, (spec) => hasGaps(spec) && holdsFlows(spec.source)),
  average_precision: {
    title: "Average precision",
    higherIsBetter: true,
    applies: (spec) => hasAnomalies(spec) || hasLabels(spec),
    measure: ({ score, labels }, { truth, observed }) =>
      labels ? labels.averagePrecision : averagePrecision(score, truth.labels!, { where: observed }),
  },
  event_average_precision: {
    title: "Average precision of events",
    higherIsBetter: true,
    isAppended: true,
    applies: hasLabels,
    measure: ({ labels }) => labels!.eventAveragePrecision,
  },
  [RULE]: {
    title: "Best rule's precision",
    higherIsBetter: true,
    applies: hasDays,
    measure: ({ labels }) => labels!.rule,
  },
  event_recall: {
    title: "Events found",
    higherIsBetter: true,
    applies: hasLabels,
    measure: ({ labels }) => labels!.eventRecall,
  },
  event_delay: { title: "Delay (steps)", applies: hasLabels, measure: ({ labels }) => labels!.eventDelay },
  false_alarms_per_day: {
    title: "False alarms a day",
    applies: hasDays,
    measure: ({ labels }) => labels!.falseAlarmsPerDay,
  },
};

/** Those that apply. Real data has anomalies of its own, so an S of 0 has the least error there, and precision must lead. */
export function metricsOf(cases: readonly CaseSpec[]): string[] {
  const names = Object.keys(METRICS).filter((name) => cases.some(METRICS[name].applies));
  if (cases.every(isSynthetic)) return names;
  const leads = (name: string): number => Number(name.endsWith("average_precision"));
  return names.sort((one, other) => leads(other) - leads(one));
}

/** What the metrics read of a run on data with no labels. */
export const partsRead = (spec: CaseSpec): "fit" | "scores" => (hasAnomalies(spec) ? "scores" : "fit");

export function metricTitle(name: string): string {
  return name === "iterations" ? "Iterations" : METRICS[name].title;
}

/** Leaves out a metric with nothing to score, such as the error in gaps at a share of 0. */
export function measure(estimate: Estimate, known: Case, spec: CaseSpec): Record<string, number> {
  const values: Record<string, number> = {};
  for (const [name, metric] of Object.entries(METRICS)) {
    try {
      const value = metric.applies(spec) ? metric.measure(estimate, known) : null;
      if (typeof value === "number") values[name] = value;
    } catch (error) {
      if (!(error instanceof InputError && error.message.includes("nothing to score"))) throw error;
    }
  }
  const overflowed = Object.keys(values).find((name) => !Number.isFinite(values[name]));
  if (overflowed) throw new InputError(`${overflowed} overflowed; the model's output is out of range`);
  return values;
}
