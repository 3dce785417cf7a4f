// The largest eigenvalues of a real tridiagonal matrix of norm at most 1: Sturm counts to isolate each, then Newton.
import { add, get, mul, set, sub } from "./simd";

const TOLERANCE = 2e-16;

// A probe is a lane of these five pairs.
const SHIFT: usize = 0;
const INVERSE: usize = 16;
const TERM: usize = 32;
const SLOPE: usize = 48;
const BELOW: usize = 64;
const PROBE_PAIR: usize = 80;

/** What is known of one eigenvalue: it lies between low and high, and so many eigenvalues are above each. */
@unmanaged
class Bracket {
  low: f64;
  high: f64;
  guess: f64;
  lastStep: f64;
  aboveLow: usize;
  aboveHigh: usize;
  probe: usize;
  settled: bool;
}

function bracket(brackets: usize, index: usize): Bracket {
  return changetype<Bracket>(brackets + index * 48);
}

function probeAt(probes: usize, index: usize): usize {
  return probes + (index >> 1) * PROBE_PAIR + (index & 1) * 8;
}

/** For each shift, the count of eigenvalues below it and the characteristic polynomial's p' / p. */
function runProbes(size: usize, diagonal: usize, offDiagonal: usize, probes: usize, count: usize): void {
  const end = probes + ((count + 1) >> 1) * PROBE_PAIR;
  const one = f64x2.splat(1);
  if (count & 1) store<f64>(probeAt(probes, count), 2, SHIFT);
  for (let at = probes; at < end; at += PROBE_PAIR) {
    for (let field = INVERSE; field < PROBE_PAIR; field += 16) v128.store(at + field, f64x2.splat(0));
  }
  for (let row: usize = 0; row < size; row++) {
    const entry = v128.load64_splat(diagonal + row * 8);
    // Never 0, so that a zero pivot gives an infinity, which counts correctly, and not a NaN.
    const square = f64x2.splat(get(offDiagonal, row) * get(offDiagonal, row) + 1e-100);
    // Probes are the inner loop so that their divisions overlap.
    for (let at = probes; at < end; at += PROBE_PAIR) {
      const ratio = mul(square, v128.load(at, INVERSE));
      const pivot = sub(sub(entry, v128.load(at, SHIFT)), ratio);
      const inverse = f64x2.div(one, pivot);
      const term = mul(sub(mul(ratio, v128.load(at, TERM)), one), inverse);
      v128.store(at, inverse, INVERSE);
      v128.store(at, term, TERM);
      v128.store(at, add(v128.load(at, SLOPE), term), SLOPE);
      v128.store(at, i64x2.add(v128.load(at, BELOW), i64x2.shr_u(pivot, 63)), BELOW);
    }
  }
}

/** Eigenvalues that share a bracket spread their guesses over it; a wide one is split nearer its low end. */
function splitPoint(own: Bracket, index: usize): f64 {
  const share = (<f64>(own.aboveLow - index) - 0.5) / <f64>(own.aboveLow - own.aboveHigh);
  const high = own.high > 4 * own.low ? 2 * sqrt(own.low * own.high) - own.low : own.high;
  return own.low + share * (high - own.low);
}

function chooseGuess(own: Bracket, index: usize, size: usize): void {
  const step = -1 / load<f64>(own.probe, SLOPE);
  const target = own.guess + step;
  // A step must lead into the bracket: a small one that leads out is heading for a neighbour.
  const inward = size - <usize>load<u64>(own.probe, BELOW) > index ? step > 0 : step < 0;
  const trusted = own.aboveLow - own.aboveHigh == 1 && inward && target >= own.low && target <= own.high;
  const newton = trusted && abs(step) < own.lastStep / 2;
  own.settled = (trusted && abs(step) <= TOLERANCE) || own.high - own.low <= 2 * TOLERANCE;
  own.lastStep = newton ? abs(step) : 2 * (own.high - own.low);
  own.guess = newton || (trusted && own.settled) ? target : splitPoint(own, index);
}

/** Writes the eigenvalues above `floor` > 0, largest first and at most `limit`, and returns their number. */
// prettier-ignore
function eigenvaluesAbove(size: usize, diagonal: usize, offDiagonal: usize, floor: f64, limit: usize, values: usize, work: usize): usize {
  const probes = work;
  const brackets = probes + ((size + 1) >> 1) * PROBE_PAIR;
  store<f64>(probes, floor, SHIFT);
  runProbes(size, diagonal, offDiagonal, probes, 1);
  const above = size - <usize>load<u64>(probes, BELOW);
  const count = min(above, limit);

  for (let index: usize = 0; index < count; index++) {
    const own = bracket(brackets, index);
    own.low = floor;
    own.high = 1.001;
    own.aboveLow = above;
    own.aboveHigh = 0;
    own.lastStep = 2;
    own.settled = false;
    own.guess = splitPoint(own, index);
  }
  for (let round = 0; round < 500; round++) {
    let open: usize = 0;
    for (let index: usize = 0; index < count; index++) {
      const own = bracket(brackets, index);
      if (own.settled) continue;
      own.probe = probeAt(probes, open++);
      store<f64>(own.probe, own.guess, SHIFT);
    }
    if (open == 0) break;
    runProbes(size, diagonal, offDiagonal, probes, open);
    for (let index: usize = 0; index < count; index++) {
      if (!bracket(brackets, index).settled) narrowBrackets(brackets, count, index, size);
    }
    for (let index: usize = 0; index < count; index++) {
      if (!bracket(brackets, index).settled) chooseGuess(bracket(brackets, index), index, size);
    }
  }
  for (let index: usize = 0; index < count; index++) set(values, index, bracket(brackets, index).guess);
  return count;
}

/** The same, but at least the `least` largest, as far as they are above the rounding error. */
// prettier-ignore
export function largestEigenvalues(size: usize, diagonal: usize, offDiagonal: usize, floor: f64, least: usize, limit: usize, values: usize, work: usize): usize {
  const count: usize = floor > 1 || least >= limit ? 0 : eigenvaluesAbove(size, diagonal, offDiagonal, max(floor, 1e-17), limit, values, work);
  return count < least ? eigenvaluesAbove(size, diagonal, offDiagonal, 1e-17, min(least, limit), values, work) : count;
}

/** One probe's count narrows the bracket of every eigenvalue that it falls in. */
function narrowBrackets(brackets: usize, count: usize, prober: usize, size: usize): void {
  const own = bracket(brackets, prober);
  const shift = own.guess;
  const above = size - <usize>load<u64>(own.probe, BELOW);
  for (let index = own.aboveHigh, end = min(own.aboveLow, count); index < end; index++) {
    const other = bracket(brackets, index);
    if (shift < other.low || shift > other.high) continue;
    if (above > index) {
      other.low = shift;
      other.aboveLow = above;
    } else {
      other.high = shift;
      other.aboveHigh = above;
    }
  }
}
