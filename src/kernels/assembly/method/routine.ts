// What a sensor does on other days like this one: several weighted means, mixed by non-negative least squares.
// docs/method.md has the equations, and test/twins/routine.ts the plain twin.
import { addVectors, dot } from "../rows";
import { add, addProduct, clear, copy, get, mul, set, sub } from "../simd";
import { fillWithMedians, meanNearSlots, sumOtherDays } from "./days";
import { sumProducts } from "./moments";
import { take, takeFrom } from "./scratch";
import { orZero, solveNonNegative, spread, straightLine } from "./statistics";
import { average, pairAt, weigh } from "./weighted";

/** A median needs this many days to outvote an odd one. */
const LEAST_VOTES: usize = 4;

const MOST_REGRESSORS: usize = 10;

/** So many cells of every regressor stay in the nearest cache. */
const STRETCH: usize = 256;

/** In the order in which ../../../routine/routine.ts gives them. The gap is in days, and the reaches in slots. */
@unmanaged
class Settings {
  rounds: f64;
  calm: f64;
  gap: f64;
  prior: f64;
  /** Without it, a correction that is next to 0 at every reading could take any weight, and ruin the gaps. */
  ridge: f64;
  fine: f64;
  coarse: f64;
  shortFade: f64;
  longFade: f64;
  /** The first days, which may see later ones, and the day after the last reading. Both are Infinity with hindsight. */
  seeing: f64;
  last: f64;
}

// The task at hand.
let days: usize, slots: usize, cells: usize, placeOf: usize, kindOf: usize;
let settings = changetype<Settings>(0);

function subtract(result: usize, first: usize, second: usize): void {
  for (let at: usize = 0, end = cells * 8; at < end; at += 16)
    v128.store(result + at, sub(v128.load(first + at), v128.load(second + at)));
}

function sumDays(sums: usize, pairs: usize, groupOf: usize, gap: i32, fade: f64): void {
  sumOtherDays(sums, pairs, days, slots, groupOf, gap, fade, settings.seeing, settings.last);
}

/** With no later days to bear a change out, a value departs no more than it does from the last two days of its kind. */
function trustRepeats(departures: usize, folded: usize): void {
  for (let day = 2; day < <i32>days; day++) {
    let last = day - 1;
    while (last > 0 && get(kindOf, last) != get(kindOf, day)) last--;
    let before = last - 1;
    while (before >= 0 && get(kindOf, before) != get(kindOf, day)) before--;
    for (let slot: usize = 0, cell = <usize>day * slots; slot < slots && before >= 0; slot++, cell++) {
      const value = get(folded, cell);
      const apart = max(
        abs(value - get(folded, <usize>last * slots + slot)),
        abs(value - get(folded, <usize>before * slots + slot)),
      );
      if (apart < abs(get(departures, cell))) set(departures, cell, apart);
    }
  }
}

/**
 * Divides both rows at each slot by how many times `unit` the spread of the first is, so that busy hours keep their weight.
 * That foretells them better. In hindsight it would let in an event that often comes at one hour.
 */
function evenSlots(departures: usize, others: usize, unit: f64): void {
  const own = take(days);
  for (let slot: usize = 0; slot < slots; slot++) {
    for (let day: usize = 0; day < days; day++) set(own, day, get(departures, day * slots + slot));
    const share = unit / max(unit, spread(own, days));
    for (let cell = slot; cell < cells; cell += slots) {
      set(departures, cell, share * get(departures, cell));
      set(others, cell, share * get(others, cell));
    }
  }
  takeFrom(own);
}

/** The start: each slot's median on the same weekday, or else on days of the same kind, or else on all days. */
function medianDay(usual: usize, folded: usize): void {
  for (let cell: usize = 0; cell < cells; cell++) set(usual, cell, NaN);
  fillWithMedians(usual, folded, days, slots, placeOf, LEAST_VOTES);
  if (isNaN(dot(usual, usual, cells))) fillWithMedians(usual, folded, days, slots, kindOf, 1);
  if (isNaN(dot(usual, usual, cells))) fillWithMedians(usual, folded, days, slots, 0, 1);
  straightLine(usual, cells);
}

