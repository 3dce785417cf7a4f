/** The median of |x|, for a standard normal x. */
export const NORMAL_MEDIAN = 0.6745;

/** Reorders `values` so that the one of this rank is in its sorted place, in linear time (Hoare's selection). */
function select(values: Float64Array, rank: number): number {
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[rank];
    let [left, right] = [low, high];
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const moved = values[left];
      values[left++] = values[right];
      values[right--] = moved;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
  return values[rank];
}

/** Interpolated quantile of values with no NaN among them, which it reorders. NaN if there are none. */
export function quantileInPlace(values: Float64Array, share: number): number {
  if (values.length === 0) return NaN;
  const place = share * (values.length - 1);
  const rank = Math.floor(place);
  const below = select(values, rank);
  if (place === rank) return below;
  let above = Infinity;
  for (let index = rank + 1; index < values.length; index++) if (values[index] < above) above = values[index];
  return below + (place - rank) * (above - below);
}

/** A copy without the gaps. */
export function observedValues(values: Float64Array): Float64Array {
  const observed = new Float64Array(values.length);
  let count = 0;
  for (let index = 0; index < values.length; index++)
    if (!Number.isNaN(values[index])) observed[count++] = values[index];
  return observed.subarray(0, count);
}

/** The quantile of the values that are not NaN. */
export function quantile(values: Float64Array, share: number): number {
  return quantileInPlace(observedValues(values), share);
}
