// How well scores pick out labelled cells. A score's sign is ignored, and any label but 0 marks an anomaly.
import type { Data } from "../series/convert";
import { orZero } from "../series/quantile";
import { requireKnown, requireWithin } from "../checks";
import { type MetricOptions, nothingToScore, pairUp } from "./pairs";

export interface DetectionOptions extends MetricOptions {
  /** A cell is flagged when the size of its score is above this. */
  threshold: number;
}

export interface Detections {
  hits: number;
  falseAlarms: number;
  misses: number;
}

export interface PrecisionRecallPoint {
  /** The smallest size of score among the cells flagged at this point. */
  threshold: number;
  precision: number;
  recall: number;
}

const NO_LABEL = "no scored cell is labelled as an anomaly";

/** The sizes of the scores at the anomalies and at the other cells. A gap scores 0. */
function splitScores(metric: string, score: Data, labels: Data, where?: Data): [number[], number[]] {
  const [anomalous, regular]: number[][] = [[], []];
  const [{ values }, known] = pairUp([score, "the score"], [labels, "the label matrix"], where);
  for (let cell = 0; cell < known.length; cell++)
    if (!Number.isNaN(known[cell]))
      (known[cell] === 0 ? regular : anomalous).push(Math.abs(orZero(values[cell])));
  if (anomalous.length + regular.length === 0) nothingToScore(metric, "no chosen cell has a label");
  return [anomalous, regular];
}

function count(
  metric: string,
  score: Data,
  labels: Data,
  options: Partial<DetectionOptions> = {},
): Detections {
  requireKnown(metric, options, ["threshold", "where"]);
  const threshold = options.threshold!;
  requireWithin("threshold", threshold, 0);
  const [anomalous, regular] = splitScores(metric, score, labels, options.where);
  const flagged = (sizes: number[]): number => sizes.filter((size) => size > threshold).length;
  const hits = flagged(anomalous);
  return { hits, falseAlarms: flagged(regular), misses: anomalous.length - hits };
}

/** Cells that are flagged and labelled, flagged only, and labelled only. */
export function countDetections(score: Data, labels: Data, options: DetectionOptions): Detections {
  return count("countDetections", score, labels, options);
}

/** The share of the flagged cells that are anomalies. */
export function precision(score: Data, labels: Data, options: DetectionOptions): number {
  const { hits, falseAlarms } = count("precision", score, labels, options);
  if (hits + falseAlarms > 0) return hits / (hits + falseAlarms);
  return nothingToScore("precision", `no score is above \`threshold\` ${options.threshold}; lower it`);
}

/** The share of the anomalies that are flagged. */
export function recall(score: Data, labels: Data, options: DetectionOptions): number {
  const { hits, misses } = count("recall", score, labels, options);
  return hits + misses > 0 ? hits / (hits + misses) : nothingToScore("recall", NO_LABEL);
}

/** From the sizes of the scores at the anomalies, of which there must be one, and at the other cells. */
function curveOf(atAnomalies: number[], elsewhere: number[]): PrecisionRecallPoint[] {
  const [anomalous, regular] = [atAnomalies, elsewhere].map((sizes) =>
    new Float64Array(sizes).sort().reverse(),
  );
  const points: PrecisionRecallPoint[] = [];
  let falseAlarms = 0;
  anomalous.forEach((threshold, index) => {
    // Equal scores are flagged together, so that the order of the cells cannot matter.
    if (anomalous[index + 1] === threshold) return;
    while (regular[falseAlarms] >= threshold) falseAlarms++;
    const hits = index + 1;
    points.push({ threshold, precision: hits / (hits + falseAlarms), recall: hits / anomalous.length });
  });
  return points;
}

export function precisionOfRanking(atAnomalies: number[], elsewhere: number[]): number {
  return curveOf(atAnomalies, elsewhere).reduce(
    (area, point, index, points) =>
      area + point.precision * (point.recall - (points[index - 1]?.recall ?? 0)),
    0,
  );
}

function ranking(metric: string, score: Data, labels: Data, options: MetricOptions): [number[], number[]] {
  requireKnown(metric, options, ["where"]);
  const sizes = splitScores(metric, score, labels, options.where);
  return sizes[0].length > 0 ? sizes : nothingToScore(metric, NO_LABEL);
}

/** A point for each gain in recall, from the highest threshold down. */
export function precisionRecallCurve(
  score: Data,
  labels: Data,
  options: MetricOptions = {},
): PrecisionRecallPoint[] {
  return curveOf(...ranking("precisionRecallCurve", score, labels, options));
}

/** The mean, over the anomalies, of the precision at the threshold that first flags each. */
export function averagePrecision(score: Data, labels: Data, options: MetricOptions = {}): number {
  return precisionOfRanking(...ranking("averagePrecision", score, labels, options));
}
