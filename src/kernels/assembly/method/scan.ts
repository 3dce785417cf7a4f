// The one scan, which serves a sensor, a neighbourhood and the network. Rows are in noise levels, with NaN in gaps.
// docs/method.md has the equations, and test/twins/scan.ts the plain twin.
import { add, clear, copy, get, mul, set, sub } from "../simd";
import { take, takeFrom } from "./scratch";
import { orZero, spread } from "./statistics";

/** The widths from `least` to `most`, each three times the last, and what a window does with its values. */
@unmanaged
class Windows {
  least: f64;
  most: f64;
  weight: f64;
  loud: f64;
  /** A value enters a window at no more than this beyond its neighbours, so that a spike does not spread. */
  spike: f64;
  ofMedian: f64;
  /** A window has `weight` times its width to the power of minus this. */
  decay: f64;
  /** 0 for windows that are centred on their step. The others trail. */
  holdRatio: f64;
}

// The task at hand. Only the steps from `first` on are wanted.
let steps: usize, first: usize;

/** The running sums of the clipped row, which stay level for a row's length beyond either end. Takes 3 steps + 4 numbers. */
function runningSums(row: usize, windows: Windows): usize {
  const margin = <usize>min(<f64>steps, windows.most), loud = f64x2.splat(windows.loud); // prettier-ignore
  const start = take(steps + 2 * margin + 4), sums = start + margin * 8; // prettier-ignore
  clear(start, (margin + 1) * 8);
  const zero = f64x2.splat(0), spike = f64x2.splat(windows.spike), seesNext = windows.holdRatio == 0; // prettier-ignore
  let sum = zero;
  for (let step: usize = 0; step < steps; step++) {
    const before = v128.load64_splat(row + (step > 0 ? step - 1 : step) * 8);
    const after = seesNext ? v128.load64_splat(row + min(step + 1, steps - 1) * 8) : before;
    // Beside a gap these are NaN, which the pseudo-minimum and maximum pass over as their second argument.
    const high = f64x2.pmin(loud, add(f64x2.max(f64x2.max(before, after), zero), spike));
    const low = f64x2.pmax(f64x2.neg(loud), sub(f64x2.min(f64x2.min(before, after), zero), spike));
    sum = add(sum, f64x2.pmin(f64x2.pmax(orZero(v128.load64_splat(row + step * 8)), low), high));
    v128.store64_lane(sums + step * 8, sum, 0, 8);
  }
  for (let step = steps; step <= steps + margin; step++) v128.store64_lane(sums + step * 8, sum, 0, 8);
  return sums;
}

/** What is over must not score on. So a trailing level is at most `holdRatio` times the mean of its newest third, and so on inwards. */
// prettier-ignore
function holdToNewest(levels: usize, sums: usize, width: f64, holdRatio: f64): void {
  const zero = f64x2.splat(0);
  for (let part = <usize>width / 3, most = holdRatio; part > 0; part /= 3, most *= holdRatio) {
    const share = f64x2.splat(most / <f64>part);
    for (let at = first * 8; at < steps * 8; at += 16) {
      const limit = mul(share, sub(v128.load(sums + at, 8), v128.load(sums + at + 8 - part * 8)));
      v128.store(levels + at, f64x2.pmax(f64x2.pmin(v128.load(levels + at), f64x2.pmax(limit, zero)), f64x2.pmin(limit, zero)));
    }
  }
}

/**
 * The level in the window at each step: a mix of the mean of its thirds and their median, which keeps edges sharp.
 * Returns 1 over the spread of such levels. That is kept at `spreadAt`, and is measured only if that holds NaN.
 */
// prettier-ignore
function windowLevels(levels: usize, row: usize, sums: usize, width: f64, windows: Windows, spreadAt: usize): f64 {
  if (width == 1) copy(levels + first * 8, row + first * 8, (steps - first) * 8);
  if (width > <f64>steps) clear(levels, steps * 8);
  if (width == 1 || width > <f64>steps) return 1;
  const third = (<usize>width / 3) * 8, begin = sums - (windows.holdRatio == 0 ? <usize>width >> 1 : <usize>width - 1) * 8;
  const ofMedian = f64x2.splat((3 * windows.ofMedian) / width), ofSum = f64x2.splat((1 - windows.ofMedian) / width);
  for (let at = first * 8; at < steps * 8; at += 16) {
    const start = v128.load(begin + at), early = v128.load(begin + at + third);
    const late = v128.load(begin + at + 2 * third), end = v128.load(begin + at + 3 * third);
    const before = sub(early, start), middle = sub(late, early), after = sub(end, late);
    const median = f64x2.pmax(f64x2.pmin(before, middle), f64x2.pmin(f64x2.pmax(before, middle), after));
    const level = add(mul(ofMedian, median), mul(ofSum, sub(end, start)));
    // A gap in the row makes this NaN.
    v128.store(levels + at, add(level, mul(f64x2.splat(0), v128.load(row + at))));
  }
  // Few windows fit into a short row, and their spread may fall under that of white noise by chance.
  if (isNaN(load<f64>(spreadAt))) store<f64>(spreadAt, 1 / max(spread(levels, steps), 1 / sqrt(width)));
  if (windows.holdRatio > 0) holdToNewest(levels, sums, width, windows.holdRatio);
  return load<f64>(spreadAt);
}

