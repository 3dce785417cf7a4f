// Brings every sensor to a median of 0 and a size of 1, so that nothing later depends on the data's units.
import { countOfRoot, countRoot, rootOfOneMore } from "../../series/counts";
import { observedValues, quantileInPlace } from "../../series/quantile";
import { sensorRow, type Series } from "../../series/series";

/** Noise-free data is fitted to this share of its size. The Gram matrices resolve little more. */
const LEAST_NOISE = 1e-6;

/** In counts, at the sensor's median. A sensor that mostly reads 0 would otherwise seem free of noise. */
const LEAST_COUNT_NOISE = 0.5;

export interface Standardized {
  series: Series;
  /** By sensor, in the new units. */
  leastNoise: Float64Array;
  /** By sensor: what 1 in the new units is on the scale that was fitted, the root for counts. */
  sizes: Float64Array;
  /** Whether the values are roots of counts. */
  rooted: boolean;
  /** Takes a sensor's row to the new units, in place, from the data's own or from their roots. */
  convert(sensor: number, row: Float64Array, isRooted: boolean): void;
  /** Takes a fit back to the data's units, in place. */
  restore(fit: Float64Array): Float64Array;
}

/** Centres a row on its median and scales it. The size is 1 where the row is constant. */
function standardizeRow(row: Float64Array): { level: number; size: number } {
  const observed = observedValues(row);
  const level = quantileInPlace(observed, 0.5);
  for (let index = 0; index < observed.length; index++) observed[index] = Math.abs(observed[index] - level);
  const size = quantileInPlace(observed, 0.9) || quantileInPlace(observed, 1) || 1;
  for (let step = 0; step < row.length; step++) row[step] = (row[step] - level) / size;
  return { level, size };
}

export function standardize(data: Series, counts: boolean): Standardized {
  const series = { ...data, values: data.values.slice() };
  const { values, steps } = series;
  let least = Infinity;
  if (counts) {
    for (let cell = 0; cell < values.length; cell++) {
      if (values[cell] < least) least = values[cell];
      values[cell] = countRoot(values[cell]);
    }
  }
  const rows = Array.from({ length: data.sensors }, (_, sensor) => standardizeRow(sensorRow(series, sensor)));
  return {
    series,
    sizes: Float64Array.from(rows, ({ size }) => size),
    leastNoise: Float64Array.from(rows, ({ level, size }) =>
      Math.max(LEAST_NOISE, counts ? (LEAST_COUNT_NOISE * rootOfOneMore(level)) / size : 0),
    ),
    rooted: counts,
    convert(sensor, row, isRooted) {
      const { level, size } = rows[sensor];
      for (let step = 0; step < row.length; step++) {
        const value =
          isRooted === counts ? row[step] : counts ? countRoot(row[step]) : countOfRoot(row[step]);
        row[step] = (value - level) / size;
      }
    },
    restore(fit) {
      rows.forEach(({ level, size }, sensor) => {
        for (let cell = sensor * steps; cell < (sensor + 1) * steps; cell++) {
          const value = level + size * fit[cell];
          // Data whose zeros were taken for gaps is not expected to fall to zero.
          fit[cell] = counts ? Math.max(countOfRoot(value), Math.min(least, 1)) : value;
        }
      });
      return fit;
    },
  };
}
