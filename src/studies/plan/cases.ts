// The data of a run, with its truth. It depends on the seed and never on the model, so all models see the same.
import { Matrix } from "ml-matrix";
import { requireWhole, requireWithin } from "../../checks";
import { InputError } from "../../errors";
import { eventsAt } from "../../io/read/labels/coverage";
import { labelledCells } from "../../metrics/label-comparison";
import { type GapOptions, hideCells, plantAnomalies } from "../../synthetic";
import { toMatrix, toSeries } from "../../series/convert";
import { sensorRow, type Series } from "../../series/series";
import type { Settings } from "./axes";
import { GENERATORS, type RealData, type Source, type Truth } from "./sources";

export const ANOMALY_SETTINGS = ["count", "share", "length", "drop", "surge", "minLevel"];
export const GAP_SETTINGS = ["pattern", "share", "length"];

/** The mean of the planter's default lengths, 2 to 8. */
const USUAL_LENGTH = 5;

export interface CaseSpec {
  source: Source;
  anomalies?: Settings;
  gaps?: Settings;
  seed: number;
}

export interface Case {
  /** What the model is given. */
  series: Series;
  /** The period, where a clock would give it. That of the paper's data is for the models to find. */
  period?: number;
  truth: Truth;
  /** What L should be: the true L of synthetic data, or else the data before anything was planted or hidden. */
  regular: Matrix;
  hidden?: Matrix;
  observed?: Matrix;
}

export function holdsFlows(source: Source): boolean {
  return "digest" in source || GENERATORS[source.generator].flows;
}

export function startingTruth({ source, seed }: CaseSpec, recording?: RealData): Truth {
  if ("generator" in source) return GENERATORS[source.generator].generate({ ...source.options, seed });
  const { times, labels: labelled, sensorNames, links, holidays, covers, timeLabels, writtenIn } = recording!;
  const labels = labelled && toMatrix(labelledCells(recording!, labelled));
  return {
    data: toMatrix(recording!),
    period: source.period,
    times,
    labels,
    labelled,
    sensorNames,
    links,
    holidays,
    timeLabels,
    writtenIn,
    covers,
  };
}

function requirePeriod({ period }: Truth, purpose: string): number {
  if (period !== undefined) return Math.round(period);
  throw new InputError(
    `${purpose} needs the period, and the data has no times; add period, in steps, to data`,
  );
}

export function withAnomalies(truth: Truth, { anomalies, seed }: CaseSpec): Truth {
  if (!anomalies) return truth;
  const { count, share, length, drop, surge, minLevel } = anomalies as Partial<Record<string, number>>;
  const period = requirePeriod(truth, "planting");
  if (count !== undefined && share !== undefined) throw new InputError("give `share` or `count`, not both");
  if (share !== undefined) requireWithin("share", share, 0, 1);
  if (length !== undefined) requireWhole("length", length, 1, period);
  const fixed = (value?: number): [number, number] | undefined =>
    value === undefined ? undefined : [value, value];
  const planted = plantAnomalies(truth.data, {
    period,
    seed,
    minLevel,
    count: share === undefined ? count : Math.round((share * truth.data.size) / (length ?? USUAL_LENGTH)),
    lengths: fixed(length),
    drop: fixed(drop),
    surge: fixed(surge),
  });
  return {
    ...truth,
    data: planted.data,
    sparse: truth.sparse ? Matrix.add(truth.sparse, planted.sparse) : planted.sparse,
    labels: truth.labels ? Matrix.add(truth.labels, planted.labels) : planted.labels,
    labelled: truth.labelled && [...truth.labelled, ...eventsAt(planted.events, truth.covers)],
  };
}

export function withGaps(
  truth: Truth,
  { gaps, seed }: CaseSpec,
): Pick<Case, "hidden" | "observed"> & { data: Matrix } {
  if (!gaps) return { data: truth.data };
  const period = gaps.pattern === "periods" ? requirePeriod(truth, "the `pattern` periods") : undefined;
  const hiding = hideCells(truth.data, { ...(gaps as unknown as GapOptions), period, seed });
  if (hiding.observed.max() === 0) throw new InputError(`\`share\` ${gaps.share} hides every cell; lower it`);
  return hiding;
}

/** No model can know a sensor that has no observation, so none is scored on it. */
function withoutEmptySensors(truth: Matrix, series: Series): Matrix {
  const known = truth.clone();
  for (let sensor = 0; sensor < series.sensors; sensor++)
    if (sensorRow(series, sensor).every(Number.isNaN)) known.mulRow(sensor, NaN);
  return known;
}

/** `start` is the spec's `startingTruth`, which is left as it is. */
export function buildCase(spec: CaseSpec, start: Truth): Case {
  const truth = withAnomalies(start, spec);
  const { data, hidden, observed } = withGaps(truth, spec);
  const period = holdsFlows(spec.source) ? start.period : undefined;
  const series = toSeries(data);
  const regular = withoutEmptySensors(start.lowRank ?? start.data, series);
  return { series, period, truth, regular, hidden, observed };
}
