// ADMM on the problem as it is stated: each term has its own tensor, and each copy of a cell its own dual.
import { type AdmmCells, softShrinkCells } from "../../../tensor/admm-cells";
import { Copies, needOfCopies } from "../../../tensor/copies";
import { largestOf } from "../../../tensor/thresholder";
import type { Method, Work } from "../parts";

/** Over-relaxation, within the 1.5 to 1.8 that Boyd et al., 2011, advise. */
const STRIDE = 1.6;

/** L is still travelling while its own move is this share of the step's, in squares. The rest is the copies' disagreement. */
const TRAVELLING = 0.5;

/** With these the objective ends within about 0.03% of its minimum. */
const [TOL, GROWTH] = [1e-4, 1.4];

/** The data, L, S, the counts and the limits. */
const MATRICES = 5;

async function open({
  data,
  unit,
  terms,
  resources,
  shrinkCells = softShrinkCells,
}: Work): Promise<AdmmCells> {
  const copies = await Copies.open(data.length, terms, resources);
  const { cells: lowRank, sums } = copies;
  const counts = copies.counts.map((count) => count * terms.length);
  const meanCount = counts.reduce((sum, count) => sum + count) / counts.length;
  const given = data.map((value) => value / unit);
  const [sparse, limits] = [0, 0].map(() => new Float64Array(data.length));
  lowRank.set(given.map((value) => value || 0));
  let [carry, apart, isTravelling] = [0, 0, false];
  return {
    largestSingularValue: async () => (await largestOf((gain) => copies.measure(gain, 1))) / terms[0].weight,
    async thresholdTarget(threshold, gain, least) {
      let kept = 0;
      apart = 0;
      sums.fill(0);
      for (const term of terms.keys()) {
        const done = await copies.addThresholded(term, { threshold, gain, least }, carry, STRIDE);
        kept += done.kept;
        apart += done.squares;
      }
      return kept;
    },
    updateCells(gamma, rho, nextRho) {
      for (let cell = 0; cell < data.length; cell++) {
        sparse[cell] = given[cell] - sums[cell] / counts[cell] || 0;
        limits[cell] = gamma / (rho * counts[cell]);
      }
      shrinkCells(sparse, limits);
      let moved = 0;
      for (let cell = 0; cell < data.length; cell++) {
        const next = Number.isNaN(given[cell]) ? sums[cell] / counts[cell] : given[cell] - sparse[cell];
        moved += (next - lowRank[cell]) ** 2;
        lowRank[cell] = next;
      }
      carry = rho / nextRho;
      isTravelling = moved > TRAVELLING * STRIDE ** 2 * (apart / meanCount);
      return Math.sqrt(Math.max(apart / meanCount, moved));
    },
    isTravelling: () => isTravelling,
    measure: (gain) => copies.measure(gain, Infinity),
    parts: () => ({ lowRank: lowRank.slice(), sparse }),
    close: copies.close,
  };
}

export const exact = {
  name: "exact",
  perCopy: true,
  // Holding rho while L travels makes a fast growth safe. A tighter `tol` asks for the last digits, which need a slow one.
  schedule: (tol = TOL) => ({ tol, beta: tol < TOL ? undefined : GROWTH }),
  need: ({ shape, terms, resources }) => needOfCopies(shape, terms, { ...resources, matrices: MATRICES }),
  open,
} as const satisfies Method;
