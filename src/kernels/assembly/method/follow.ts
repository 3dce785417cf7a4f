// What the known residuals say of an unknown one: those near it in time, at its slot, and at sensors like its own.
// A gap looks both ways, and a forecast looks back. docs/method.md describes the features, and test/twins/follow.ts has the plain twin.
import { addVectors, zero } from "../rows";
import { add, addProduct, clear, copy, get, getTwo, mul, set, sub, subProduct } from "../simd";
import { CARRIED, carryOn } from "./carry";
import { sumProducts } from "./moments";
import { take, takeFrom } from "./scratch";
import { isSeen, straightLine } from "./statistics";
import { meansOf, pairAt, setPair, weigh } from "./weighted";

/** As in ../../../regression. */
const PARTNERS: usize = 8;
const FEATURES: usize = 29;

// The task at hand. The features are columns, `room` apart, that hold only the `count` steps listed in `wanted`.
// Each is foretold from its step in `origins`, which is `ahead` steps earlier.
let steps: usize,
  tau: usize,
  ahead: usize,
  wanted: usize,
  origins: usize,
  count: usize,
  room: usize,
  column: usize,
  residuals: usize;

// In learning from folds: the matrix of the cells' folds, and the one that is hidden now. Otherwise both are 0.
let foldOf: usize, fold: usize;

function takePairs(): usize {
  return take(2 * steps + 2);
}

/** The sum over the other steps, with weights that fall by e over `reach`. */
function smooth(sums: usize, pairs: usize, reach: f64): usize {
  // The offset keeps a long gap from decaying into subnormal numbers, which are slow.
  const decay = f64x2.splat(Math.exp(-1 / reach)), offset = f64x2.splat(1e-30), last = steps - 1; // prettier-ignore
  let forwards = f64x2.splat(0), backwards = forwards; // prettier-ignore
  // Both ways in one loop, so that neither waits for its own last step. From the middle on, each adds to what the other left.
  let step: usize = 0;
  for (; step < last - step; step++) {
    setPair(sums, step, forwards);
    setPair(sums, last - step, backwards);
    forwards = addProduct(add(pairAt(pairs, step), offset), decay, forwards);
    backwards = addProduct(add(pairAt(pairs, last - step), offset), decay, backwards);
  }
  if (step == last - step) setPair(sums, step, f64x2.splat(0));
  for (; step <= last; step++) {
    setPair(sums, step, add(pairAt(sums, step), forwards));
    setPair(sums, last - step, add(pairAt(sums, last - step), backwards));
    forwards = addProduct(add(pairAt(pairs, step), offset), decay, forwards);
    backwards = addProduct(add(pairAt(pairs, last - step), offset), decay, backwards);
  }
  return sums;
}

/** The same over the steps that may be seen: in a forecast, each step and those before it. */
function nearby(sums: usize, pairs: usize, reach: f64): usize {
  if (ahead == 0) return smooth(sums, pairs, reach);
  const decay = f64x2.splat(Math.exp(-1 / reach)), offset = f64x2.splat(1e-30); // prettier-ignore
  let sum = f64x2.splat(0);
  for (let step: usize = 0, end = steps; step < end; step++)
    setPair(sums, step, (sum = addProduct(add(pairAt(pairs, step), offset), decay, sum)));
  return sums;
}

/** The sum at the same slot of all other periods. */
function otherPeriods(sums: usize, pairs: usize): usize {
  for (let slot: usize = 0, period = tau, end = steps; slot < period; slot++) {
    let sum = f64x2.splat(0);
    for (let step = slot; step < end; step += period) sum = add(sum, pairAt(pairs, step));
    for (let step = slot; step < end; step += period) setPair(sums, step, sub(sum, pairAt(pairs, step)));
  }
  return sums;
}

/** Lists the steps at which `targets` has a value. The last is listed twice, to fill a vector. No origin is after `last`. */
function chooseSteps(targets: usize, last: usize): void {
  wanted = take(steps / 2 + 1);
  origins = take(steps / 2 + 1);
  count = 0;
  for (let step = ahead; step < steps; step++) {
    store<usize>(wanted + count * 4, step);
    count += i32x4.extract_lane(isSeen(v128.load64_splat(targets + step * 8)), 0) & 1;
  }
  if (count > 0) store<usize>(wanted + count * 4, load<usize>(wanted + count * 4 - 4));
  room = ((count + 1) & ~1) * 8;
  for (let at: usize = 0; at < room / 2; at += 4)
    store<usize>(origins + at, min(load<usize>(wanted + at) - ahead, last));
}

