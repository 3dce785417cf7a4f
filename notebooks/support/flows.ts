// The paper's study of metro flows, in the parts that the synthetic network and Beijing share.
import { DataFrame } from "danfojs-node";
import type { Matrix } from "ml-matrix";
import { countDetections, curvesFigure, decompose, showProgress, sigmaRule } from "htrpca";
import type { DecomposeOptions, Decomposition, Figure, Patches } from "htrpca";

export interface Flows {
  matrix: Matrix;
  period: number;
  timeLabels: readonly string[];
}

/** The paper's xi. */
export const XI = 2;
/** Up to this many passengers in a slot are a handful. */
export const HANDFUL = 10;

/** The steps from one time to another, both included. Times are written as "2017-07-26T17:00". */
export function stepsBetween({ timeLabels }: Flows, first: string, last: string): number[] {
  return timeLabels.flatMap((time, step) => (time >= first && time <= last ? [step] : []));
}

/** How many singular values make up 80% of the sum. */
export const rankAt80 = (cumulative: number[]): number => cumulative.findIndex((share) => share >= 80) + 1;

export function spectrumFigure(cumulative: number[]): Figure {
  const rank = rankAt80(cumulative);
  return curvesFigure({
    curves: [
      { name: "Cumulative share", x: cumulative.map((_, index) => index + 1), y: cumulative },
      { name: `80% at ${rank} values`, x: [rank], y: [cumulative[rank - 1]], style: "dots" },
    ],
    xTitle: "Number of singular values",
    yTitle: "Cumulative eigenvalue percentage (%)",
  });
}

/** One decomposition for each named set of options. */
export async function decomposeEach(
  { matrix }: Pick<Flows, "matrix">,
  settings: Record<string, DecomposeOptions>,
): Promise<Record<string, Decomposition>> {
  const report = showProgress();
  const results: Record<string, Decomposition> = {};
  const total = Object.keys(settings).length;
  for (const [done, [name, options]] of Object.entries(settings).entries()) {
    report({ done, total });
    results[name] = await decompose(matrix, options);
  }
  report({ done: total, total });
  return results;
}

export const countNonZero = (matrix: Matrix): number => matrix.to1DArray().filter(Boolean).length;

/** Where the xi-sigma rule trips (equation 22): grey, or green if it is over a handful of passengers. */
export function rulePatches({ matrix, period }: Flows): [grey: Patches, green: Patches] {
  const score = sigmaRule(matrix, { period });
  const trips = (sensor: number, step: number): boolean => Math.abs(score.get(sensor, step)) > XI;
  const isHandful = (sensor: number, step: number): boolean => matrix.get(sensor, step) <= HANDFUL;
  // A busy station that falls to nothing is no handful, so a green patch must be a rise.
  const isTrivial = (sensor: number, step: number): boolean =>
    isHandful(sensor, step) && score.get(sensor, step) > 0;
  return [
    {
      name: `ξσ rule, ξ = ${XI}`,
      colour: "#d0d4da",
      covers: (sensor, step) => trips(sensor, step) && !isTrivial(sensor, step),
    },
    {
      name: `ξσ rule, on at most ${HANDFUL} passengers`,
      colour: "#5fd38d",
      covers: (sensor, step) => trips(sensor, step) && isTrivial(sensor, step),
    },
  ];
}

/** For each model, its alarms (cells with |S| above the threshold) against the cells that `labels` marks. */
export function alarmTable(
  results: Record<string, Decomposition>,
  labels: Matrix,
  threshold: number,
): DataFrame {
  const rows = Object.entries(results).map(([name, { sparse }]) => {
    const { hits, misses, falseAlarms } = countDetections(sparse, labels, { threshold });
    return [name, hits, misses, falseAlarms];
  });
  return new DataFrame(rows, { columns: ["Model", "Hits", "Misses", "False alarms"] });
}

/** The sum of S over some stations at one step, in whole passengers. */
export function total(sparse: Matrix, sensors: readonly number[], step: number): number {
  return Math.round(sensors.reduce((sum, sensor) => sum + sparse.get(sensor, step), 0));
}
