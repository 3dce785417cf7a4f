// Short names for f64x2 arithmetic. Every address and stride in the kernels is in bytes.

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** sum + a b, in one instruction where the build has them. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f64x2.relaxed_madd(a, b, sum) : f64x2.add(sum, f64x2.mul(a, b));
}

/** sum - a b */
export function subProduct(sum: v128, a: v128, b: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f64x2.relaxed_nmadd(a, b, sum) : f64x2.sub(sum, f64x2.mul(a, b));
}

/** Whether the two functions above do what they say. */
export function fusesRightly(a: f64, b: f64, sum: f64): bool {
  const x = f64x2.splat(a), y = f64x2.splat(b), z = f64x2.splat(sum); // prettier-ignore
  return (
    sumLanes(addProduct(z, x, y)) == 2 * (sum + a * b) && sumLanes(subProduct(z, x, y)) == 2 * (sum - a * b)
  );
}

/** a b + c d */
export function plus(a: v128, b: v128, c: v128, d: v128): v128 {
  return addProduct(mul(a, b), c, d);
}

/** a b - c d */
export function minus(a: v128, b: v128, c: v128, d: v128): v128 {
  return subProduct(mul(a, b), c, d);
}

/** sum + (a b + c d) */
export function addPlus(sum: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return addProduct(addProduct(sum, a, b), c, d);
}

/** sum + (a b - c d) */
export function addMinus(sum: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return subProduct(addProduct(sum, a, b), c, d);
}

/** sum - (a b + c d) */
export function subPlus(sum: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return subProduct(subProduct(sum, a, b), c, d);
}

/** Soft shrinkage: towards 0 by `limit`. */
export function shrink(a: v128, limit: v128): v128 {
  return sub(a, f64x2.pmin(f64x2.pmax(a, f64x2.neg(limit)), limit));
}

export function sumLanes(a: v128): f64 {
  return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
}

export function get(array: usize, index: usize): f64 {
  return load<f64>(array + index * 8);
}

export function getTwo(array: usize, first: usize, second: usize): v128 {
  return v128.load64_lane(array + second * 8, v128.load64_zero(array + first * 8), 1);
}

export function set(array: usize, index: usize, value: f64): void {
  store<f64>(array + index * 8, value);
}

// memory.fill and memory.copy leave WebAssembly and go byte by byte on a shared memory.

export function clear(start: usize, bytes: usize): void {
  for (let at = start; at < start + bytes; at += 16) v128.store(at, f64x2.splat(0));
}

export function copy(to: usize, from: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(to + at, v128.load(from + at));
}
