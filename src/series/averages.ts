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
