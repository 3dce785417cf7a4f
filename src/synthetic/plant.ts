// Plants drops and surges in real data, which gives it a truth to score against.
import type { Matrix } from "ml-matrix";
import { median } from "../series/averages";
import { refuse, requireKnown, requireWhole, requireWithin } from "../checks";
import type { TrueEvent } from "../metrics/event-metrics";
import { mapBySlot } from "../series/slots";
import { InputError } from "../errors";
import { type Data, toMatrix, toSeries } from "../series/convert";
import { Random } from "../tensor/random";
import type { Series } from "../series/series";
import { placeRuns } from "./place-runs";

/** Least and most. */
type Range = readonly [number, number];

export interface PlantOptions {
  /** Steps in a day or a like cycle. No run crosses from one period into the next. */
  period: number;
  seed?: number;
  /** Runs to plant; two for each sensor by default. */
  count?: number;
  /** Steps in a run; 2 to 8 by default. */
  lengths?: Range;
  /** The factor of a drop; 0.3 to 0.7 by default. */
  drop?: Range;
  /** The factor of a surge; 1.3 to 2 by default. */
  surge?: Range;
  /** Runs go only where the slot's median has at least this size: by default 20 in counts, else 0. */
  minLevel?: number;
}

export interface Planted {
  /** A copy with the anomalies in it. */
  data: Matrix;
  /** What was added to each cell. */
  sparse: Matrix;
  /** 1 in the runs, else 0. */
  labels: Matrix;
  events: TrueEvent[];
}

function requireRange(name: string, range: Range, check: (name: string, end: number) => void): void {
  if (!Array.isArray(range) || range.length !== 2 || range[0] > range[1])
    refuse(name, range, "[least, most]");
  range.forEach((end, index) => check(`${name}[${index}]`, end));
}

/** Whole numbers stay whole. */
const holdsCounts = ({ values }: Series): boolean => values.every((value) => !(value < 0 || value % 1 > 0));

function resolveOptions(series: Series, counts: boolean, options: PlantOptions): Required<PlantOptions> {
  requireKnown("plantAnomalies", options, [
    "period",
    "seed",
    "count",
    "lengths",
    "drop",
    "surge",
    "minLevel",
  ]);
  const { period, seed = 1, count = 2 * series.sensors, minLevel = counts ? 20 : 0 } = options;
  const {
    lengths = [Math.min(2, period), Math.min(8, period)],
    drop = [0.3, 0.7],
    surge = [1.3, 2],
  } = options;
  requireWhole("period", period, 1, series.steps);
  requireWhole("seed", seed, 0);
  requireWhole("count", count, 0);
  requireWithin("minLevel", minLevel, 0);
  requireRange("lengths", lengths, (name, end) => requireWhole(name, end, 1, period));
  requireRange("drop", drop, (name, end) => requireWithin(name, end, 0, 1));
  requireRange("surge", surge, (name, end) => requireWithin(name, end, 1));
  return { period, seed, count, lengths, drop, surge, minLevel };
}

/** Multiplies short runs of single sensors by a factor. Counts stay whole. Runs avoid gaps and each other. */
export function plantAnomalies(data: Data, options: PlantOptions): Planted {
  const series = toSeries(data);
  const counts = holdsCounts(series);
  const { period, seed, count, lengths, minLevel, ...factors } = resolveOptions(series, counts, options);
  const { sensors, steps, values } = series;
  const levels = mapBySlot(series, period, (observations) => {
    const level = Math.abs(median(observations));
    return () => level;
  }).values;

  // No factor changes a run of zeros.
  const hasRoom = (cells: number[]): boolean =>
    cells.every((cell) => levels[cell] >= minLevel) && cells.some((cell) => values[cell] !== 0);
  const runs = placeRuns(series, { period, seed, count, lengths }, hasRoom);
  if (runs.length < count) {
    throw new InputError(
      `only ${runs.length} of ${count} runs found room where the usual level is at least ${minLevel}; lower \`count\`, \`lengths\` or \`minLevel\``,
    );
  }

  const [planted, labels] = [values.slice(), new Float64Array(values.length)];
  const sizes = new Random(seed, "planted sizes");
  const events = runs.map((cells): TrueEvent => {
    const kind = sizes.uniform() < 0.5 ? "drop" : "surge";
    const factor = sizes.uniform(...factors[kind]);
    for (const cell of cells) {
      planted[cell] = counts ? Math.round(factor * values[cell]) : factor * values[cell];
      labels[cell] = 1;
    }
    const start = cells[0] % steps;
    return { start, end: start + cells.length - 1, sensors: [Math.floor(cells[0] / steps)], kind };
  });
  const matrix = (values: Float64Array): Matrix => toMatrix({ sensors, steps, values });
  const sparse = planted.map((value, cell) => (labels[cell] ? value - values[cell] : 0));
  return { data: matrix(planted), sparse: matrix(sparse), labels: matrix(labels), events };
}
