// Samples of the sensors that depend on their values, and not on their order or unit.
import { sensorRow, type Series } from "./series";

/** Steps that are read for a fingerprint. */
const ENOUGH_STEPS = 512;

/** A hash of where a row rises and falls, from 0 to 2^32. */
export function fingerprint(row: Float64Array): number {
  const stride = Math.ceil(row.length / ENOUGH_STEPS);
  let hash = 0;
  for (let step = 0, last = NaN; step < row.length; step += stride) {
    const move = 3 - 2 * +(row[step] > last) - +(row[step] < last);
    hash = Math.imul(hash ^ move, 0x9e3779b1);
    hash ^= hash >>> 15;
    if (!Number.isNaN(row[step])) last = row[step];
  }
  return hash >>> 0;
}

export function fingerprints(series: Series): Uint32Array {
  return new Uint32Array(series.sensors).map((_, sensor) => fingerprint(sensorRow(series, sensor)));
}

/** At most `most` sensors, in an order that looks random. */
export function sampleSensors(series: Series, most = Infinity): number[] {
  const keys = fingerprints(series);
  return [...keys.keys()].sort((one, other) => keys[one] - keys[other]).slice(0, most);
}