/** By step: the level of largest size over the windows; 0 in gaps. */
// prettier-ignore
export function highestLevels(
  task: usize, scratch: usize, stride: usize, row: usize, highest: usize, spreads: usize, length: usize, windows: Windows,
): void {
  row += task * stride; highest += task * stride; steps = length; first = 0;
  takeFrom(scratch);
  const levels = take(steps), sums = runningSums(row, windows);
  clear(highest, steps * 8);
  for (let width = windows.least, spreadAt = spreads + task * stride; width <= windows.most; width *= 3, spreadAt += 8) {
    const perUnit = f64x2.splat(windowLevels(levels, row, sums, width, windows, spreadAt));
    for (let at: usize = 0; at < steps * 8; at += 16) {
      const level = mul(v128.load(levels + at), perUnit), best = v128.load(highest + at);
      v128.store(highest + at, v128.bitselect(level, best, f64x2.gt(f64x2.abs(level), f64x2.abs(best))));
    }
  }
}

// `totals` sums the powers of the levels' sizes, and `signed` the same with their signs.
let totals: usize, signed: usize, nextSpread: usize, power: f64, way: f64;

function addPowers(levels: usize, weight: f64): void {
  const zero = f64x2.splat(0), sign = f64x2.splat(-0.0), side = f64x2.splat(way); // prettier-ignore
  const toTotals = totals, toSigned = signed, isCube = power == 3; // prettier-ignore
  for (let at = first * 8; at < steps * 8 && weight > 0; at += 16) {
    const level = mul(v128.load(levels + at), f64x2.splat(weight));
    const size = v128.andnot(f64x2.abs(level), f64x2.lt(mul(level, side), zero));
    const raised = isCube
      ? mul(mul(size, size), size)
      : f64x2(f64x2.extract_lane(size, 0) ** power, f64x2.extract_lane(size, 1) ** power);
    v128.store(toTotals + at, add(v128.load(toTotals + at), raised));
    v128.store(toSigned + at, add(v128.load(toSigned + at), v128.or(raised, v128.and(level, sign))));
  }
}

// prettier-ignore
function addWindows(row: usize, windows: Windows): void {
  if (windows.weight == 0 || windows.most < windows.least) return;
  const levels = take(steps), sums = runningSums(row, windows);
  for (let width = windows.least; width <= windows.most; width *= 3, nextSpread += 8)
    addPowers(levels, windows.weight * width ** -windows.decay * windowLevels(levels, row, sums, width, windows, nextSpread));
  takeFrom(levels);
}

/**
 * The root of the summed powers of the weighted levels, with the sign of the side that has more. The short windows read
 * `sharp` and the long ones `slow`; `shared` holds levels already. A `side` of 1 or -1 keeps only that one.
 */
// prettier-ignore
export function scanRow(
  task: usize, scratch: usize, stride: usize, sharp: usize, slow: usize, shared: usize, scores: usize, spreads: usize,
  length: usize, from: usize, short: Windows, long: Windows, sharedWeight: f64, exponent: f64, side: f64,
): void {
  const own = task * stride;
  takeFrom(scratch);
  // From an even step, so that the loops over pairs end within their rows.
  steps = length; first = from & ~1; nextSpread = spreads + own;
  totals = scores + own; signed = take(steps); power = exponent; way = side;
  clear(totals, steps * 8);
  clear(signed, steps * 8);
  addWindows(sharp + own, short);
  addWindows(slow + own, long);
  addPowers(shared + own, sharedWeight);
  for (let step = first; step < steps; step++) {
    const total = get(totals, step);
    set(totals, step, copysign(power == 3 ? Math.cbrt(total) : total ** (1 / power), get(signed, step)));
  }
}
