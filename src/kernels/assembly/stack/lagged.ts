// The Hankel matrix without its copies. Its rows are `groups` blocks of `lags`, and its columns `others` blocks of the
// remaining steps; one of the two counts is 1, and the other counts the sensors. docs/operator.md has the algebra.
import { addVectors, dot, zero } from "../rows";
import { get, set } from "../simd";
import { Stack } from "./layout";

function sumOfDots(first: usize, second: usize, length: usize, others: usize, steps: usize): f64 {
  let sum: f64 = 0;
  for (let other: usize = 0; other < others; other++)
    sum += dot(first + other * steps * 8, second + other * steps * 8, length);
  return sum;
}

/** The Gram matrix's lower triangle, a row of blocks to an item. An entry differs from the one above and before it by two products. */
// prettier-ignore
export function laggedGram(task: usize, _scratch: usize, batch: usize, groups: usize, stack: Stack, lags: usize, others: usize, steps: usize): void {
  const span = steps - lags + 1, gramBytes = stack.gramBytes;
  for (let group = task * batch; group < min(groups, (task + 1) * batch); group++) {
    for (let partner: usize = 0; partner <= group; partner++) {
      const own = stack.cells + group * steps * 8, theirs = stack.cells + partner * steps * 8;
      const block = stack.grams + group * lags * gramBytes + partner * lags * 8;
      for (let lag: usize = 1; partner < group && lag < lags; lag++) set(block, lag, sumOfDots(own, theirs + lag * 8, span, others, steps));
      for (let lag: usize = 0; lag < lags; lag++) {
        const row = block + lag * gramBytes, length = partner < group ? lags - 1 : lag;
        set(row, 0, sumOfDots(own + lag * 8, theirs, span, others, steps));
        if (lag == 0) continue;
        for (let at: usize = 0; at < length; at++) set(row, at + 1, get(row - gramBytes, at));
        addVectors(row + 8, length, others, 1, own + (lag - 1 + span) * 8, steps, theirs + span * 8, steps);
        addVectors(row + 8, length, others, -1, own + (lag - 1) * 8, steps, theirs, steps);
      }
    }
  }
}

/** Adds to `sums` the copies of the projector times the matrix. That is a filter, whose taps are sums along the projector's diagonals. */
// prettier-ignore
export function laggedFilter(task: usize, scratch: usize, batch: usize, groups: usize, stack: Stack, lags: usize, others: usize, steps: usize): void {
  const span = steps - lags + 1, one = scratch, taps = scratch + 16, middle = taps + (lags - 1) * 8;
  set(one, 0, 1);
  for (let group = task * batch; group < min(groups, (task + 1) * batch); group++) {
    for (let partner: usize = 0; partner < groups; partner++) {
      const block = stack.grams + group * lags * stack.gramBytes + partner * lags * 8;
      zero(taps, 2 * lags - 1);
      for (let step: usize = 0; step < steps; step++) {
        if (step < lags) addVectors(middle - step * 8, lags, 1, 1, one, 0, block + step * stack.gramBytes, 0);
        if (step >= span) addVectors(middle - (step - span) * 8, lags, 1, -1, one, 0, block + (step - span) * stack.gramBytes, 0);
        const back = min(step, lags - 1), length = back + min(lags, steps - step);
        for (let other: usize = 0; other < others; other++) {
          const cell = (group + other) * steps + step, from = stack.cells + ((partner + other) * steps + step - back) * 8;
          set(stack.sums, cell, get(stack.sums, cell) + dot(middle - back * 8, from, length));
        }
      }
    }
  }
}
