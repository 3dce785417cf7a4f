// The scale on which a sensor's noise is about even: a root where it grows with the level, as in counts.
import { countOfRoot, countRoot, type CountsChoice, takesAsCounts } from "../series/counts";
import { observedValues, quantile, quantileInPlace } from "../series/quantile";
import { sensorRow, type Series } from "../series/series";

/** The noise of a noise-free sensor, as a share of its size. Smaller deviations are rounding, or a solver's error. */
const LEAST_NOISE = 1e-4;

/** On the root scale, where Poisson counts have 1. A sensor that mostly reads 0 would otherwise seem free of noise. */
const LEAST_COUNT_NOISE = 0.5;

/** The usual range of the values; for a sensor that is nearly always the same, its level, or else its largest value. */
export function sizeOf(row: Float64Array): number {
  const observed = observedValues(row);
  const [low, high] = [0.1, 0.9].map((share) => quantileInPlace(observed, share));
  return high - low || Math.abs(high) || observed.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** The noise follows the level if it is this many times as large at the high values as at the low, over so many steps. */
const [GROWTH, ENOUGH_STEPS] = [2, 4096];

/** The offset of a cube root, as a share of the low level. Without it, the steep start of the root would make every 0 an event. */
const OFFSET = 1 / 4;

/**
 * The offset of a row's cube root, or undefined for noise that does not clearly grow with the level.
 * The noise is read from second differences, which a smooth course hardly has.
 */
function offsetOf(row: Float64Array, period = Infinity): number | undefined {
  if (row.some((value) => value < 0)) return undefined;
  const inner = row.subarray(1, Math.min(row.length, ENOUGH_STEPS) - 1);
  const levels = inner.map((value, step) => (row[step] + value + row[step + 2]) / 3 || NaN);
  const [least, most] = [0.25, 0.75].map((share) => quantile(levels, share));
  const growthOf = (noise: Float64Array): number => {
    const [low, high] = [(level: number) => level <= least, (level: number) => level >= most].map(
      (isWanted) =>
        quantile(
          noise.map((value, step) => (isWanted(levels[step]) ? Math.abs(value) : NaN)),
          0.5,
        ),
    );
    return low > 0 ? high / low : 0;
  };
  const bends = inner.map((value, step) => row[step] - 2 * value + row[step + 2]);
  // A sharp peak bends too, but alike in every period.
  const grows =
    most > GROWTH * least &&
    growthOf(bends) > GROWTH &&
    (2 * period >= bends.length || growthOf(bends.map((bend, step) => bend - bends[step - period])) > GROWTH);
  return grows ? OFFSET * least : undefined;
}

export class Scale {
  /** By sensor: the offset of its cube root, if it has one. Counts have their own root. */
  private readonly offsets: (number | undefined)[];
  /** By sensor. */
  readonly counts: boolean[];
  /** By sensor: no noise is taken to be less. Infinity for a constant sensor, which so scores 0. */
  readonly leastNoise: Float64Array;

  constructor(
    readonly data: Series,
    choice?: CountsChoice,
    period?: number,
  ) {
    const rows = Array.from({ length: data.sensors }, (_, sensor) => sensorRow(data, sensor));
    this.counts = rows.map((values) => takesAsCounts({ ...data, sensors: 1, values }, choice));
    this.offsets = rows.map((row, sensor) =>
      (choice ?? "auto") === "auto" && !this.counts[sensor] ? offsetOf(row, period) : undefined,
    );
    this.leastNoise = Float64Array.from(rows, (row, sensor) => {
      const first = row.find((value) => !Number.isNaN(value));
      if (row.every((value) => value === first || Number.isNaN(value))) return Infinity;
      return this.counts[sensor] ? LEAST_COUNT_NOISE : LEAST_NOISE * sizeOf(this.row(sensor));
    });
  }

  isRooted(sensor: number): boolean {
    return this.counts[sensor] || this.offsets[sensor] !== undefined;
  }

  /** A value on a sensor's scale. */
  of(sensor: number, value: number): number {
    if (this.counts[sensor]) return countRoot(value);
    const offset = this.offsets[sensor];
    return offset === undefined ? value : Math.cbrt(Math.max(value, 0) + offset);
  }

  /** The way back, to the data's units. */
  undo(sensor: number, value: number): number {
    if (this.counts[sensor]) return countOfRoot(value);
    const offset = this.offsets[sensor];
    return offset === undefined ? value : Math.max(value ** 3 - offset, 0);
  }

  /** A sensor's row of the data, or of a matrix like it, on the scale. Not to be written to. */
  row(sensor: number, values = this.data.values): Float64Array {
    const row = sensorRow({ ...this.data, values }, sensor);
    if (!this.isRooted(sensor)) return row;
    const roots = new Float64Array(row.length);
    if (this.counts[sensor]) for (let step = 0; step < row.length; step++) roots[step] = countRoot(row[step]);
    else for (let step = 0; step < row.length; step++) roots[step] = this.of(sensor, row[step]);
    return roots;
  }

  /** A matrix on the scale, in the data's units. */
  restore(
    { sensors, steps, values }: Series,
    restored: Float64Array = new Float64Array(values.length),
  ): Float64Array {
    restored.set(values);
    for (let sensor = 0; sensor < sensors; sensor++) {
      if (!this.isRooted(sensor)) continue;
      for (let cell = sensor * steps, end = cell + steps; cell < end; cell++)
        restored[cell] = this.undo(sensor, restored[cell]);
    }
    return restored;
  }
}
