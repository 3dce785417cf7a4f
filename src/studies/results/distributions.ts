// The distributions of a study's tests, from Cephes, which is loaded on first use.

const cephes = (): typeof import("cephes") => require("cephes");

/** The trapezoid rule converges geometrically on a smooth density, and this grid reaches rounding error. */
const [STEP, REACH] = [1 / 16, 9];
const WIDEST_RANGE = 20;

export function studentQuantile(probability: number, freedom: number): number {
  return cephes().stdtri(freedom, probability);
}

export function chiSquareTail(value: number, freedom: number): number {
  try {
    return cephes().chdtrc(freedom, value);
  } catch (error) {
    if (/underflow/.test(String(error))) return 0;
    throw error;
  }
}

/** That the range of k standard normal values is at most w: k ∫ φ(z) (Φ(z + w) − Φ(z))^(k − 1) dz. */
function rangeProbability(width: number, count: number): number {
  const { ndtr } = cephes();
  let total = 0;
  for (let z = -REACH; z <= REACH; z += STEP)
    total += Math.exp(-(z ** 2) / 2) * (ndtr(z + width) - ndtr(z)) ** (count - 1);
  return (count * total * STEP) / Math.sqrt(2 * Math.PI);
}

/** Of the studentized range with infinite degrees of freedom, by bisection. */
export function rangeQuantile(probability: number, count: number): number {
  let low = 0;
  for (let step = WIDEST_RANGE / 2; step > 1e-13; step /= 2)
    if (rangeProbability(low + step, count) < probability) low += step;
  return low;
}
