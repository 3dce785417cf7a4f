// The fused penalty's proximal map by plain projected ascent on its dual: the twin of kernels/assembly/fusion.ts.
import { shrink } from "../../src/tensor/shrink";

export function plainFused(rest, limits, ends, weight, rounds) {
  const pulls = Array(ends.length / 2).fill(0);
  const mostTies = Math.max(...rest.map((_, cell) => ends.filter((end) => end === cell).length));
  const rate = 1 / (2 * weight * mostTies * Math.max(...limits));
  let sparse;
  for (let round = 0; round < rounds; round++) {
    const moved = rest.slice();
    ends.forEach(
      (cell, end) => (moved[cell] -= (end % 2 ? -1 : 1) * weight * limits[cell] * pulls[end >> 1]),
    );
    sparse = moved.map((value, cell) => shrink(value, limits[cell]));
    for (let tie = 0; tie < pulls.length; tie++) {
      const slope = sparse[ends[2 * tie]] - sparse[ends[2 * tie + 1]];
      pulls[tie] = Math.max(-1, Math.min(1, pulls[tie] + rate * slope));
    }
  }
  return sparse;
}
