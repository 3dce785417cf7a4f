// What a sensor does on other days like this one: several weighted means, mixed by non-negative least squares.
import { spread } from "../series/noise";
import { orZero } from "../series/quantile";
import { Regression } from "../series/regression";
import { Scratch } from "../series/scratch";
import { difference } from "../series/series";
import { straightLine } from "../series/straight-line";
import { groupMedians, meanNearSlots, sumOtherDays } from "./other-days";
import type { Week } from "./week";

/** scores/parameters.ts describes these. */
export type RoutineParameters = Record<
  `routine.${"gap" | "shortMemory" | "longMemory" | "fine" | "coarse" | "rounds" | "prior"}` | "noise.calm",
  number
>;

/** A median needs this many days to outvote an odd one. */
const LEAST_VOTES = 4;

/** A day keeps at most this share of all days from speaking for it on either side. */
const MOST_GAP = 1 / 6;

/** Without it, a correction that is next to 0 at every reading could take any weight, and ruin the gaps. */
const RIDGE = 0.01;

/** The start: each slot's median on the same weekday, or else on days of the same kind, or else on all days. */
function medianDay(folded: Float64Array, { placeOf, kindOf }: Week): Float64Array {
  const medians = groupMedians(folded, placeOf, LEAST_VOTES);
  for (const groupOf of [kindOf, kindOf.map(() => 0)]) {
    if (!medians.includes(NaN)) return medians;
    const wider = groupMedians(folded, groupOf, 1);
    for (let cell = 0; cell < medians.length; cell++)
      if (Number.isNaN(medians[cell])) medians[cell] = wider[cell];
  }
  return straightLine(medians);
}

/** The least-squares line through the days, about its mean. */
function trendOf(
  weighted: Float64Array,
  weights: Float64Array,
  slots: number,
  trend: Float64Array,
): Float64Array {
  let total = 1e-300, first = 0, second = 0, level = 0, product = 0; // prettier-ignore
  for (let cell = 0; cell < weights.length; cell++) {
    total += weights[cell];
    first += weights[cell] * cell;
    second += weights[cell] * cell * cell;
    level += weighted[cell];
    product += weighted[cell] * cell;
  }
  const centre = first / total;
  const slope = (product - centre * level) / (second - centre * first + slots * slots);
  for (let cell = 0; cell < trend.length; cell++) trend[cell] = slope * (cell - centre);
  return trend;
}

/** 0 where the weight is, and so in gaps. */
function product(weights: Float64Array, values: Float64Array, products: Float64Array): Float64Array {
  for (let cell = 0; cell < products.length; cell++)
    products[cell] = weights[cell] > 0 ? weights[cell] * values[cell] : 0;
  return products;
}

/** The weighted mean, as if `fallback`, or 0, were among the values with the weight `prior`. It overwrites the totals. */
function meanOf(
  totals: Float64Array,
  weights: Float64Array,
  prior: number,
  fallback?: Float64Array,
): Float64Array {
  for (let cell = 0; cell < totals.length; cell++)
    totals[cell] = (totals[cell] + (fallback ? prior * fallback[cell] : 0)) / (weights[cell] + prior);
  return totals;
}

/** The mean of the same weekday, and the corrections to it that the regression weighs. */
function offersFor(
  folded: Float64Array,
  weights: Float64Array,
  usual: Float64Array,
  { placeOf, kindOf }: Week,
  parameters: RoutineParameters,
  row: () => Float64Array,
): { base: Float64Array; offers: Float64Array[] } {
  const slots = folded.length / placeOf.length;
  const gap = Math.min(parameters["routine.gap"], Math.floor(MOST_GAP * placeOf.length));
  const prior = parameters["routine.prior"];
  const [fine, coarse] = [parameters["routine.fine"], parameters["routine.coarse"]].map((share) =>
    Math.floor((share * slots) / 2),
  );
  const sums = (weighted: Float64Array, groupOf: number[], memory: number): Float64Array[] =>
    [weighted, weights].map((each) => sumOtherDays(each, groupOf, gap, memory, row()));
  const nearby = (both: Float64Array[], reach: number): Float64Array => {
    const [totals, counts] = both.map((each) =>
      reach > 0 ? meanNearSlots(each, slots, reach, row()) : each,
    );
    return meanOf(totals, counts, prior);
  };

  const weighted = product(weights, folded, row());
  const [ofKind, ofPlace] = [kindOf, placeOf].map((groupOf) => sums(weighted, groupOf, Infinity));
  const alike = meanOf(ofKind[0], ofKind[1], prior, usual);
  const base = meanOf(ofPlace[0], ofPlace[1], prior, alike);
  // Against a mean over all days: against `base`, the other days would hold a trace of this one.
  const [totals, counts] = [weighted, weights].map((each) =>
    sumOtherDays(each, placeOf, -1, Infinity, row()),
  );
  const rest = product(weights, difference(folded, meanOf(totals, counts, prior, usual), 1, totals), totals);
  const offers = [difference(alike, base, 1, alike), trendOf(rest, weights, slots, counts)];
  if (fine > 0) offers.push(difference(meanNearSlots(base, slots, fine, weighted), base, 1, weighted));
  for (const memory of [parameters["routine.shortMemory"], parameters["routine.longMemory"]]) {
    const recent = sums(rest, kindOf, memory);
    if (coarse > fine) offers.push(nearby(recent, coarse));
    offers.push(nearby(recent, fine), nearby(sums(rest, placeOf, 2 * memory), fine));
  }
  return { base, offers };
}

/**
 * The routine of one sensor, folded to days x slots with NaN in its gaps. It has a value in every cell.
 * Each round takes weight from the cells that departed in the last.
 */
export function fitRoutine(
  folded: Float64Array,
  week: Week,
  leastNoise: number,
  parameters: RoutineParameters,
  scratch = new Scratch(folded.length),
): Float64Array {
  const usual = medianDay(folded, week);
  const row = (): Float64Array => scratch.takeUsed();
  for (let round = 0; round < parameters["routine.rounds"] && leastNoise < Infinity; round++) {
    scratch.release();
    const [departures, weights] = [difference(folded, usual, 1, row()), row()];
    const calm = parameters["noise.calm"] * Math.max(spread(departures), leastNoise);
    for (let cell = 0; cell < weights.length; cell++) {
      const excess = 1 + (departures[cell] / calm) * (departures[cell] / calm);
      weights[cell] = Number.isNaN(excess) ? 0 : 1 / (excess * excess);
    }
    const { base, offers } = offersFor(folded, weights, usual, week, parameters, row);
    const regression = new Regression(offers.length);
    for (let cell = 0; cell < base.length; cell++) departures[cell] = orZero(folded[cell] - base[cell]);
    regression.addColumns([...offers, departures], weights, row());
    regression.solve(RIDGE * calm * calm).weights.forEach((share, index) => {
      const offer = offers[index];
      for (let cell = 0; share > 0 && cell < base.length; cell++) base[cell] += share * offer[cell];
    });
    usual.set(base);
  }
  return usual;
}
