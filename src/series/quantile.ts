/** The median of |x|, for a standard normal x. */
export const NORMAL_MEDIAN = 0.6745;

/** Moves the values under `limit` to the front of a range, and returns where the others start. It has no branch to mispredict. */
function partition(values: Float64Array, low: number, end: number, limit: number): number {
  let front = low;
  for (let index = low; index < end; index++) {
    const value = values[index];
    values[index] = values[front];
    values[front] = value;
    front += +(value < limit);
  }
  return front;
}

/** Reorders the first `count` values so that the one of this rank is in its sorted place, in linear time. */
export function select(values: Float64Array, rank: number, count = values.length): number {
  for (let low = 0, end = count; end - low > 1;) {
    const first = values[low];
    const last = values[end - 1];
    const pivot = Math.max(Math.min(first, last), Math.min(Math.max(first, last), values[(low + end) >>> 1]));
    let split = partition(values, low, end, pivot);
    if (split === low) {
      // Nothing is smaller, so the pivot and its equals go to the front.
      for (let index = low; index < end; index++) {
        const value = values[index];
        if (value > pivot) continue;
        values[index] = values[split];
        values[split++] = value;
      }
      if (rank < split) break;
    }
    if (rank < split) end = split;
    else low = split;
  }
  return values[rank];
}

/** Interpolated quantile of the first `count` values, which have no NaN and are reordered. NaN if there are none. */
export function quantileInPlace(values: Float64Array, share: number, count = values.length): number {
  if (count === 0) return NaN;
  const place = share * (count - 1);
  const rank = Math.floor(place);
  const below = select(values, rank, count);
  if (place === rank) return below;
  let above = Infinity;
  for (let index = rank + 1; index < count; index++) if (values[index] < above) above = values[index];
  return below + (place - rank) * (above - below);
}

/** Copies the values that are no gaps, as far as there is room, and counts them. */
function copyObserved(values: Float64Array, to: Float64Array): number {
  let count = 0;
  for (let index = 0; index < values.length && count < to.length; index++) {
    to[count] = values[index];
    count += +(values[index] === values[index]);
  }
  return count;
}

/** A copy without the gaps, of the first so many. */
export function observedValues(values: Float64Array, most = values.length): Float64Array {
  const observed = new Float64Array(Math.min(most, values.length));
  return observed.subarray(0, copyObserved(values, observed));
}

/** A new array would cost more than a row's quantile, so one is kept for up to this many values. */
const MOST_SPARE = 1 << 20;
let spare = new Float64Array();

function roomFor({ length }: Float64Array): Float64Array {
  if (length > MOST_SPARE) return new Float64Array(length);
  if (length > spare.length) spare = new Float64Array(length);
  return spare;
}

/** The quantile of the values that are not NaN. */
export function quantile(values: Float64Array, share: number): number {
  const observed = roomFor(values);
  return quantileInPlace(observed, share, copyObserved(values, observed));
}

/** The quantiles at `share` from either end. The first leaves the values partly sorted for the second. */
export function outerQuantiles(values: Float64Array, share: number): [low: number, high: number] {
  const observed = roomFor(values);
  const count = copyObserved(values, observed);
  return [quantileInPlace(observed, share, count), quantileInPlace(observed, 1 - share, count)];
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
  let count = 0;
  let passed = 0;
  let next = 0;
  for (let index = 0; index < values.length && count < ENOUGH_VALUES; index++) {
    if (Number.isNaN(values[index]) || passed++ < next) continue;
    sizes[count++] = Math.abs(values[index]);
    next += stride;
  }
  return quantileInPlace(sizes.subarray(0, count), WITHIN_ONE);
}

/** The plus signs tell the compiler that the result is a number, which it would otherwise allocate. */
export function clamp(value: number, limit: number): number {
  return value > limit ? +limit : value < -limit ? -limit : +value;
}

/** NaN as 0. In a loop over cells, `value || 0` would allocate each number. */
export const orZero = (value: number): number => (value === value ? value : 0);
