/** Lemma 2: sign(x) max(|x| - threshold, 0). It has no branch, since signs of noise cannot be predicted. */
export function shrink(value: number, threshold: number): number {
  const excess = Math.abs(value) - threshold;
  // Adding 0 turns -0 into 0.
  return excess > -Infinity ? (+(value > 0) - 0.5) * (excess + Math.abs(excess)) + 0 : 0;
}
