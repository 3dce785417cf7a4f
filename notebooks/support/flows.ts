// The paper's study of metro flows, in the parts that the synthetic network and Beijing share.
import { DataFrame } from "danfojs-node";
import { Matrix } from "ml-matrix";
import { countDetections, curvesFigure, decompose, InputError, loadDataset, sigmaRule } from "htrpca";
import { show, showProgress } from "htrpca";
import type { Dataset, DatasetName, DecomposeOptions, Decomposition, Figure, Patches } from "htrpca";

export interface Flows {
  matrix: Matrix;
  period: number;
  timeLabels: readonly string[];
}

/** The paper's xi. */
export const XI = 2;
/** Up to this many passengers in a slot are a handful. */
export const HANDFUL = 10;

const TITLES: Partial<Record<DatasetName, string>> = {
  beijing: "Beijing",
  bikes: "Washington's bike data",
  "nab-taxi": "New York's taxi data",
};

/** Shows the data's credit. Where the data cannot be had, shows how to get it and gives undefined. */
export async function publicData(
  name: DatasetName,
  otherwise = "This notebook has no results",
): Promise<Dataset | undefined> {
  if (process.env.HTRPCA_SYNTHETIC_ONLY) {
    show(
      `${otherwise} as stored, since the public data is not the project's. Run the cells, or npm start, to download it.`,
    );
    return undefined;
  }
  try {
    const data = await loadDataset(name, { quiet: true });
    show(data.credit);
    return data;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    show(`${otherwise}, for want of its data: ${error.message}.`, {
      featured: `${TITLES[name] ?? name} was skipped for want of its download`,
    });
    return undefined;
  }
}

/** The stations of a line: all, those that no other line serves, and the interchanges. */
export function stationsOf(
  { links }: Dataset["network"],
  name: string,
): Record<"all" | "own" | "interchanges", number[]> {
  const ends = (onLine: boolean): Set<number> =>
    new Set(links.filter(({ line }) => (line === name) === onLine).flatMap(({ from, to }) => [from, to]));
  const [all, elsewhere] = [[...ends(true)], ends(false)];
  return {
    all,
    own: all.filter((sensor) => !elsewhere.has(sensor)),
    interchanges: all.filter((sensor) => elsewhere.has(sensor)),
  };
}

/** Marks with 1 those of these cells that are under half of their slot's mean over the days. */
export function underHalf({ matrix, period }: Flows, sensors: number[], steps: number[]): Matrix {
  const marks = Matrix.zeros(matrix.rows, matrix.columns);
  for (const sensor of sensors) {
    const days = Matrix.from1DArray(matrix.columns / period, period, matrix.getRow(sensor));
    const usual = days.mean("column");
    for (const step of steps)
      marks.set(sensor, step, Number(matrix.get(sensor, step) < usual[step % period] / 2));
  }
  return marks;
}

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
    yTitle: "Share of their sum (%)",
  });
}

/** One decomposition for each named set of options. */
export async function decomposeEach(
  data: Pick<Flows, "matrix">,
  settings: Record<string, DecomposeOptions>,
): Promise<Record<string, Decomposition>> {
  const report = showProgress();
  const results: Record<string, Decomposition> = {};
  const total = Object.keys(settings).length;
  for (const [done, [name, options]] of Object.entries(settings).entries()) {
    report({ done, total });
    results[name] = await decompose(data, options);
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
      colour: "#e1e4e8",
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

/** One number of an `alarmTable`. */
export function cell(table: DataFrame, model: string, column: string): number {
  return table.query(table["Model"].eq(model))[column].values[0];
}

/** The stations by their sum of S over some steps, from the greatest loss to the greatest gain. */
export function byTotal(sparse: Matrix, sensors: readonly number[], steps: number[]): number[] {
  const sum = (sensor: number): number => sparse.selection([sensor], steps).sum();
  return [...sensors].sort((first, second) => sum(first) - sum(second));
}

/** The sum of S over some stations at one step, in whole passengers. */
export function total(sparse: Matrix, sensors: readonly number[], step: number): number {
  return Math.round(sensors.reduce((sum, sensor) => sum + sparse.get(sensor, step), 0));
}

/** The same steps on each of the other days. */
export function onOtherDays({ matrix, period }: Flows, steps: number[]): number[] {
  const slots = steps.map((step) => step % period);
  const all = Array.from({ length: matrix.columns }, (_, step) => step);
  return all.filter((step) => slots.includes(step % period) && !steps.includes(step));
}
