// What a forecast knows of a sensor: its recent departures from the routine, the ordinary and the anomalous apart.
import { clamp } from "../../series/quantile";
import type { Shrinkage } from "../../series/ridge";

/** In standard deviations: a departure is ordinary up to the first, and wholly anomalous from the second. */
const [CALM, WHOLLY] = [2.5, 8];

/** The rates at which recent departures fade. */
const [QUICK, SLOW, SLOWEST] = [0.3, 0.08, 0.015];

/** The rate at which a sensor's unrest is followed, and the share of its departure that a step of a gap keeps. */
const [UNREST_RATE, KEPT_IN_GAP] = [0.1, 0.7];

/** What the sensor's surroundings did at a step: the leading components, all of them, and its neighbours. */
export const AROUND = 3;

/** The places in a trail. Those before RECENT are in units of noise, and are features as they stand. */
const [NOW, BEFORE, QUICKLY, SLOWLY, SLOWEST_AT, SURROUNDINGS] = [0, 1, 2, 3, 4, 5];
const RECENT = SURROUNDINGS + 2 * AROUND;
const [
  EXCESS,
  EARLIER_EXCESS,
  DEPARTURE,
  MEAN_DEPARTURE,
  LEVEL,
  MEAN_LEVEL,
  USUAL,
  UNREST,
  DEVIATION,
  GRAVITY,
  AGE,
  SEEN,
] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11].map((at) => RECENT + at);
export const TRAIL = SEEN + 1;

/** Of one cell, in held units. `noise` is in those too, and `level` is the routine's height above 0. */
export interface Cell {
  usual: number;
  noise: number;
  level: number;
}

/** A reading that may be negative has no level to scale with, so all of its levels are alike, and far above the noise. */
export const NO_LEVEL = 1e9;

export const calmOf = (deviation: number, robust: boolean): number =>
  robust
    ? clamp(deviation, CALM * Math.max(0, Math.min(1, (WHOLLY - Math.abs(deviation)) / (WHOLLY - CALM))))
    : deviation;

export function startTrail(trail: Float64Array): void {
  trail.fill(0);
  trail[UNREST] = 1;
  trail[LEVEL] = trail[USUAL] = NaN;
}

const ramp = (value: number, from: number, to: number): number =>
  Math.max(0, Math.min(1, (value - from) / (to - from)));

/**
 * From 0 to 1: how surely this is a disruption. It must be far beyond the noise, a large share of the flow, and not
 * the first step. A late train is none of that for long, and would otherwise teach that anomalies vanish at once.
 */
function gravityOf(deviation: number, before: number, share: number): number {
  return (
    ramp(Math.abs(deviation), 4, WHOLLY) *
    ramp(share, 0.25, 0.5) *
    ramp(Math.sign(deviation) * before, 1.5, 3.5)
  );
}

/** An anomaly is expected to last so many more steps, and the second number more for each that it has lasted. */
const [LIFE, LIFE_PER_STEP] = [4, 1.5];

/** That the anomaly in progress is still there `ahead` steps on. It ends within a step, half way on average. */
const chanceOfLasting = (trail: Float64Array, ahead: number): number =>
  Math.exp((0.5 - ahead) / (LIFE + LIFE_PER_STEP * trail[AGE]));

/** That the sensor is in a disruption which will be over `ahead` steps on. */
export const chanceOfEnding = (trail: Float64Array, ahead: number): number =>
  trail[GRAVITY] > 0 ? trail[GRAVITY] * (1 - chanceOfLasting(trail, ahead)) : 0;

