// What stands in for the Hankel stage in a watch, which has no later steps to filter with.
import { type Departures, within } from "../scores/departures";
import { takesAsCounts } from "../series/counts";
import { clamp, orZero } from "../series/quantile";
import type { Series } from "../series/series";
import type { Plan } from "./plan";

/** Changes the first `end` steps in place. It is given the steps before a plan, and then each new one. */
export type Stage = (departures: Series, end: number) => void;

/** A surge keeps at least this share of its size. */
const LEAST_KEPT = 0.7;

/** The noise of a flow is less where it has fallen, and more where it has risen. The result allows for that, in place. */
export function rootOf({
  scale,
  leastUnits,
}: Plan): (departures: Departures, data: Series, end: number) => void {
  if (scale.isRooted || !takesAsCounts(scale.data)) return () => {};
  return ({ sensors, steps, values, baseline: { values: usual } }, { values: data }, end) => {
    for (let sensor = 0; sensor < sensors; sensor++) {
      const small = leastUnits[sensor] / 2;
      for (let cell = sensor * steps; cell < sensor * steps + end; cell++) {
        const kept = 2 / (1 + Math.sqrt((Math.abs(data[cell]) + small) / (usual[cell] + small)));
        if (kept === kept) values[cell] *= Math.max(kept, LEAST_KEPT);
      }
    }
  };
}

/** By step: the sum of the sensors' clipped departures. */
function totalsOf({ steps, values }: Series, end: number, calm: number): Float64Array {
  const totals = new Float64Array(end);
  for (let first = 0; first < values.length; first += steps)
    for (let step = 0; step < end; step++) totals[step] += clamp(orZero(values[first + step]), calm);
  return totals;
}

function slopesOf(departures: Series, fitted: number, calm: number): Float64Array {
  const { sensors, steps, values } = departures;
  const totals = totalsOf(departures, fitted, calm);
  return new Float64Array(sensors).map((_, sensor) => {
    let product = 0;
    let square = 0;
    for (let step = 0, cell = sensor * steps; step < fitted; step++, cell++) {
      if (Number.isNaN(values[cell])) continue;
      const own = clamp(values[cell], calm);
      const others = totals[step] - own;
      product += own * others;
      square += others * others;
    }
    return product / (sensors + square);
  });
}

/** Learns from the first `fitted` steps how far each sensor follows the others' mean departure. The result takes that off. */
export function commonOf(history: Series, fitted: number, { parameters }: Plan): Stage {
  if (history.sensors < parameters["network.sensors"]) return () => {};
  const slopes = slopesOf(history, fitted, parameters["noise.calm"]);
  return (departures, end) => {
    const { "noise.calm": calm, "noise.margin": margin } = parameters;
    const { sensors, steps, values } = departures;
    const totals = totalsOf(departures, end, calm);
    for (let sensor = 0; sensor < sensors; sensor++) {
      for (let step = 0, cell = sensor * steps; step < end; step++, cell++)
        values[cell] -= within(
          slopes[sensor] * (totals[step] - clamp(values[cell], calm)),
          values[cell],
          margin,
        );
    }
  };
}

/** The fewest steps over which a sensor's recent level is followed. Its recent unrest is followed three times as long. */
const LEAST_STEPS = 20;

/** The share of the variance that follows the recent unrest. */
const UNREST_SHARE = 0.7;

/**
 * The result takes off each sensor's recent level and divides by its recent unrest. Both stand still from a departure
 * beyond `watch.steady` until the sign turns, so an event does not fade.
 */
export function recentOf({ parameters, calendar, leastUnits: { length } }: Plan): Stage {
  const [levels, squares, ways] = [
    new Float64Array(length),
    new Float64Array(length).fill(1),
    new Int8Array(length),
  ];
  return ({ sensors, steps, values }, end) => {
    const { "noise.calm": calm, "noise.margin": margin, "watch.steady": steady } = parameters;
    const rate = 1 / Math.max(LEAST_STEPS, calendar.period / 3);
    for (let sensor = 0; sensor < sensors; sensor++) {
      let level = levels[sensor];
      let square = squares[sensor];
      let way = ways[sensor];
      for (let cell = sensor * steps; cell < sensor * steps + end; cell++) {
        const departure = values[cell];
        const rest = departure - within(level, departure, margin);
        values[cell] = rest / Math.sqrt(1 + (UNREST_SHARE * (square - 1 + Math.abs(square - 1))) / 2);
        if (Math.abs(values[cell]) >= steady) way = Math.sign(departure);
        else if (rest * way < 0) way = 0;
        if (way !== 0 || Number.isNaN(rest)) continue;
        const calmRest = clamp(rest, calm);
        level += rate * (clamp(departure, calm) - level);
        square += (rate / 3) * (calmRest * calmRest - square);
      }
      levels[sensor] = level;
      squares[sensor] = square;
      ways[sensor] = way;
    }
  };
}
