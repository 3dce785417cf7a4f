// The routine as docs/method.md states it, with every sum written out: the plain twin of kernels/assembly/method/routine.ts.
import { spread } from "../../src/series/noise";
import { quantile } from "../../src/series/quantile";
import { difference } from "../../src/series/series";
import { straightLine } from "../../src/series/straight-line";
import { sum } from "../support/seeds";
import { range } from "../support/weeks";

/** The shares of 0 or more with which the offers best give the target, by 60 sweeps of coordinate descent. */
export function regress(offers, target, weights, ridge) {
  const dot = (first, second) => sum(weights.map((weight, cell) => weight * first[cell] * second[cell]));
  const moments = offers.map((offer) => [...offers, target].map((other) => dot(offer, other)));
  const shares = offers.map(() => 0);
  for (let sweep = 0; sweep < 60; sweep++) {
    moments.forEach((row, own) => {
      const slope = row.at(-1) - ridge * shares[own] - sum(shares.map((share, other) => share * row[other]));
      shares[own] = Math.max(0, shares[own] + slope / (row[own] + ridge));
    });
  }
  return shares;
}

/** `folded` is days x slots, with NaN in its gaps. */
export function plainRoutine(folded, { placeOf, kindOf }, leastNoise, parameters) {
  const [days, slots] = [range(placeOf.length), folded.length / placeOf.length];
  const byCell = (valueAt) => folded.map((_, cell) => valueAt(Math.floor(cell / slots), cell % slots, cell));
  const gap = Math.min(parameters["routine.gap"], Math.floor(days.length / 6));
  const [fine, coarse] = ["fine", "coarse"].map((name) =>
    Math.floor((parameters[`routine.${name}`] * slots) / 2),
  );
  const near = (slot, reach) =>
    range(2 * reach + 1, slot - reach).map((at) => Math.max(0, Math.min(slots - 1, at)));

  const medianAt = (day, slot, groupOf, least) => {
    const values = days
      .filter((other) => groupOf[other] === groupOf[day])
      .map((other) => folded[other * slots + slot]);
    return values.filter(Number.isFinite).length < least ? NaN : quantile(Float64Array.from(values), 0.5);
  };
  let usual = straightLine(
    byCell((day, slot) => {
      const medians = [
        medianAt(day, slot, placeOf, 4),
        medianAt(day, slot, kindOf, 1),
        medianAt(day, slot, [], 1),
      ];
      return medians.find(Number.isFinite) ?? NaN;
    }),
  );

  for (let round = 0; round < parameters["routine.rounds"] && leastNoise < Infinity; round++) {
    const departures = difference(folded, usual);
    const calm = parameters["noise.calm"] * Math.max(spread(departures), leastNoise);
    const weights = departures.map((departure) => (1 + (departure / calm) ** 2) ** -2 || 0);
    const meanOf = (values, groupOf, { fallback = undefined, apart = gap, memory = Infinity, reach = 0 }) =>
      byCell((day, slot, cell) => {
        let [total, weight] = [
          parameters["routine.prior"] * (fallback?.[cell] ?? 0),
          parameters["routine.prior"],
        ];
        for (const other of days) {
          if (groupOf[day] < 0 || groupOf[other] !== groupOf[day] || Math.abs(other - day) <= apart) continue;
          for (const at of near(slot, reach).map((slot) => other * slots + slot)) {
            const share = (weights[at] * Math.exp(-Math.abs(other - day) / memory)) / (2 * reach + 1);
            [total, weight] = [total + (share * values[at] || 0), weight + share];
          }
        }
        return total / weight;
      });

    const alike = meanOf(folded, kindOf, { fallback: usual });
    const base = meanOf(folded, placeOf, { fallback: alike });
    const rest = difference(folded, meanOf(folded, placeOf, { fallback: usual, apart: -1 }));
    const weighted = (valueAt) => sum(weights.map((weight, cell) => weight * valueAt(cell) || 0));
    const centre = weighted((cell) => cell) / (sum(weights) || 1);
    const slope =
      weighted((cell) => rest[cell] * (cell - centre)) /
      (weighted((cell) => (cell - centre) ** 2) + slots ** 2);
    const [start, end] = [weights.findIndex(Boolean), weights.findLastIndex(Boolean)];
    const trend = byCell((_, __, cell) => slope * (Math.max(start, Math.min(cell, end)) - centre));
    const offers = [difference(alike, base), trend];
    const smoothed = byCell(
      (day, slot) => sum(near(slot, fine).map((at) => base[day * slots + at])) / (2 * fine + 1),
    );
    if (fine > 0) offers.push(difference(smoothed, base));
    for (const memory of [parameters["routine.shortMemory"], parameters["routine.longMemory"]]) {
      if (coarse > fine) offers.push(meanOf(rest, kindOf, { memory, reach: coarse }));
      offers.push(meanOf(rest, kindOf, { memory, reach: fine }));
      offers.push(meanOf(rest, placeOf, { memory: 2 * memory, reach: fine }));
    }
    const target = difference(folded, base).map((value) => value || 0);
    const shares = regress(offers, target, weights, parameters["routine.ridge"] * calm ** 2);
    usual = base.map((value, cell) => value + sum(shares.map((share, offer) => share * offers[offer][cell])));
  }
  return usual;
}
