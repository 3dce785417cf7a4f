export const sortedDistinct = (values: readonly number[]): number[] =>
  Array.from(Float64Array.from(new Set(values)).sort());
