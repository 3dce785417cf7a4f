// The noise of a count grows with its size. After Anscombe's square root it is about even.
import { InputError } from "../errors";
import { spread } from "./noise";
import { observedValues, outerQuantiles } from "./quantile";
import { floorOf, rangeOf, resolutionOf } from "./resolution";
import { sampleSensors } from "./sample";
import { sensorRow, type Series } from "./series";

export type CountsChoice = "auto" | "yes" | "no";

/** More steps or sensors than these would not change the answer. */
const [ENOUGH_STEPS, ENOUGH_SENSORS] = [4096, 15];

/** The noise grows if it, and the level, are this many times as large in the highest quarter of the levels as in the lowest. */
const GROWTH = 1.3;

const workings = [0, 1, 2].map(() => new Float64Array(ENOUGH_STEPS));

/** The noise is read from second differences, which a smooth course hardly has. */
function noiseGrows(readings: Float64Array): boolean {
  const row = observedValues(readings, ENOUGH_STEPS);
  const count = Math.max(0, row.length - 2);
  const [levels, lowBends, highBends] = workings.map((array) => array.subarray(0, count));
  for (let step = 0; step < count; step++) levels[step] = row[step] + row[step + 1] + row[step + 2];
  // The margin settles ties alike in any unit.
  const [lower, upper] = outerQuantiles(levels, 0.25);
  const [least, most] = [lower * (1 + 1e-9), upper * (1 - 1e-9)];
  let lows = 0;
  let highs = 0;
  for (let step = 0; step < count; step++) {
    lowBends[lows] = highBends[highs] = row[step] - 2 * row[step + 1] + row[step + 2];
    lows += +(levels[step] <= least);
    highs += +(levels[step] >= most);
  }
  const [low, high] = [spread(lowBends.subarray(0, lows)), spread(highBends.subarray(0, highs))];
  return least === 0 || (most > GROWTH * least && high > GROWTH * low);
}

/** Whether the data behaves as counts do, in any unit: it is never negative, and at most sensors its noise grows with its level. */
export function takesAsCounts(series: Series): boolean {
  const sample = sampleSensors(series, ENOUGH_SENSORS);
  const growing = sample.filter((sensor) => noiseGrows(sensorRow(series, sensor)));
  return floorOf(series.values) === 0 && growing.length > sample.length / 2;
}

/** A Poisson count has a noise of about 1 on this scale. */
export function countRoot(count: number): number {
  return 2 * Math.sqrt((count < 0 ? 0 : count) + 3 / 8);
}

export function countOfRoot(root: number): number {
  return Math.max((Math.max(root, 0) / 2) ** 2 - 3 / 8, 0);
}

export function requireCounts({ values }: Series): void {
  const negative = values.find((value) => value < 0);
  if (negative === undefined) return;
  throw new InputError(
    `\`counts\` is yes, but the data holds ${negative}; counts are 0 or more, so give \`counts\` no`,
  );
}

/** The root of values in multiples of `step`, from which none comes back under `least`. With no step, the values themselves. */
export class EvenScale {
  constructor(
    private readonly step = 0,
    private readonly least = 0,
  ) {}

  of(value: number): number {
    return this.step > 0 ? countRoot(value / this.step) : value;
  }

  ofAll(values: Float64Array, evened: Float64Array): void {
    for (let at = 0; at < values.length; at++) evened[at] = this.of(values[at]);
  }

  undo(root: number): number {
    return this.step > 0 ? Math.max(this.least, this.step * countOfRoot(root)) : root;
  }
}

export const PLAIN_SCALE = new EvenScale();

/** For fitting and filling a sensor whose noise grows with its level: the root of its values, in steps of its resolution. */
export function evenScale(row: Float64Array): EvenScale {
  if (floorOf(row) < 0 || !noiseGrows(row)) return PLAIN_SCALE;
  const [lowest] = rangeOf(row);
  const step = resolutionOf(row) || lowest || 1;
  // Counts whose zeros were taken for gaps are not expected to fall to zero.
  return new EvenScale(step, Math.min(step, lowest));
}
