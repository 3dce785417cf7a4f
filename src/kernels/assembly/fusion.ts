// One round of the dual ascent in ../../tensor/fusion.ts. A task is `batch` of the `count` cells or ties.
import { get, set } from "./simd";

function index(array: usize, at: usize): usize {
  return load<u32>(array + at * 4);
}

/** Each cell less the pull of its ties, and that after soft shrinkage. `slots` lists a cell's ties, as twice the tie plus its end. */
// prettier-ignore
export function pullCells(
  task: usize, _scratch: usize, batch: usize, count: usize, starts: usize, slots: usize, pulls: usize,
  rest: usize, limits: usize, moved: usize, shrunk: usize, fusion: f64,
): void {
  for (let cell = task * batch; cell < min(count, (task + 1) * batch); cell++) {
    let pull: f64 = 0;
    for (let at = index(starts, cell), end = index(starts, cell + 1); at < end; at++) {
      const slot = index(slots, at);
      pull += <f64>(1 - 2 * <i32>(slot & 1)) * get(pulls, slot >> 1);
    }
    const limit = get(limits, cell), value = get(rest, cell) - fusion * limit * pull;
    set(moved, cell, value);
    const excess = abs(value) - limit;
    set(shrunk, cell, copysign(0.5 * (excess + abs(excess)), value));
  }
}

/** Each tie's pull rises with the difference of its ends, within 1 either way. `changes` gets the task's largest change. */
// prettier-ignore
export function stepTies(
  task: usize, _scratch: usize, batch: usize, count: usize, ends: usize, rates: usize, shrunk: usize,
  pulls: usize, ahead: usize, changes: usize, momentum: f64,
): void {
  const one = f64x2.splat(1);
  let largest: f64 = 0;
  for (let tie = task * batch; tie < min(count, (task + 1) * batch); tie++) {
    const slope = get(shrunk, index(ends, 2 * tie)) - get(shrunk, index(ends, 2 * tie + 1));
    const free = f64x2.splat(get(ahead, tie) + get(rates, tie) * slope);
    const pull = f64x2.extract_lane(f64x2.pmin(f64x2.pmax(free, f64x2.neg(one)), one), 0);
    const change = abs(pull - get(ahead, tie));
    if (change > largest) largest = change;
    set(ahead, tie, pull + momentum * (pull - get(pulls, tie)));
    set(pulls, tie, pull);
  }
  set(changes, task, largest);
}
