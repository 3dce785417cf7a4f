/** A number in decimal notation, or NaN. `Number` alone would take "" as 0 and "0x1F" as 31. */
export function parseDecimal(text: string): number {
  return /^\s*$|[box]/i.test(text) ? NaN : Number(text);
}

/** Every power of ten that a double holds exactly. */
const POWERS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The upper 26 bits, so that a product of two halves is exact (Dekker, 1971). */
function upperHalf(value: number): number {
  const spread = (2 ** 27 + 1) * value;
  return spread - (spread - value);
}

/** What rounding takes from `a * b`. */
function productError(a: number, b: number): number {
  const upperA = upperHalf(a);
  const upperB = upperHalf(b);
  return (
    upperA * upperB - a * b + upperA * (b - upperB) + (a - upperA) * upperB + (a - upperA) * (b - upperB)
  );
}

/**
 * The double nearest to the digits of `head` (at most 15), then the `extra` digits of `tail`, with `decimals` of
 * them after the point. NaN where that is too close to call, or they are too many.
 */
export function fromDigits(head: number, tail: number, extra: number, decimals: number): number {
  if (decimals >= POWERS.length || extra > 8) return NaN;
  const divisor = POWERS[decimals];
  if (extra === 0) return head / divisor;
  const upper = head * POWERS[extra];
  const rough = upper / divisor;
  const rest =
    upper - rough * divisor + (productError(head, POWERS[extra]) - productError(rough, divisor) + tail);
  const nearest = rough + (rest / divisor) * (1 + 1e-12);
  return nearest === rough + (rest / divisor) * (1 - 1e-12) ? nearest : NaN;
}
