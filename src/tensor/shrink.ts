/** Lemma 2's soft shrinkage of one number: sign(value) max(|value| - threshold, 0). */
export function shrink(value: number, threshold: number): number {
  const excess = Math.abs(value) - threshold;
  return excess > 0 ? (value > 0 ? excess : -excess) : 0;
}
