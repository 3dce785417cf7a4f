// The routine as docs/method.md states it, with every sum written out: the plain twin of kernels/assembly/method/routine.ts.
import { spread } from "../../src/series/noise";
import { quantile } from "../../src/series/quantile";
import { difference } from "../../src/series/series";
import { straightLine } from "../../src/series/straight-line";
import { sum } from "../support/seeds";
import { range } from "../support/weeks";

/** The shares of 0 or more with which the regressors best give the target, by 60 sweeps of coordinate descent. */
export function regress(regressors, target, weights, ridge) {
  const dot = (first, second) => sum(weights.map((weight, cell) => weight * first[cell] * second[cell]));
  const moments = regressors.map((regressor) =>
    [...regressors, target].map((other) => dot(regressor, other)),
  );
  const shares = regressors.map(() => 0);
  for (let sweep = 0; sweep < 60; sweep++) {
    moments.forEach((row, own) => {
      const slope = row.at(-1) - ridge * shares[own] - sum(shares.map((share, other) => share * row[other]));
      shares[own] = Math.max(0, shares[own] + slope / (row[own] + ridge));
    });
  }
  return shares;
}

/** `folded` is days x slots, with NaN in its gaps. With a `today`, it is a watch's. */
export function plainRoutine(folded, { placeOf, kindOf }, leastNoise, parameters, today?) {
  const [seeing, last] = today ? [parameters["watch.firstDays"], today] : [Infinity, Infinity];
  const [days, slots] = [range(placeOf.length), folded.length / placeOf.length];
  const byCell = (valueAt) => folded.map((_, cell) => valueAt(Math.floor(cell / slots), cell % slots, cell));
  const gap = Math.min(parameters["routine.gap"], Math.floor(days.length / 6));
  const [fine, coarse] = ["fine", "coarse"].map((name) =>
    Math.floor((parameters[`routine.${name}`] * slots) / 2),
  );
  const near = (slot, reach) =>
    range(2 * reach + 1, slot - reach).map((at) => Math.max(0, Math.min(slots - 1, at)));

  // Nothing fades on the days after the last.
  const fadedOn = (from, to, apart) => apart + 1 + Math.max(0, Math.min(to, last) - from - apart - 1);
  const fadedBack = (to, from) => Math.max(gap + 1, 1) + Math.max(0, Math.min(from - gap - 1, last + 1) - to);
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
    const reachAt = (slot) => {
      const own = Float64Array.from(days, (day) => departures[day * slots + slot]);
      return today ? Math.max(calm, parameters["noise.calm"] * spread(own)) : calm;
    };
    const weightsOf = (sizes) =>
      byCell((_, slot, cell) => (1 + (sizes[cell] / reachAt(slot)) ** 2) ** -2 || 0);
    const repeats = byCell((day, slot, cell) => {
      const earlier = days.filter((other) => other < day && kindOf[other] === kindOf[day]).slice(-2);
      const apart = Math.max(
        ...earlier.map((other) => Math.abs(folded[cell] - folded[other * slots + slot])),
      );
      return today && earlier.length === 2 && apart < Math.abs(departures[cell]) ? apart : departures[cell];
    });
    const weights = weightsOf(repeats);
    const meanOf = (values, groupOf, { fallback = undefined, apart = gap, memory = Infinity, reach = 0 }) =>
      byCell((day, slot, cell) => {
        let [total, weight] = [
          parameters["routine.prior"] * (fallback?.[cell] ?? 0),
          parameters["routine.prior"],
        ];
        for (const other of days) {
          if (groupOf[day] < 0 || groupOf[other] !== groupOf[day] || Math.abs(other - day) <= apart) continue;
          if (other > day && day >= seeing) continue;
          const distance = other > day ? fadedBack(day, other) : fadedOn(other, day, apart);
          for (const at of near(slot, reach).map((slot) => other * slots + slot)) {
            const share = (weights[at] * Math.exp(-distance / memory)) / (2 * reach + 1);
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
    const regressors = [difference(alike, base), trend];
    const smoothed = (row) =>
      byCell((day, slot) => sum(near(slot, fine).map((at) => row[day * slots + at])) / (2 * fine + 1));
    const overall = meanOf(
      folded,
      days.map(() => 0),
      { fallback: usual },
    );
    if (fine > 0) regressors.push(difference(overall, smoothed(overall)), difference(smoothed(base), base));
    for (const memory of [parameters["routine.shortMemory"], parameters["routine.longMemory"]]) {
      if (coarse > fine) regressors.push(meanOf(rest, kindOf, { memory, reach: coarse }));
      regressors.push(meanOf(rest, kindOf, { memory, reach: fine }));
      regressors.push(meanOf(rest, placeOf, { memory: 2 * memory, reach: fine }));
    }
    const target = difference(folded, base).map((value) => value || 0);
    const shares = regress(
      regressors,
      target,
      weightsOf(departures),
      parameters["routine.ridge"] * calm ** 2,
    );
    usual = base.map(
      (value, cell) => value + sum(shares.map((share, regressor) => share * regressors[regressor][cell])),
    );
  }
  return usual;
}