/** The step of a column's cell in a list, by the cell's offset. */
function stepAt(at: usize, list: usize): usize {
  return load<usize>(list + at / 2);
}

function nextColumn(): usize {
  column += room;
  return column - room;
}

function pick(to: usize, row: usize, list: usize = origins): usize {
  for (let at: usize = 0, end = room; at < end; at += 16)
    v128.store(to + at, getTwo(row, stepAt(at, list), stepAt(at + 8, list)));
  return to;
}

/** As if a 0 with the weight `prior` were among the values. */
function pickMeans(to: usize, sums: usize, prior: f64): usize {
  for (let at: usize = 0, end = room, list = origins; at < end; at += 16) {
    const first = pairAt(sums, stepAt(at, list)), second = pairAt(sums, stepAt(at + 8, list)); // prettier-ignore
    v128.store(to + at, inline.always(meansOf(first, second, f64x2.splat(prior), f64x2.splat(0))));
  }
  return to;
}

/**
 * Each of the 8 `means` twice, weighted towards the sensor's quiet times and towards its peaks, where residuals are more
 * alike. Then the height of the baseline itself, which shrinkage may have left too flat.
 */
// prettier-ignore
function splitByLevel(means: usize, heights: usize): void {
  const levels = pick(nextColumn(), heights, wanted);
  for (let at: usize = 0; at < room; at += 16) {
    const height = v128.load(levels + at);
    for (let quiet = means + at; quiet < levels; quiet += 2 * room) {
      const peak = mul(v128.load(quiet), height);
      v128.store(quiet + room, peak);
      v128.store(quiet, sub(v128.load(quiet), peak));
    }
  }
}

/** A copy of a sensor's row with gaps in the hidden fold, or with `isKept` everywhere else. */
function byFold(row: usize, sensor: usize, isKept: bool): usize {
  const to = take(steps), folds = foldOf + sensor * steps * 8, hidden = f64x2.splat(<f64>fold), flip = i64x2.splat(isKept ? -1 : 0); // prettier-ignore
  // A lane of all ones is NaN.
  for (let at: usize = 0, end = steps * 8; at < end; at += 16)
    v128.store(
      to + at,
      v128.or(v128.load(row + at), v128.xor(flip, f64x2.eq(v128.load(folds + at), hidden))),
    );
  return to;
}

/** The known residuals of the sensor at a place in a list. Where that is -1, they are `gaps`. */
function rowAt(rows: usize, place: usize, gaps: usize = 0): usize {
  if (get(rows, place) < 0) return gaps;
  const sensor = <usize>get(rows, place), row = residuals + sensor * steps * 8; // prettier-ignore
  return foldOf ? byFold(row, sensor, false) : row;
}

/** Each partner's residual, or its mean nearby. Then the mean of those that report, and what the steps beside did not foretell. */
// prettier-ignore
function addPartners(partners: usize, shares: usize, known: usize, sums: usize): void {
  const present = column + PARTNERS * room, surprise = present + room, weights = take(count), theirs = take(count);
  const gaps = take(steps), free = take(0);
  for (let step: usize = 0; step < steps && get(partners, PARTNERS - 1) < 0; step++) set(gaps, step, NaN);
  clear(present, 2 * room);
  for (let at: usize = 0; at < room; at += 16) v128.store(weights + at, f64x2.splat(0.2));
  for (let rank: usize = 0; rank < PARTNERS; rank++) {
    takeFrom(free);
    const row = rowAt(partners, rank, gaps), share = f64x2.splat(get(shares, rank));
    weigh(known, row, 0, steps);
    const guesses = pickMeans(nextColumn(), nearby(sums, known, 2), 0.3);
    pick(theirs, row);
    for (let at: usize = 0; at < room; at += 16) {
      const guess = v128.load(guesses + at), seen = isSeen(v128.load(theirs + at));
      const value = v128.bitselect(v128.load(theirs + at), guess, seen), weight = v128.and(share, seen);
      v128.store(present + at, addProduct(v128.load(present + at), weight, value));
      v128.store(surprise + at, subProduct(v128.load(surprise + at), weight, sub(guess, value)));
      v128.store(weights + at, add(v128.load(weights + at), weight));
      v128.store(guesses + at, value);
    }
  }
  for (let at: usize = 0; at < 2 * room; at += 16)
    v128.store(present + at, f64x2.div(v128.load(present + at), v128.load(weights + (at < room ? at : at - room))));
  column += 2 * room;
}

