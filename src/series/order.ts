export function sortedDistinct(values: readonly number[]): number[] {
  const isRising = values.every((value, at) => at === 0 || value > values[at - 1]);
  return isRising ? values.slice() : Array.from(Float64Array.from(new Set(values)).sort());
}