/** Geman and McClure's weights, which are 0 in gaps. */
function weightsOf(weights: usize, departures: usize, calm: f64): void {
  const one = f64x2.splat(1);
  for (let at: usize = 0, end = cells * 8; at < end; at += 16) {
    const size = f64x2.div(v128.load(departures + at), f64x2.splat(calm));
    const excess = addProduct(one, size, size);
    v128.store(weights + at, orZero(f64x2.div(one, mul(excess, excess))));
  }
}

/** The least-squares line through the days, about its mean. It stays level before the first reading and after the last. */
function trendOf(trend: usize, pairs: usize): void {
  let plain = f64x2(0, 1e-300), first = f64x2.splat(0), second = first; // prettier-ignore
  for (let cell: usize = 0, place = 0.0; cell < cells; cell++, place++) {
    const moment = mul(pairAt(pairs, cell), f64x2.splat(place));
    plain = add(plain, pairAt(pairs, cell));
    first = add(first, moment);
    second = add(second, mul(moment, f64x2.splat(place)));
  }
  const centre = f64x2.extract_lane(first, 1) / f64x2.extract_lane(plain, 1);
  const variance = f64x2.extract_lane(second, 1) - centre * f64x2.extract_lane(first, 1);
  const covariance = f64x2.extract_lane(first, 0) - centre * f64x2.extract_lane(plain, 0);
  const slope = covariance / (variance + <f64>slots * <f64>slots);
  let start: usize = 0, end = cells - 1; // prettier-ignore
  while (start < end && get(pairs, 2 * start + 1) == 0) start++;
  while (start < end && get(pairs, 2 * end + 1) == 0) end--;
  for (let cell: usize = 0; cell < cells; cell++)
    set(trend, cell, slope * (<f64>max(start, min(cell, end)) - centre));
}

function averageNearby(means: usize, sums: usize, reach: f64, prior: f64, spare: usize): void {
  if (reach > 0) meanNearSlots(spare, sums, days, <i32>slots, <i32>reach);
  average(means, reach > 0 ? spare : sums, cells, prior, 0);
}

/** `base` becomes the mean of the same weekday, and `regressors` the corrections to it, `room` apart. Returns their count. */
// prettier-ignore
function buildRegressors(base: usize, regressors: usize, room: usize, folded: usize, weights: usize, usual: usize): usize {
  const prior = settings.prior, gap = <i32>settings.gap, fine = settings.fine, coarse = settings.coarse;
  const pairs = take(2 * cells + 2), sums = take(2 * cells + 2), spare = take(2 * cells + 2);
  const alike = regressors, trend = regressors + room;
  let next = trend + room;

  weigh(pairs, folded, weights, cells);
  sumDays(sums, pairs, kindOf, gap, 1);
  average(alike, sums, cells, prior, usual);
  sumDays(sums, pairs, placeOf, gap, 1);
  average(base, sums, cells, prior, alike);
  subtract(alike, alike, base);

  if (fine > 0) {
    // A timetable is much the same on all days, and they show it with less noise than one weekday does.
    sumDays(sums, pairs, 0, gap, 1);
    average(next, sums, cells, prior, usual);
    weigh(sums, next, 0, cells);
    averageNearby(next + room, sums, fine, 0, spare);
    subtract(next, next, next + room);
    next += room;
  }

  // The rest is against a mean over all days: against `base`, the other days would hold a trace of this one.
  sumDays(sums, pairs, placeOf, -1, 1);
  average(next, sums, cells, prior, usual);
  subtract(next, folded, next);
  weigh(pairs, next, weights, cells);
  trendOf(trend, pairs);

  if (fine > 0) {
    weigh(sums, base, 0, cells);
    averageNearby(next, sums, fine, 0, spare);
    subtract(next, next, base);
    next += room;
  }
  for (let memory = 0; memory < 2; memory++) {
    const fade = memory ? settings.longFade : settings.shortFade;
    sumDays(sums, pairs, kindOf, gap, fade);
    if (coarse > fine) {
      averageNearby(next, sums, coarse, prior, spare);
      next += room;
    }
    averageNearby(next, sums, fine, prior, spare);
    // A weekday comes seldom, so it is remembered twice as long.
    sumDays(sums, pairs, placeOf, gap, sqrt(fade));
    averageNearby(next + room, sums, fine, prior, spare);
    next += 2 * room;
  }
  takeFrom(pairs);
  return (next - regressors) / room;
}

