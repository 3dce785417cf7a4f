// What stands in for the Hankel stage in a watch, which has no later steps to filter with.
import { type Departures, within } from "../scores/departures";
import { takesAsCounts } from "../series/counts";
import { clamp, orZero } from "../series/quantile";
import type { Series } from "../series/series";
import type { Plan } from "./plan";

/** A surge keeps at least this share of its size. */
const LEAST_KEPT = 0.7;

/** The noise of a flow is less where it has fallen, and more where it has risen. The result allows for that at some steps, in place. */
export function rootOf(
  departures: Departures,
  { scale, routine, leastUnits }: Plan,
  data: Series,
): (from: number, to: number) => void {
  const { sensors, steps, values } = departures;
  const isWanted = !scale.isRooted && takesAsCounts(scale.data);
  return (from, to) => {
    for (let sensor = 0; sensor < sensors && isWanted; sensor++) {
      const small = leastUnits[sensor] / 2;
      for (let cell = sensor * steps + from, end = sensor * steps + to; cell < end; cell++)
        values[cell] *=
          Math.max(
            LEAST_KEPT,
            2 / (1 + Math.sqrt((Math.abs(data.values[cell]) + small) / (routine.values[cell] + small))),
          ) || 1;
    }
  };
}

/**
 * Learns from the first `fitted` steps how far each sensor follows the others' mean departure. The result takes that off
 * at some steps, in place.
 */
export function commonOf(
  { sensors, steps, values }: Series,
  fitted: number,
  { parameters }: Plan,
): (from: number, to: number) => void {
  const { "noise.calm": calm, "noise.margin": margin, "network.sensors": least } = parameters;
  if (sensors < least) return () => {};
  const totals = new Float64Array(steps);
  const sumUp = (from: number, to: number): void => {
    totals.fill(0, from, to);
    for (let first = 0; first < values.length; first += steps)
      for (let step = from; step < to; step++) totals[step] += clamp(orZero(values[first + step]), calm);
  };
  sumUp(0, fitted);
  const slopes = new Float64Array(sensors).map((_, sensor) => {
    let [product, square] = [0, sensors];
    for (let step = 0, cell = sensor * steps; step < fitted; step++, cell++) {
      if (Number.isNaN(values[cell])) continue;
      const own = clamp(values[cell], calm);
      product += own * (totals[step] - own);
      square += (totals[step] - own) ** 2;
    }
    return product / square;
  });
  return (from, to) => {
    sumUp(from, to);
    for (let sensor = 0; sensor < sensors; sensor++) {
      for (let step = from, cell = sensor * steps + from; step < to; step++, cell++)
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
 * The result takes off each sensor's recent level and divides by its recent unrest, at some steps and in place. It must be
 * given the steps in order. Both stand still from a departure beyond `watch.steady` until the sign turns, so an event does not fade.
 */
export function recentOf(
  { sensors, steps, values }: Series,
  { parameters, calendar }: Plan,
): (from: number, to: number) => void {
  const { "noise.calm": calm, "noise.margin": margin, "watch.steady": steady } = parameters;
  const rate = 1 / Math.max(LEAST_STEPS, calendar.period / 3);
  const [levels, squares] = [new Float64Array(sensors), new Float64Array(sensors).fill(1)];
  const ways = new Int8Array(sensors);
  return (from, to) => {
    for (let sensor = 0; sensor < sensors; sensor++) {
      for (let cell = sensor * steps + from, end = sensor * steps + to; cell < end; cell++) {
        const departure = values[cell];
        const rest = departure - within(levels[sensor], departure, margin);
        values[cell] = rest / Math.sqrt(1 + UNREST_SHARE * Math.max(0, squares[sensor] - 1));
        if (Math.abs(values[cell]) >= steady) ways[sensor] = Math.sign(departure);
        else if (rest * ways[sensor] < 0) ways[sensor] = 0;
        if (ways[sensor] !== 0 || Number.isNaN(rest)) continue;
        levels[sensor] += rate * (clamp(departure, calm) - levels[sensor]);
        squares[sensor] += (rate / 3) * (clamp(rest, calm) ** 2 - squares[sensor]);
      }
    }
  };
}
