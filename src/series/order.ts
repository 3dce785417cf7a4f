/**
 * The places of sizes (none negative), from the largest down; those equal to about 7 digits stay in their order.
 * A place rides in the low bits of its size, since a typed array sorts several times faster without a comparator.
 */
export function largestFirst(sizes: readonly number[]): Uint32Array {
  const keys = new Float32Array(2 * sizes.length);
  const words = new Uint32Array(keys.buffer);
  for (let place = 0; place < sizes.length; place++) {
    keys[2 * place + 1] = sizes[place];
    words[2 * place + 1] = ~words[2 * place + 1];
    words[2 * place] = place;
  }
  new BigUint64Array(keys.buffer).sort();
  for (let rank = 0; rank < sizes.length; rank++) words[rank] = words[2 * rank];
  return words.subarray(0, sizes.length);
}

export const sortedDistinct = (values: readonly number[]): number[] =>
  Array.from(Float64Array.from(new Set(values)).sort());
