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

/** Every sensor's, as views. */
export const sensorRows = (series: Series): Float64Array[] =>
  Array.from({ length: series.sensors }, (_, sensor) => sensorRow(series, sensor));

export function countMissing({ values }: Series): number {
  let missing = 0;
  for (let cell = 0; cell < values.length; cell++) if (Number.isNaN(values[cell])) missing++;
  return missing;
}

export function countZeros(values: Float64Array): number {
  let zeros = 0;
  for (let cell = 0; cell < values.length; cell++) zeros += +(values[cell] === 0);
  return zeros;
}

/** The power of two nearest below the largest size among the values; 1 if all are 0 or missing. */
export function unitOf(values: Float64Array): number {
  let largest = 0;
  for (let cell = 0; cell < values.length; cell++)
    if (Math.abs(values[cell]) > largest) largest = Math.abs(values[cell]);
  return largest === 0 ? 1 : 2 ** Math.max(-1000, Math.min(1023, Math.floor(Math.log2(largest))));
}

/** A matrix of the given shape, made a sensor at a time. */
export function bySensor(
  { sensors, steps }: Pick<Series, "sensors" | "steps">,
  rowOf: (sensor: number) => ArrayLike<number>,
): Series {
  const values = new Float64Array(sensors * steps);
  for (let sensor = 0; sensor < sensors; sensor++) values.set(rowOf(sensor), sensor * steps);
  return { sensors, steps, values };
}

/** Below this many cells, a view to copy from costs more than the copying. */
const FEW_CELLS = 40;

export function copyCells(
  source: Float64Array,
  first: number,
  count: number,
  target: Float64Array,
  at = 0,
): void {
  if (count > FEW_CELLS) target.set(source.subarray(first, first + count), at);
  else for (let cell = 0; cell < count; cell++) target[at + cell] = source[first + cell];
}

/** A copy of the steps from `first` to before `end`, followed by gaps up to a `length`. */
export function sliceSteps(series: Series, first: number, end: number, length = end - first): Series {
  const { sensors, steps } = series;
  const values = new Float64Array(sensors * length);
  if (length > end - first) values.fill(NaN);
  for (let sensor = 0; sensor < sensors; sensor++)
    copyCells(series.values, sensor * steps + first, end - first, values, sensor * length);
  return { sensors, steps: length, values };
}

/** A copy of one step. */
export function stepOf({ sensors, steps, values }: Series, step: number): Series {
  const column = new Float64Array(sensors);
  for (let sensor = 0; sensor < sensors; sensor++) column[sensor] = values[sensor * steps + step];
  return { sensors, steps: 1, values: column };
}

/** (first - second) / unit, step by step. */
export function difference(
  first: Float64Array,
  second: Float64Array,
  unit = 1,
  result: Float64Array = new Float64Array(first.length),
): Float64Array {
  for (let step = 0; step < result.length; step++) result[step] = (first[step] - second[step]) / unit;
  return result;
}

/** The rows of each in turn. All have the same shape. */
export function stackSeries(all: readonly Series[]): Series {
  const [{ sensors, steps }] = all;
  return bySensor({ sensors: sensors * all.length, steps }, (row) =>
    sensorRow(all[Math.floor(row / sensors)], row % sensors),
  );
}

/** The reverse, as views. */
export function unstackSeries({ sensors, steps, values }: Series, count: number): Series[] {
  const cells = values.length / count;
  return Array.from({ length: count }, (_, part) => ({
    sensors: sensors / count,
    steps,
    values: values.subarray(part * cells, (part + 1) * cells),
  }));
}
