// Each sensor's noise level, read from the residuals of a fit.
import { NORMAL_MEDIAN, quantile, quantileInPlace } from "../../series/quantile";
import type { Series } from "../../series/series";
import type { Standardized } from "./standardize";

/** Above the median, so that a sensor that sleeps half of the time still shows its noise. */
const QUANTILE = 0.6;

/** That quantile of |x|, for a standard normal x. */
const NORMAL_QUANTILE = 0.8416;

/** A sensor that the fit happens to match closely must not outweigh the others by more than this. */
const MOST_WEIGHT = 30;

function rowQuantiles({ sensors, steps, values }: Series, fit: Float64Array): Float64Array {
  const sizes = new Float64Array(steps);
  return Float64Array.from({ length: sensors }, (_, sensor) => {
    let count = 0;
    for (let cell = sensor * steps, end = cell + steps; cell < end; cell++)
      if (!Number.isNaN(values[cell])) sizes[count++] = Math.abs(values[cell] - fit[cell]);
    return quantileInPlace(sizes.subarray(0, count), QUANTILE) / NORMAL_QUANTILE;
  });
}

export interface Noise {
  /** By sensor. */
  levels: Float64Array;
  /** The sizes of the residuals at the held-out cells, in units of their sensors' levels. */
  heldOut: Float64Array;
}

/** Fitted cells show how the sensors compare. They understate the noise, by a factor that the held-out cells show. */
export function measureNoise(
  { series: data, sizes, leastNoise: least }: Standardized,
  fit: Float64Array,
  held: Uint32Array,
  bySensor: boolean,
): Noise {
  let fitted = rowQuantiles(data, fit);
  if (!bySensor) {
    const common = quantile(
      fitted.map((level, sensor) => level * sizes[sensor]),
      0.5,
    );
    fitted = sizes.map((size) => common / size);
  }
  const floor = bySensor ? quantile(fitted, 0.5) / MOST_WEIGHT : 0;
  const levels = fitted.map((level, sensor) => Math.max(level, floor, least[sensor]));
  const heldOut = new Float64Array(held.length);
  for (let index = 0; index < held.length; index++) {
    const cell = held[index];
    heldOut[index] = Math.abs(data.values[cell] - fit[cell]) / levels[Math.floor(cell / data.steps)];
  }
  const factor = Math.max(1, quantileInPlace(heldOut, 0.5) / NORMAL_MEDIAN || 1);
  return { levels: levels.map((level) => level * factor), heldOut: heldOut.map((size) => size / factor) };
}
