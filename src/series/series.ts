/** A sensors x time matrix in one array: cell (i, t) is `values[i * steps + t]`. NaN is a gap. */
export interface Series {
  readonly sensors: number;
  readonly steps: number;
  readonly values: Float64Array;
}

/** One sensor's values, as a view. */
export function sensorRow({ steps, values }: Series, sensor: number): Float64Array {
  return values.subarray(sensor * steps, (sensor + 1) * steps);
}

export function countMissing({ values }: Series): number {
  let missing = 0;
  for (let cell = 0; cell < values.length; cell++) if (Number.isNaN(values[cell])) missing++;
  return missing;
}

/** The power of two nearest below the largest size among the values; 1 if all are 0 or missing. */
export function unitOf(values: Float64Array): number {
  let largest = 0;
  for (let cell = 0; cell < values.length; cell++)
    if (Math.abs(values[cell]) > largest) largest = Math.abs(values[cell]);
  return largest === 0 ? 1 : 2 ** Math.max(-1000, Math.min(1023, Math.floor(Math.log2(largest))));
}
