/** The median of |x|, for a standard normal x. */
export const NORMAL_MEDIAN = 0.6745;

/** Reorders the first `count` values so that the one of this rank is in its sorted place, in linear time (Hoare's selection). */
export function select(values: Float64Array, rank: number, count = values.length): number {
  for (let low = 0, high = count - 1; low < high;) {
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

/** The share of a normal distribution within one standard deviation. */
const WITHIN_ONE = 0.6827;

/** A deviation is read from at most this many values, evenly spaced. */
const ENOUGH_VALUES = 600;

const sizes = new Float64Array(ENOUGH_VALUES);

/** The standard deviation about 0 that the bulk of the values has, gaps left out. NaN if there are none. */
export function robustDeviation(values: ArrayLike<number>): number {
  let observed = 0;
  for (let index = 0; index < values.length; index++) if (!Number.isNaN(values[index])) observed++;
  // The golden ratio's multiples fall into step with no period.
  const stride = observed <= ENOUGH_VALUES ? 1 : observed / ENOUGH_VALUES + 0.0618034;
  let [count, passed, next] = [0, 0, 0];
  for (let index = 0; index < values.length && count < ENOUGH_VALUES; index++) {
    if (Number.isNaN(values[index]) || passed++ < next) continue;
    sizes[count++] = Math.abs(values[index]);
    next += stride;
  }
  return quantileInPlace(sizes.subarray(0, count), WITHIN_ONE);
}

/** The median of the first `count` values, which it sorts. For a few dozen values this beats selection. */
export function medianOfFew(values: Float64Array, count: number): number {
  for (let index = 1; index < count; index++) {
    const value = values[index];
    let place = index;
    for (; place > 0 && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
  return count === 0 ? NaN : (values[(count - 1) >> 1] + values[count >> 1]) / 2;
}

export function clamp(value: number, limit: number): number {
  return value > limit ? limit : value < -limit ? -limit : value;
}
