// The paper's synthetic data: M = UV + S + noise, with a harmonic of the period in each row of V.
import type { Matrix } from "ml-matrix";
import { refuse, requireKnown, requireWhole, requireWithin } from "../checks";
import { InputError } from "../errors";
import { toMatrix } from "../series/convert";
import { machineBytes } from "../tensor/memory";
import { Random } from "../tensor/random";

export interface PaperOptions {
  seed?: number;
  /** N. */
  sensors?: number;
  /** T. */
  steps?: number;
  /** R, the number of harmonics. */
  rank?: number;
  /** Steps in a cycle of the first harmonic. */
  period?: number;
  /** Standard deviation of U's entries. */
  factorSd?: number;
  /** Share of the cells that hold an anomaly. */
  anomalyShare?: number;
  /** Standard deviation of the anomalies. */
  anomalySd?: number;
  /** Standard deviation of the noise. */
  noiseSd?: number;
}

export interface PaperData {
  data: Matrix;
  lowRank: Matrix;
  sparse: Matrix;
  /** 1 at the anomalies, else 0. */
  labels: Matrix;
  period: number;
}

export const PAPER_DEFAULTS: Readonly<Required<PaperOptions>> = {
  seed: 1,
  sensors: 100,
  steps: 1200,
  rank: 4,
  period: 80,
  factorSd: 20,
  anomalyShare: 0.1,
  anomalySd: 40,
  noiseSd: 0.1,
};

/** Four matrices, each held twice while it is handed over, and the pool of cells. */
const BYTES_PER_CELL = 68;

export function resolvePaperOptions(options: PaperOptions): Required<PaperOptions> {
  requireKnown("generatePaper", options, Object.keys(PAPER_DEFAULTS));
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const resolved = { ...PAPER_DEFAULTS, ...(Object.fromEntries(given) as PaperOptions) };
  const { seed, sensors, steps, rank, period, anomalyShare } = resolved;
  requireWhole("seed", seed, 0);
  for (const name of ["sensors", "steps", "rank"] as const) requireWhole(name, resolved[name], 1);
  if (rank > steps) refuse("rank", rank, `at most the number of steps, ${steps}`);
  requireWithin("period", period, 1);
  requireWithin("anomalyShare", anomalyShare, 0, 1);
  for (const name of ["factorSd", "anomalySd", "noiseSd"] as const) requireWithin(name, resolved[name], 0);
  const mostCells = Math.min(Math.floor(machineBytes() / BYTES_PER_CELL), 2 ** 31);
  if (sensors * steps > mostCells) {
    throw new InputError(
      `\`sensors\` ${sensors} x \`steps\` ${steps} do not fit in this machine's memory; ask for at most ${mostCells} cells`,
    );
  }
  return resolved;
}

function periodicPart({
  seed,
  sensors,
  steps,
  rank,
  period,
  factorSd,
}: Required<PaperOptions>): Float64Array {
  const lowRank = new Float64Array(sensors * steps);
  for (let harmonic = 1; harmonic <= rank; harmonic++) {
    // With a period of 80 this is the paper's sin(pi/4 r t + pi/4 r) at t = 0.1, 0.2, ...
    const wave = Float64Array.from({ length: steps }, (_, step) =>
      Math.sin(harmonic * Math.PI * ((2 * (step + 1)) / period + 1 / 4)),
    );
    const random = new Random(seed, `factor ${harmonic}`);
    for (let sensor = 0; sensor < sensors; sensor++) {
      const weight = random.normal(factorSd);
      for (let step = 0; step < steps; step++) lowRank[sensor * steps + step] += weight * wave[step];
    }
  }
  return lowRank;
}

/** The paper's synthetic data and its truth. The defaults are the paper's values. */
export function generatePaper(options: PaperOptions = {}): PaperData {
  const resolved = resolvePaperOptions(options);
  const { seed, sensors, steps, period, anomalyShare, anomalySd, noiseSd } = resolved;
  const lowRank = periodicPart(resolved);

  const sparse = new Float64Array(lowRank.length);
  const sizes = new Random(seed, "anomaly sizes");
  const places = new Random(seed, "anomaly places").sample(
    sparse.length,
    Math.round(anomalyShare * sparse.length),
  );
  for (const cell of places) sparse[cell] += sizes.normal(anomalySd);

  const noise = new Random(seed, "noise");
  const matrix = (values: Float64Array): Matrix => toMatrix({ sensors, steps, values });
  return {
    data: matrix(lowRank.map((value, cell) => value + sparse[cell] + noise.normal(noiseSd))),
    lowRank: matrix(lowRank),
    sparse: matrix(sparse),
    labels: matrix(sparse.map((value) => Number(value !== 0))),
    period,
  };
}
