// The scale on which a sensor's noise is about even: the root of a count, or the value itself.
import { countOfRoot, countRoot, type CountsChoice, takesAsCounts } from "../series/counts";
import { observedValues, quantileInPlace } from "../series/quantile";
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

export class Scale {
  /** By sensor. */
  readonly counts: boolean[];
  /** By sensor: no noise is taken to be less. Infinity for a constant sensor, which so scores 0. */
  readonly leastNoise: Float64Array;

  constructor(
    readonly data: Series,
    choice?: CountsChoice,
  ) {
    const rows = Array.from({ length: data.sensors }, (_, sensor) => sensorRow(data, sensor));
    this.counts = rows.map((values) => takesAsCounts({ ...data, sensors: 1, values }, choice));
    this.leastNoise = Float64Array.from(rows, (row, sensor) => {
      const first = row.find((value) => !Number.isNaN(value));
      if (row.every((value) => value === first || Number.isNaN(value))) return Infinity;
      return this.counts[sensor] ? LEAST_COUNT_NOISE : LEAST_NOISE * sizeOf(row);
    });
  }

  /** A sensor's row of the data, or of a matrix like it, on the scale. Not to be written to. */
  row(sensor: number, values = this.data.values): Float64Array {
    const row = sensorRow({ ...this.data, values }, sensor);
    if (!this.counts[sensor]) return row;
    const roots = new Float64Array(row.length);
    for (let step = 0; step < row.length; step++) roots[step] = countRoot(row[step]);
    return roots;
  }

  /** A matrix on the scale, in the data's units. */
  restore({ sensors, steps, values }: Series, restored = new Float64Array(values.length)): Float64Array {
    for (let sensor = 0; sensor < sensors; sensor++)
      for (let cell = sensor * steps, end = cell + steps; cell < end; cell++)
        restored[cell] = this.counts[sensor] ? countOfRoot(values[cell]) : values[cell];
    return restored;
  }
}