/** The shares of 0 or more with which the regressors best give the row that follows them. */
// prettier-ignore
function regress(shares: usize, regressors: usize, room: usize, count: usize, weights: usize, ridge: f64): void {
  // `sumProducts` takes the columns in threes, and changes them.
  const width = count + 1, padded = ((width + 2) / 3) * 3;
  const moments = take(width * width), sums = take(padded * padded), roots = take(STRETCH), columns = take(padded * STRETCH);
  takeFrom(moments);
  clear(moments, sums - moments);
  for (let first: usize = 0; first < cells; first += STRETCH) {
    const length = min(STRETCH, cells - first), bytes = ((length + 1) & ~1) * 8;
    for (let at: usize = 0; at < bytes; at += 16) v128.store(roots + at, f64x2.sqrt(v128.load(weights + first * 8 + at)));
    if (length & 1) set(roots, length, 0);
    for (let column: usize = 0; column < width; column++) copy(columns + column * bytes, regressors + column * room + first * 8, bytes);
    clear(columns + width * bytes, (padded - width) * bytes);
    sumProducts(sums, columns, padded, bytes, roots);
    for (let row: usize = 0, at: usize = 0; row < width; row++) {
      for (let column: usize = 0; column <= row; column++, at++) {
        const moment = get(moments, row * width + column) + get(sums, at);
        set(moments, row * width + column, moment);
        set(moments, column * width + row, moment);
      }
    }
  }
  solveNonNegative(shares, moments, count, ridge);
}

/**
 * One sensor, folded to days x slots with NaN in its gaps. `usual` gets a value in every cell.
 * Each round takes weight from the cells that departed in the last.
 */
// prettier-ignore
export function fitRoutine(
  task: usize, scratch: usize, stride: usize, folded: usize, leastNoise: usize, usual: usize,
  dayCount: usize, slotCount: usize, places: usize, kinds: usize, given: Settings,
): void {
  folded += task * stride; usual += task * stride;
  days = dayCount; slots = slotCount; cells = days * slots; placeOf = places; kindOf = kinds; settings = given;
  takeFrom(scratch);
  const least = load<f64>(leastNoise + task * stride), shares = take(MOST_REGRESSORS);
  const weights = take(cells), base = take(cells), room = base - weights, regressors = take(((MOST_REGRESSORS + 1) * room) / 8);
  const isWatch = settings.seeing < Infinity, trusted = isWatch ? take(cells) : weights;

  medianDay(usual, folded);
  for (let round = 0.0; round < settings.rounds && least < Infinity; round++) {
    subtract(weights, folded, usual);
    const calm = settings.calm * max(spread(weights, cells), least);
    if (isWatch) {
      copy(trusted, weights, room);
      trustRepeats(trusted, folded);
      evenSlots(weights, trusted, calm / settings.calm);
      weightsOf(trusted, trusted, calm);
    }
    weightsOf(weights, weights, calm);
    // A repeat counts in the means but not in their shares, which would grow to reach it from the days that were not yet trusted.
    const count = buildRegressors(base, regressors, room, folded, trusted, usual);
    for (let at: usize = 0, target = regressors + count * room; at < room; at += 16)
      v128.store(target + at, orZero(sub(v128.load(folded + at), v128.load(base + at))));
    regress(shares, regressors, room, count, weights, settings.ridge * calm * calm);
    for (let regressor: usize = 0; regressor < count; regressor++)
      if (get(shares, regressor) > 0) addVectors(base, cells, 1, 1, shares + regressor * 8, 0, regressors + regressor * room, 0);
    copy(usual, base, room);
  }
}
