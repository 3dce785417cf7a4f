// What the simple rules share: steps sorted into slots, and a cell's distance from what is usual in its slot.
import { mean, median } from "../series/averages";
import { countRoot } from "../series/counts";
import { floorOf, sharedResolution } from "../series/resolution";
import { sensorRow, type Series } from "../series/series";

const DAY = 86_400_000;

/** A normal variable's standard deviation, in multiples of its median and of its mean absolute deviation. */
const [PER_MEDIAN, PER_MEAN] = [1.4826, Math.sqrt(Math.PI / 2)];

/** Added to a slot's own noise, which rests on few values. In Poisson noises after a root, or else the sensor's. */
const SLOT_NOISE_FLOOR = 0.3;

/** The steps of each slot. */
export type Slots = number[][];

function slotsBy(steps: number, keyOf: (step: number) => number): Slots {
  const slots = new Map<number, number[]>();
  for (let step = 0; step < steps; step++) {
    const key = keyOf(step);
    if (!slots.get(key)?.push(step)) slots.set(key, [step]);
  }
  return [...slots.values()];
}

export function periodSlots(steps: number, period: number): Slots {
  return slotsBy(steps, (step) => step % period);
}

/** The same weekday and time, or without dates every seventh period. Undefined where the data has under two weeks. */
export function weekSlots(
  steps: number,
  period?: number,
  times?: ArrayLike<number>,
  days = 7,
): Slots | undefined {
  const isDated = times && (times[steps - 1] - times[0]) / (steps - 1) < 2 * DAY;
  const slots = isDated
    ? slotsBy(steps, (step) => (times[step] - times[0]) % (7 * DAY))
    : periodSlots(steps, days * (period ?? steps));
  return 2 * slots.length <= steps ? slots : undefined;
}

/** At every cell, gaps included, a summary of the observations of its sensor and slot, which may be none. */
export function bySlot(series: Series, slots: Slots, summarise: (observations: number[]) => number): Series {
  const summaries = { ...series, values: new Float64Array(series.values.length) };
  for (let sensor = 0; sensor < series.sensors; sensor++) {
    const [row, summary] = [sensorRow(series, sensor), sensorRow(summaries, sensor)];
    for (const steps of slots) {
      const value = summarise(steps.map((step) => row[step]).filter((value) => !Number.isNaN(value)));
      for (const step of steps) summary[step] = value;
    }
  }
  return summaries;
}

function combine(first: Series, second: Series, join: (first: number, second: number) => number): Series {
  return { ...first, values: first.values.map((value, cell) => join(value, second.values[cell])) };
}

/** Measured from the first, so that equal values have a deviation of exactly 0. */
export function exactMean(values: number[]): number {
  return values[0] + mean(values.map((value) => value - values[0]));
}

/** Standard deviations from the slot's mean. */
export function sigmaScore(series: Series, slots: Slots): Series {
  const rest = combine(series, bySlot(series, slots, exactMean), (value, usual) => value - usual);
  const deviation = bySlot(rest, slots, (values) => Math.sqrt(mean(values.map((value) => value ** 2))));
  return combine(rest, deviation, (value, size) => (size > 0 ? value / size : 0 * value + 0));
}

/** The distance from the slot's median, in robust standard deviations of the sensor, or of its slot. */
export function medianScore(series: Series, slots: Slots, noiseOf: "sensor" | "slot" = "sensor"): Series {
  // Anscombe's root gives small and large counts the same noise.
  const rooted = floorOf(series.values) === 0;
  const step = sharedResolution(series);
  const data = rooted ? { ...series, values: series.values.map((value) => countRoot(value / step)) } : series;
  const score = combine(data, bySlot(data, slots, median), (value, usual) => value - usual);
  const ofSlots =
    noiseOf === "slot" && bySlot(score, slots, (values) => PER_MEDIAN * median(values.map(Math.abs)));
  for (let sensor = 0; sensor < score.sensors; sensor++) {
    const row = sensorRow(score, sensor);
    const sizes = Array.from(row, Math.abs).filter((size) => size >= 0);
    const noise = PER_MEDIAN * median(sizes) || PER_MEAN * mean(sizes) || 1;
    const [local, floor] = [ofSlots && sensorRow(ofSlots, sensor), SLOT_NOISE_FLOOR * (rooted ? 1 : noise)];
    for (let step = 0; step < row.length; step++) row[step] /= local ? local[step] + floor : noise;
  }
  return score;
}

/** The mean of the observed scores in `width` steps around each. */
export function movingMean(score: Series, width: number): Series {
  const reach = (width - 1) / 2;
  const values = score.values.map((value, cell) => {
    if (Number.isNaN(value)) return NaN;
    const step = cell % score.steps;
    const last = cell + Math.min(reach, score.steps - 1 - step);
    let [sum, seen] = [0, 0];
    for (let near = cell - Math.min(reach, step); near <= last; near++) {
      if (Number.isNaN(score.values[near])) continue;
      sum += score.values[near];
      seen++;
    }
    return sum / seen;
  });
  return { ...score, values };
}