/** Moves a sensor's trail on by a step. In a gap, its last departures and its surroundings stand in. */
export function extendTrail(
  trail: Float64Array,
  value: number,
  { usual, noise, level }: Cell,
  around: Float64Array,
  robust: boolean,
): void {
  const deviation = (value - usual) / noise;
  const isSeen = !Number.isNaN(deviation);
  const calm = isSeen
    ? calmOf(deviation, robust)
    : KEPT_IN_GAP * trail[QUICKLY] + (1 - KEPT_IN_GAP) * around[1];
  trail[BEFORE] = trail[NOW];
  trail[NOW] = calm;
  if (isSeen) trail[UNREST] += UNREST_RATE * ((calm - trail[QUICKLY]) ** 2 - trail[UNREST]);
  trail[QUICKLY] += QUICK * (calm - trail[QUICKLY]);
  trail[SLOWLY] += SLOW * (calm - trail[SLOWLY]);
  trail[SLOWEST_AT] += SLOWEST * (calm - trail[SLOWEST_AT]);
  for (let index = 0, at = SURROUNDINGS; index < AROUND; index++, at += 2) {
    trail[at] = around[index];
    trail[at + 1] += QUICK * (around[index] - trail[at + 1]);
  }
  trail[EARLIER_EXCESS] = trail[EXCESS];
  const kept = Math.max(KEPT_IN_GAP, chanceOfLasting(trail, 1) * trail[GRAVITY]);
  trail[EXCESS] = isSeen ? (deviation - calm) * noise : kept * trail[EXCESS];
  trail[DEPARTURE] = isSeen ? value - usual : kept * trail[DEPARTURE];
  trail[SEEN] = isSeen ? 1 : 0;
  if (isSeen && robust)
    trail[GRAVITY] = gravityOf(
      deviation,
      trail[DEVIATION],
      level === NO_LEVEL ? 1 : Math.abs(value - usual) / (level + noise + Math.max(0, value - usual)),
    );
  if (isSeen) {
    trail[AGE] = deviation * trail[DEVIATION] > 0 && Math.abs(deviation) > CALM ? trail[AGE] + 1 : 1;
    trail[DEVIATION] = deviation;
  }
  if (Number.isNaN(usual + noise)) return;
  trail[MEAN_DEPARTURE] += SLOW * (calm * noise - trail[MEAN_DEPARTURE]);
  trail[MEAN_LEVEL] += SLOW * (level + noise - trail[MEAN_LEVEL]);
  if (isSeen) trail[LEVEL] = level + noise;
  trail[USUAL] = usual;
}

/** The features after the trail's own. The first six carry an anomaly on, up or down: a new one, a lasting one, a disruption. */
const [NEW, LASTING, GRAVE] = [RECENT, RECENT + 2, RECENT + 4];
const [IN_PROPORTION, SLOW_PROPORTION, TURN, BIAS, UNSEEN] = [6, 7, 8, 9, 10].map((at) => RECENT + at);
export const FEATURES = UNSEEN + 1;

/** A departure grows with the routine, a surge by at most the first factor and a drop by the second. */
const [SURGE_GROWTH, DROP_GROWTH] = [2, 8];

/** Fills `row` with the features for a forecast of `target`, in units of its noise. Returns the anomaly's size. */
export function fillFeatures(
  row: Float64Array,
  trail: Float64Array,
  { usual, noise, level }: Cell,
  ahead: number,
): number {
  for (let at = 0; at < RECENT; at++) row[at] = trail[at];
  // A closure takes all of the routine, whatever that is; a surge does not grow without end.
  const ratio = (level + noise) / trail[LEVEL] || 1;
  const growth = Math.min(ratio, trail[DEPARTURE] < 0 ? DROP_GROWTH : SURGE_GROWTH) / noise;
  const isLasting = trail[EXCESS] * trail[EARLIER_EXCESS] > 0;
  const anomaly = growth * trail[EXCESS];
  row.fill(0, NEW, IN_PROPORTION);
  if (anomaly !== 0)
    row[(isLasting ? LASTING : NEW) + Number(anomaly < 0)] = anomaly * chanceOfLasting(trail, ahead);
  row[IN_PROPORTION] = clamp(growth * (trail[DEPARTURE] - trail[EXCESS]), 3 * CALM);
  row[SLOW_PROPORTION] = clamp(
    (trail[MEAN_DEPARTURE] * Math.min((level + noise) / trail[MEAN_LEVEL] || 1, 2 * SURGE_GROWTH)) / noise,
    3 * CALM,
  );
  row[TURN] = clamp((trail[USUAL] - usual) / noise, 3 * CALM) || 0;
  row[BIAS] = 1;
  row[UNSEEN] = trail[SEEN] ? 0 : trail[NOW];
  const gravity = trail[GRAVITY];
  if (gravity === 0) return anomaly;
  for (let at = 0; at < FEATURES; at++) row[at] *= 1 - gravity;
  row[GRAVE + Number(trail[DEPARTURE] < 0)] =
    gravity * growth * trail[DEPARTURE] * chanceOfLasting(trail, ahead);
  return anomaly;
}

/** The mean square of the sensor's recent changes, in units of its noise. */
export const unrestOf = (trail: Float64Array): number => trail[UNREST];

/** With no anomaly in the history to learn from, one that has lasted is carried on in full, and a new one by this share. */
const KEPT_NEW = 0.65;

const byFeature = (ordinary: number, fresh: number, lasting: number, grave: number): number[] =>
  Array<number>(FEATURES)
    .fill(ordinary)
    .fill(fresh, NEW, LASTING)
    .fill(lasting, LASTING, GRAVE)
    .fill(grave, GRAVE, IN_PROPORTION);

/** One disruption hits many sensors at once, and must not count as that many lessons. */
export const SHRINKAGE: Shrinkage = {
  prior: byFeature(0, KEPT_NEW, 1, 1),
  network: byFeature(50, 100, 100, 5000),
  sensor: byFeature(70, 300, 300, 5000),
};
