// Chooses `tau` and `gamma` with no labels: the values under which anomalies planted in the data rank highest.
import { InputError } from "../errors";
import { precisionOfRanking } from "../metrics/detection-metrics";
import { DAY_WITHOUT_PERIOD } from "../routine/calendar";
import { whiteNoise } from "../scores/common";
import { orZero } from "../series/quantile";
import { countMissing, sensorRow, type Series } from "../series/series";
import { placeRuns } from "../synthetic/place-runs";
import { Random } from "../tensor/random";
import type { ModelOptions, Outcome, Trials, Tuning } from "./types";

/** A planted run's steps, and its size in units of its sensor's noise, from faint to plain. */
const [LENGTHS, SIZES] = [[2, 8], [3, 10]] as const; // prettier-ignore

/** Readings for each planted run. Anomalies are rare, and many would favour a smaller gamma; but small data must have more. */
const [USUAL_CELLS, FEWEST_CELLS] = [900, 150];

/** Runs that give a smooth curve, and the fewest that could tell two settings apart. */
const [ENOUGH_RUNS, LEAST_RUNS] = [50, 5];

/** Trials stop early: the ranking has settled by then, and the last iterations cost the most. */
const TRIAL_TOL = 1e-3;

/** Multiples of the default gamma, and how often the search may go on past an end. */
const [MULTIPLES, MOST_FURTHER] = [[0.25, 0.5, 1, 2, 4], 2];

/** Multiples of the period. */
const WINDOWS = [0.125, 0.25, 0.5, 1, 2];

type Fit = (data: Series, options: ModelOptions) => Promise<Outcome<Series>>;

/** Adds runs in proportion to their sensor's noise, so that neither the unit nor an offset matters. */
function plant(data: Series, period: number): { planted: Series; isPlanted: Uint8Array } {
  const noises = Array.from({ length: data.sensors }, (_, row) => whiteNoise(sensorRow(data, row), period));
  const noiseAt = (cell: number): number => noises[Math.floor(cell / data.steps)];
  const observed = data.values.length - countMissing(data);
  const count = Math.ceil(Math.max(observed / USUAL_CELLS, Math.min(ENOUGH_RUNS, observed / FEWEST_CELLS)));
  const lengths = [Math.min(LENGTHS[0], period), Math.min(LENGTHS[1], period)] as const;
  const hasRoom = ([first]: number[]): boolean => noiseAt(first) > 0 && !Number.isNaN(data.values[first]);
  const runs = placeRuns(data, { period, seed: 1, count, lengths }, hasRoom);
  if (runs.length < LEAST_RUNS) {
    const cause = count < LEAST_RUNS ? `${observed} readings are too few` : "this data has no noise";
    throw new InputError(`auto plants anomalies in the data's noise, and ${cause}; give a number`);
  }

  const [values, isPlanted] = [data.values.slice(), new Uint8Array(data.values.length)];
  const random = new Random(1, "trial sizes");
  for (const cells of runs) {
    const size = (random.uniform() < 0.5 ? -1 : 1) * random.uniform(...SIZES);
    for (const cell of cells) {
      values[cell] += size * noiseAt(cell);
      isPlanted[cell] = +!Number.isNaN(values[cell]);
    }
  }
  return { planted: { ...data, values }, isPlanted };
}

function precisionOf({ score }: Outcome<Series>, isPlanted: Uint8Array): number {
  const sizes: number[][] = [[], []];
  score.values.forEach((value, cell) => sizes[isPlanted[cell]].push(Math.abs(orZero(value))));
  return precisionOfRanking(sizes[1], sizes[0]);
}

const bestOf = (tried: Trials["tried"]): Trials["tried"][number] =>
  tried.reduce((best, trial) => (trial.precision > best.precision ? trial : best));

/** The window is chosen first, and gamma for that window. `options` has "auto" for one or both. */
export async function tune(
  data: Series,
  options: ModelOptions,
  period: number | undefined,
  fit: Fit,
): Promise<Tuning> {
  const day = Math.min(period ?? DAY_WITHOUT_PERIOD, data.steps);
  const { planted, isPlanted } = plant(data, day);
  const tuning: Tuning = {};
  const given = { ...options, tol: Math.max(options.tol ?? 0, TRIAL_TOL) };
  const attempt = async (name: keyof Tuning, setting: ModelOptions): Promise<Trials["tried"][number]> => {
    const outcome = await fit(planted, { ...given, ...setting });
    return { value: outcome.options[name]!, precision: precisionOf(outcome, isPlanted) };
  };

  if (options.tau === "auto") {
    const windows = new Set(WINDOWS.map((share) => Math.max(2, Math.round(share * day))));
    const gamma = options.gamma === "auto" ? undefined : options.gamma;
    const tried = [];
    for (const tau of windows)
      if (tried.length === 0 || 2 * tau <= data.steps) tried.push(await attempt("tau", { tau, gamma }));
    tuning.tau = { chosen: (given.tau = bestOf(tried).value), tried };
  }
  if (options.gamma === "auto") {
    const tried = [];
    for (const multiple of MULTIPLES) tried.push(await attempt("gamma", { gamma: `${multiple}x` }));
    for (let further = 0; further < MOST_FURTHER; further++) {
      const best = bestOf(tried);
      if (best === tried[0]) tried.unshift(await attempt("gamma", { gamma: best.value / 2 }));
      else if (best === tried.at(-1)) tried.push(await attempt("gamma", { gamma: best.value * 2 }));
    }
    // The peak is sharp, and lies between the best value and its better neighbour.
    const place = tried.indexOf(bestOf(tried));
    const neighbour = bestOf(tried.filter((_, other) => Math.abs(other - place) === 1));
    tried.push(
      await attempt("gamma", { gamma: tried[place].value * Math.sqrt(neighbour.value / tried[place].value) }),
    );
    tried.sort((one, other) => one.value - other.value);
    tuning.gamma = { chosen: bestOf(tried).value, tried };
  }
  return tuning;
}

export function describeTuning(tuning: Tuning): string[] {
  const rounded = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(3)));
  return Object.entries(tuning).map(([name, { chosen, tried }]) => {
    const curve = tried.map(({ value, precision }) => `${precision.toFixed(2)} at ${rounded(value)}`);
    return `\`${name}\` ${rounded(chosen)} ranked planted anomalies best. Their average precision was ${curve.join(", ")}.`;
  });
}