/** Returns the first column. There is room for one more after the last. */
// prettier-ignore
function makeFeatures(row: usize, heights: usize, partners: usize, shares: usize, network: usize): usize {
  const known = takePairs(), sums = takePairs(), near = takePairs(), features = take(((FEATURES + CARRIED + 1) * room) / 8);
  weigh(known, row, 0, steps);
  // Every other column is left for splitByLevel.
  pickMeans(features, nearby(sums, known, 1), 1);
  pickMeans(features + 2 * room, nearby(sums, known, 4), 1);
  pickMeans(features + 4 * room, nearby(sums, known, 16), 1);
  if (ahead == 0) {
    pickMeans(features + 6 * room, otherPeriods(sums, known), 2);
    pickMeans(features + 8 * room, smooth(near, sums, 2), 2);
    copy(near, row, steps * 8);
    straightLine(near, steps);
    pick(features + 17 * room, near);
  } else {
    // The routine has the earlier periods already.
    pickMeans(features + 6 * room, nearby(sums, known, 64), 1);
    pickMeans(features + 17 * room, nearby(sums, known, 0.3), 0.01);
    pickMeans(features + 8 * room, sums, 0.01);
  }
  weigh(near, network, 0, steps);
  pickMeans(features + 10 * room, nearby(sums, near, 3), 0);
  pickMeans(features + 12 * room, nearby(sums, near, 16), 0);
  pick(features + 14 * room, network);
  column = features + 16 * room;
  splitByLevel(features, heights);
  const ones = nextColumn() + room;
  for (let at: usize = 0; at < room; at += 16) v128.store(ones + at, f64x2.splat(1));
  nextColumn();
  addPartners(partners, shares, known, sums);
  return features;
}

/**
 * One sensor of the `matrix`, which `rows` lists before its partners. At the steps where `targets` has a value, each from `lag` steps before it and no step after `last`.
 * With no `models`, `model` gets the sums of products of the features and the targets. Otherwise it holds so many sets
 * of slopes, and each row of `made` gets what one set predicts. Only a forecast reads `weights`, `loud`, `noise` and `levels`.
 * With so many `folds`, each in turn is hidden and gives the targets, and `network` has a row for each.
 */
// prettier-ignore
export function followRow(
  task: usize, scratch: usize, stride: usize, rows: usize, heights: usize, shares: usize,
  targets: usize, weights: usize, loud: usize, noise: usize, levels: usize, model: usize, made: usize,
  matrix: usize, length: usize, period: usize, network: usize, lag: usize, last: usize, models: usize, cellFolds: usize, folds: usize,
): void {
  const own = task * stride, width = FEATURES + (lag > 0 ? CARRIED : 0), moments = ((width + 1) * (width + 2)) / 2;
  model += own; steps = length; tau = period; ahead = lag; residuals = matrix; foldOf = folds > 0 ? cellFolds : 0;
  if (models == 0) zero(model, moments);
  for (fold = 0; fold < max<usize>(folds, 1); fold++) {
    takeFrom(scratch);
    const chosen = foldOf ? byFold(targets + own, <usize>get(rows + own, 0), true) : targets + own;
    chooseSteps(chosen, last);
    const row = rowAt(rows + own, 0), trust = take(count);
    if (lag > 0) pick(trust, weights + own, wanted);
    else for (let index: usize = 0; index < count; index++) set(trust, index, 1);
    const features = makeFeatures(row, heights + own, rows + own + 8, shares + own, network + fold * steps * 8);
    const result = pick(features + width * room, chosen, wanted);
    if (lag > 0) carryOn(column, room, wanted, origins, steps, tau, row, loud + own, noise + own, levels + own, trust);
    if (count & 1) set(trust, count, 0);
    if (models == 0) {
      const sums = take(moments);
      sumProducts(sums, features, width + 1, room, trust);
      for (let at: usize = 0; at < moments; at++) set(model, at, get(model, at) + get(sums, at));
    }
    for (let index: usize = 0; index < models; index++) {
      clear(result, room);
      addVectors(result, count, width, 1, model + index * width * 8, 1, features, room / 8);
      for (let at: usize = 0; at < count * 8; at += 8) set(made + own + index * steps * 8, stepAt(at, wanted), load<f64>(result + at));
    }
  }
}
