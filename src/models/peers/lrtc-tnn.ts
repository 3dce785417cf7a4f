// Low-rank tensor completion with a truncated nuclear norm: Chen, Yang and Sun, arXiv:2003.10271.
// The data is folded to sensors x periods x slots, and each of the three axes keeps a fit and a multiplier.
import type { Shape } from "../../kernels/sizes";
import { countMissing, unitOf } from "../../series/series";
import { lengthOf, type Term } from "../../tensor/arrangement";
import { Copies, needOfCopies } from "../../tensor/copies";
import { requireMemory } from "../../tensor/memory";
import { type Gain, softGain } from "../../tensor/thresholder";
import { days } from "../family/embeddings";
import { snn } from "../family/norms";
import type { Model, Problem, Solver } from "../model";
import { STOPPING, WINDOW } from "../option-rules";
import { PENALTY, requirePenaltyInScale } from "../penalty";

const OPTIONS = { ...WINDOW, ...PENALTY, ...STOPPING };

/** The share of an axis's length whose singular values stay whole. */
const TRUNCATION = 0.1;

/** Z, the answer, the counts, and three fits and multipliers. */
const MATRICES = 9;

const foldedShape = (shape: Shape): Shape => ({ ...shape, steps: days.steps(shape) });
const termsOf = (shape: Shape): Term[] => snn.terms(days.axes(foldedShape(shape)));

type Axis = Record<"fit" | "dual", Float64Array>;

function lessDual(target: Float64Array, filled: Float64Array, dual: Float64Array, rho: number): void {
  for (let cell = 0; cell < filled.length; cell++) target[cell] = filled[cell] - dual[cell] / rho;
}

/** Fills the gaps from the three fits, and moves the multipliers. Returns how far the answer moved, squared. */
function agree(
  data: Float64Array,
  filled: Float64Array,
  answer: Float64Array,
  [a, b, c]: Axis[],
  rho: number,
): number {
  let squares = 0;
  for (let cell = 0; cell < data.length; cell++) {
    const mean = (a.fit[cell] + b.fit[cell] + c.fit[cell]) / 3;
    if (Number.isNaN(data[cell]))
      filled[cell] = mean + (a.dual[cell] + b.dual[cell] + c.dual[cell]) / (3 * rho);
    squares += (mean - answer[cell]) ** 2;
    answer[cell] = mean;
    a.dual[cell] += rho * (a.fit[cell] - filled[cell]);
    b.dual[cell] += rho * (b.fit[cell] - filled[cell]);
    c.dual[cell] += rho * (c.fit[cell] - filled[cell]);
  }
  return squares;
}

type Task = Pick<Problem<typeof OPTIONS>, "series" | "options" | "threads" | "signal" | "warn">;

/** The gaps start at 0, or at their values in `guess`. */
export async function startCompletion(
  { series, options, threads, signal, warn }: Task,
  guess?: Float64Array,
): Promise<Solver> {
  const { sensors, steps, values } = series;
  const tau = options.tau!;
  const [shape, resources] = [
    { sensors, steps, tau },
    { threads, signal, matrices: MATRICES },
  ];
  requireMemory(shape, (tried) => needOfCopies(foldedShape(tried), termsOf(tried), resources));
  const width = days.steps(shape);
  const cells = sensors * width;
  const missing = countMissing(series);
  if (missing === 0) warn("lrtc-tnn only fills gaps, and the data has none; its L will be close to the data");

  // The rest of a last period that is cut short is a gap.
  const unit = unitOf(values);
  const data = new Float64Array(cells).fill(NaN);
  values.forEach((value, cell) => (data[Math.floor(cell / steps) * width + (cell % steps)] = value / unit));
  const filled = data.map((value) => value || 0);
  const size = Math.sqrt(filled.reduce((sum, value) => sum + value * value, 0)) || 1;

  guess?.forEach((value, cell) => {
    if (Number.isNaN(values[cell])) filled[Math.floor(cell / steps) * width + (cell % steps)] = value / unit;
  });

  // The authors' 1e-5 is for Hangzhou's counts, and about one over their norm.
  const wholeNorm = size * unit * Math.sqrt(values.length / (values.length - missing));
  const { rho: firstRho = 1 / wholeNorm, beta = 1.05, tol = 1e-4, maxIterations = 100 } = options;
  requirePenaltyInScale(firstRho, unit);
  let rho = firstRho * unit;

  const zeros = (): Float64Array => new Float64Array(cells);
  const axes = termsOf(shape).map(({ axes: [down] }, term) => {
    const whole = Math.ceil(TRUNCATION * lengthOf(down));
    const gain: Gain = (value, threshold, index) => (index < whole ? 1 : softGain(value, threshold, index));
    return { term, gain, fit: zeros(), dual: zeros() };
  });
  const answer = filled.slice();
  const copies = await Copies.open(cells, termsOf(shape), resources);

  async function refit({ term, gain, fit, dual }: (typeof axes)[number]): Promise<void> {
    lessDual(copies.cells, filled, dual, rho);
    copies.sums.fill(0);
    await copies.addThresholded(term, { threshold: 1 / rho, gain });
    fit.set(copies.sums);
  }

  return {
    options: { tau, rho: firstRho, beta, tol, maxIterations },
    close: copies.close,
    async step() {
      rho = Math.min(beta * rho, 1e10 * firstRho * unit);
      for (const axis of axes) await refit(axis);
      const squares = agree(data, filled, answer, axes, rho);
      return { residual: Math.sqrt(squares) / size, rho: rho / unit };
    },
    // While the threshold is above every singular value the answer stays 0, which is no convergence.
    hasConverged: (isUnderTol) => isUnderTol && (answer.some(Boolean) || !filled.some(Boolean)),
    finish() {
      const lowRank = values.map(
        (_, cell) => unit * answer[Math.floor(cell / steps) * width + (cell % steps)],
      );
      return { lowRank, sparse: values.map((value, cell) => value - lowRank[cell]) };
    },
  };
}

export const lrtcTnn: Model<typeof OPTIONS> = {
  name: "lrtc-tnn",
  options: OPTIONS,
  start: (problem) => startCompletion(problem),
};
