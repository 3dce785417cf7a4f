// The features that only a forecast has: a departure in proportion to the flow, the routine's course, and an anomaly that goes on.
import { clear, get, set } from "../simd";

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

function within(value: f64, low: f64, high: f64): f64 {
  return isNaN(value) ? 0 : max(low, min(value, high));
}

/**
 * Fills the columns from `features` on, each `room` bytes long. The column after them holds the targets, which are
 * clipped, and `trust` their weights. `calm` is the ordinary part of `loud`. Both are in `noise` levels.
 */
// prettier-ignore
export function carryOn(
  features: usize, room: usize, count: usize, wanted: usize, origins: usize, steps: usize, period: usize,
  calm: usize, loud: usize, noise: usize, levels: usize, trust: usize,
): void {
  clear(features, CARRIED * room);
  for (let index: usize = 0; index < count; index++) {
    const target = load<usize>(wanted + index * 4), origin = load<usize>(origins + index * 4), own = features + index * 8;
    let seen = origin;
    while (isNaN(get(loud, seen)) && seen > 0 && origin - seen < STALE) seen--;
    const size = get(loud, seen), ratio = get(levels, target) / get(levels, seen);
    const growth = (min(ratio, size < 0 ? DROP_GROWTH : SURGE_GROWTH) * get(noise, seen)) / get(noise, target);
    store<f64>(own + PROPORTION * room, within(growth * get(calm, seen), -FURTHEST, FURTHEST));
    store<f64>(own + TURN * room, within((get(levels, origin) - get(levels, target)) / get(noise, target), -FURTHEST, FURTHEST));
    // These two take out some of the routine's own noise.
    const bend = (get(levels, target - 1) + get(levels, min(target + 1, steps - 1))) / 2 - get(levels, target);
    store<f64>(own + BEND * room, within(bend / get(noise, target), -FURTHEST, FURTHEST));
    if (period <= target && target - period <= origin)
      store<f64>(own + YESTERDAY * room, within(get(calm, target - period), -FURTHEST, FURTHEST));

    const anomaly = within(growth * (size - get(calm, seen)), -Infinity, Infinity), way = copysign(1.0, size);
    store<f64>(own + CARRIED * room, within(load<f64>(own + CARRIED * room), min(0, 2 * anomaly) - FURTHEST, max(0, 2 * anomaly) + FURTHEST));
    if (anomaly == 0) continue;
    let age: usize = 1;
    while (age < min(OLDEST, seen) && way * (get(loud, seen - age) - get(calm, seen - age)) > 0) age++;
    const departure = abs(size) * get(noise, seen), share = departure / (get(levels, seen) + (size > 0 ? departure : 0));
    const kind = age > 1 && abs(size) >= GRAVE_SIZE && share >= GRAVE_SHARE ? GRAVE : (age > 1 ? LASTING : NEW) + <usize>(size < 0);
    // It ends within a step, half way on average.
    store<f64>(own + kind * room, anomaly * Math.exp((0.5 - <f64>(target - seen)) / (LIFE + LIFE_PER_STEP * <f64>age)));
    set(trust, index, get(trust, index) / sqrt(1 + (anomaly / LARGE) ** 2));
  }
}
