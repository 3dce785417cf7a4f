export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** NaN if there is no value. */
export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** NaN if there is no value. */
export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The first of the commonest values, and its share. */
export function commonest<Value>(values: readonly Value[]): { value: Value; share: number } {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  let [value, most] = [values[0], 0];
  for (const [each, count] of counts) if (count > most) [value, most] = [each, count];
  return { value, share: most / values.length };
}

/** By key: the weighted mean of the values that are no gaps. A key of -1 is left out. */
export function meansBy(
  keys: Int32Array,
  count: number,
  values: Float64Array,
  weights?: Float64Array,
): Float64Array {
  const [totals, sizes] = [new Float64Array(count), new Float64Array(count)];
  for (let at = 0; at < keys.length; at++) {
    const weight = weights ? weights[at] : 1;
    if (keys[at] < 0 || !(weight > 0) || Number.isNaN(values[at])) continue;
    totals[keys[at]] += weight * values[at];
    sizes[keys[at]] += weight;
  }
  for (let key = 0; key < count; key++) totals[key] /= sizes[key];
  return totals;
}
