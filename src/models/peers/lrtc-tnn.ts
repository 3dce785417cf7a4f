// Low-rank tensor completion with a truncated nuclear norm: Chen, Yang and Sun, arXiv:2003.10271.
// The data is folded to sensors x periods x slots, and each of the three axes keeps a fit and a multiplier.
import { countMissing, unitOf } from "../../series/series";
import { openOperator } from "../../tensor/operator";
import { type Gain, softGain } from "../../tensor/thresholder";
import type { Model, Problem, Solver } from "../model";
import { STOPPING, WINDOW } from "../option-rules";
import { PENALTY, requirePenaltyInScale } from "../penalty";

const OPTIONS = { ...WINDOW, ...PENALTY, ...STOPPING };

/** The share of an axis's length whose singular values stay whole. */
const TRUNCATION = 0.1;

/** Z, the answer, an unfolding, and three fits and multipliers. */
const MATRICES = 9;

/** Where each cell of the tensor lies in its unfolding along one axis, which has its shorter side for rows. */
function unfolding(cells: number, length: number, stride: number): { rows: number; places: Uint32Array } {
  const others = cells / length;
  const places = new Uint32Array(cells).map((_, cell) => {
    const along = Math.floor(cell / stride) % length;
    const across = Math.floor(cell / (stride * length)) * stride + (cell % stride);
    return length <= others ? along * others + across : across * length + along;
  });
  return { rows: Math.min(length, others), places };
}

function start({ series, options, threads, signal, warn }: Problem<typeof OPTIONS>): Solver {
  const { sensors, steps, values } = series;
  const tau = options.tau!;
  const periods = Math.ceil(steps / tau);
  const [width, cells] = [periods * tau, sensors * periods * tau];
  const missing = countMissing(series);
  if (missing === 0) warn("lrtc-tnn only fills gaps, and the data has none; its L will be close to the data");

  // The rest of a last period that is cut short is a gap.
  const unit = unitOf(values);
  const data = new Float64Array(cells).fill(NaN);
  values.forEach((value, cell) => (data[Math.floor(cell / steps) * width + (cell % steps)] = value / unit));
  const filled = data.map((value) => value || 0);
  const size = Math.sqrt(filled.reduce((sum, value) => sum + value * value, 0)) || 1;

  // The authors' 1e-5 is for Hangzhou's counts, and about one over their norm.
  const wholeNorm = size * unit * Math.sqrt(values.length / (values.length - missing));
  const { rho: firstRho = 1 / wholeNorm, beta = 1.05, tol = 1e-4, maxIterations = 100 } = options;
  requirePenaltyInScale(firstRho, unit);
  let rho = firstRho * unit;

  const zeros = (): Float64Array => new Float64Array(cells);
  const axes = [
    [sensors, width],
    [periods, tau],
    [tau, 1],
  ].map(([length, stride]) => {
    const whole = Math.ceil(TRUNCATION * length);
    const gain: Gain = (value, threshold, index) => (index < whole ? 1 : softGain(value, threshold, index));
    return { ...unfolding(cells, length, stride), gain, fit: zeros(), dual: zeros() };
  });
  const [work, answer] = [zeros(), filled.slice()];

  async function refit({ rows, places, gain, fit, dual }: (typeof axes)[number]): Promise<void> {
    for (let cell = 0; cell < cells; cell++) work[places[cell]] = filled[cell] - dual[cell] / rho;
    // With a window of 1 the Hankel operator thresholds the matrix itself.
    const shape = { sensors: rows, steps: cells / rows, tau: 1 };
    const operator = await openOperator(shape, { threads, signal, matrices: MATRICES }, "iterates");
    await operator.threshold(work, 1 / (3 * rho), work, gain).finally(() => operator.close());
    for (let cell = 0; cell < cells; cell++) fit[cell] = work[places[cell]];
  }

  return {
    options: { tau, rho: firstRho, beta, tol, maxIterations },
    async step() {
      rho = Math.min(beta * rho, 1e10 * firstRho * unit);
      for (const axis of axes) await refit(axis);
      const [a, b, c] = axes;
      let squares = 0;
      for (let cell = 0; cell < cells; cell++) {
        const mean = (a.fit[cell] + b.fit[cell] + c.fit[cell]) / 3;
        if (Number.isNaN(data[cell]))
          filled[cell] = mean + (a.dual[cell] + b.dual[cell] + c.dual[cell]) / (3 * rho);
        squares += (mean - answer[cell]) ** 2;
        answer[cell] = mean;
      }
      for (const { fit, dual } of axes)
        for (let cell = 0; cell < cells; cell++) dual[cell] += rho * (fit[cell] - filled[cell]);
      return { residual: Math.sqrt(squares) / size, rho: rho / unit };
    },
    // While the threshold is above every singular value the answer stays 0, which is no convergence.
    mayStop: () => answer.some(Boolean) || !filled.some(Boolean),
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
  start,
};
