/** A number in decimal notation, or NaN. `Number` alone would take "" as 0 and "0x1F" as 31. */
export function parseDecimal(text: string): number {
  return /^\s*$|[box]/i.test(text) ? NaN : Number(text);
}
