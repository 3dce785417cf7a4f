// The features that only a forecast has: a departure in proportion to the flow, the routine's course, and an anomaly that goes on.
import { add, clear, get, getTwo, mul, set, sub } from "../simd";
import { isSeen, orZero } from "./statistics";

/** As in ../../../regression/follow.ts, whose priors follow this order. */
export const CARRIED: usize = 9;
const PROPORTION: usize = 0;
const TURN: usize = 1;
const BEND: usize = 2;
const YESTERDAY: usize = 3;
const NEW: usize = 4;
const LASTING: usize = 6;
const GRAVE: usize = 8;

/** In noise levels: the most of an ordinary feature, and of a target beyond the anomaly in progress. */
const FURTHEST = 6.0;

/** An anomaly of this size halves its step's weight, so that one huge event does not set the slopes. */
const LARGE = 10.0;

/** A disruption is this far beyond the noise and this share of the flow. A late train is neither for long. */
const GRAVE_SIZE = 6.0;
const GRAVE_SHARE = 0.35;

/** A departure grows with the routine, a surge by at most the first factor and a drop by the second. */
const SURGE_GROWTH = 2.0;
const DROP_GROWTH = 8.0;

/** An anomaly is expected to last so many more steps, and the second number more for each that it has lasted. */
const LIFE = 4.0;
const LIFE_PER_STEP = 1.5;

/** Steps back to which a reading stands for the gaps after it, and to which an anomaly's age is counted. */
const STALE: usize = 3;
const OLDEST: usize = 48;

/** With 0 for NaN. */
function within(values: v128, low: v128, high: v128): v128 {
  return v128.and(f64x2.pmax(f64x2.pmin(values, high), low), isSeen(values));
}

function ordinary(values: v128): v128 {
  return within(values, f64x2.splat(-FURTHEST), f64x2.splat(FURTHEST));
}

/** The step whose reading stands for `origin`. */
function lastSeen(loud: usize, origin: usize): usize {
  let seen = origin;
  while (isNaN(get(loud, seen)) && seen > 0 && origin - seen < STALE) seen--;
  return seen;
}

function yesterday(calm: usize, target: usize, origin: usize, period: usize): f64 {
  return period <= target && target - period <= origin ? get(calm, target - period) : 0;
}

/** Puts what is left of an anomaly `ahead` steps after `seen` into the column of its kind, and lowers its step's `trust`. */
// prettier-ignore
function carryAnomaly(
  anomaly: f64, features: usize, room: usize, trust: usize, seen: usize, ahead: usize, calm: usize, loud: usize, noise: usize, levels: usize,
): void {
  const size = get(loud, seen), way = copysign(1.0, size);
  let age: usize = 1;
  while (age < min(OLDEST, seen) && way * (get(loud, seen - age) - get(calm, seen - age)) > 0) age++;
  const departure = abs(size) * get(noise, seen), share = departure / (get(levels, seen) + (size > 0 ? departure : 0));
  const kind = age > 1 && abs(size) >= GRAVE_SIZE && share >= GRAVE_SHARE ? GRAVE : (age > 1 ? LASTING : NEW) + <usize>(size < 0);
  // It ends within a step, half way on average.
  store<f64>(features + kind * room, anomaly * Math.exp((0.5 - <f64>ahead) / (LIFE + LIFE_PER_STEP * <f64>age)));
  set(trust, 0, get(trust, 0) / sqrt(1 + (anomaly / LARGE) ** 2));
}

/**
 * Fills the columns from `features` on, each `room` bytes long, two steps at a time. The column after them holds the
 * targets, which are clipped, and `trust` their weights. `calm` is the ordinary part of `loud`. Both are in `noise` levels.
 */
// prettier-ignore
export function carryOn(
  features: usize, room: usize, wanted: usize, origins: usize, steps: usize, period: usize,
  calm: usize, loud: usize, noise: usize, levels: usize, trust: usize,
): void {
  const zero = f64x2.splat(0), furthest = f64x2.splat(FURTHEST);
  clear(features + NEW * room, (CARRIED - NEW) * room);
  for (let at: usize = 0; at < room; at += 16) {
    const target = load<usize>(wanted + at / 2), nextTarget = load<usize>(wanted + at / 2, 4);
    const origin = load<usize>(origins + at / 2), nextOrigin = load<usize>(origins + at / 2, 4);
    const seen = inline.always(lastSeen(loud, origin)), nextSeen = inline.always(lastSeen(loud, nextOrigin)), own = features + at;
    const size = getTwo(loud, seen, nextSeen), ofCalm = getTwo(calm, seen, nextSeen);
    const level = getTwo(levels, target, nextTarget), perNoise = f64x2.div(f64x2.splat(1), getTwo(noise, target, nextTarget));
    const most = v128.bitselect(f64x2.splat(DROP_GROWTH), f64x2.splat(SURGE_GROWTH), f64x2.lt(size, zero));
    const growth = mul(mul(f64x2.pmin(f64x2.div(level, getTwo(levels, seen, nextSeen)), most), getTwo(noise, seen, nextSeen)), perNoise);
    v128.store(own + PROPORTION * room, inline.always(ordinary(mul(growth, ofCalm))));
    v128.store(own + TURN * room, inline.always(ordinary(mul(sub(getTwo(levels, origin, nextOrigin), level), perNoise))));
    // These two take out some of the routine's own noise.
    const beside = add(getTwo(levels, target - 1, nextTarget - 1), getTwo(levels, min(target + 1, steps - 1), min(nextTarget + 1, steps - 1)));
    v128.store(own + BEND * room, inline.always(ordinary(mul(sub(mul(beside, f64x2.splat(0.5)), level), perNoise))));
    const before = f64x2(inline.always(yesterday(calm, target, origin, period)), inline.always(yesterday(calm, nextTarget, nextOrigin, period)));
    v128.store(own + YESTERDAY * room, inline.always(ordinary(before)));

    const anomaly = orZero(mul(growth, sub(size, ofCalm))), twice = add(anomaly, anomaly);
    const low = sub(f64x2.pmin(twice, zero), furthest), high = add(f64x2.pmax(twice, zero), furthest);
    v128.store(own + CARRIED * room, inline.always(within(v128.load(own + CARRIED * room), low, high)));
    const first = f64x2.extract_lane(anomaly, 0), second = f64x2.extract_lane(anomaly, 1);
    if (first != 0) carryAnomaly(first, own, room, trust + at, seen, target - seen, calm, loud, noise, levels);
    if (second != 0) carryAnomaly(second, own + 8, room, trust + at + 8, nextSeen, nextTarget - nextSeen, calm, loud, noise, levels);
  }
}
