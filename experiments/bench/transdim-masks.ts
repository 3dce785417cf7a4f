// The gap masks of the transdim benchmark, so that its published errors can stand beside ours.
// They come from NumPy's legacy generator, the Mersenne Twister, with seed 1000.

export type Pattern = "RM" | "NM" | "BM";

const [WORDS, SHIFT] = [624, 397];

/** Matsumoto and Nishimura's MT19937, as numbers in [0, 1) with 53 random bits. */
export function mersenneTwister(seed: number): () => number {
  const state = new Uint32Array(WORDS).fill(seed);
  for (let at = 1; at < WORDS; at++)
    state[at] = Math.imul(1812433253, state[at - 1] ^ (state[at - 1] >>> 30)) + at;
  let at = 0;
  const word = (): number => {
    const joined = (state[at] & 0x80000000) | (state[(at + 1) % WORDS] & 0x7fffffff);
    let bits = (state[at] = state[(at + SHIFT) % WORDS] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0));
    at = (at + 1) % WORDS;
    bits ^= bits >>> 11;
    bits ^= (bits << 7) & 0x9d2c5680;
    bits ^= (bits << 15) & 0xefc60000;
    return (bits ^ (bits >>> 18)) >>> 0;
  };
  return () => ((word() >>> 5) * 2 ** 26 + (word() >>> 6)) / 2 ** 53;
}

/** Whether a cell is hidden. RM hides cells, NM a sensor's whole days, and BM blocks of 6 steps at every sensor. */
export function transdimMask(
  pattern: Pattern,
  share: number,
  sensors: number,
  days: number,
  slots: number,
): (sensor: number, step: number) => boolean {
  const draws = Float64Array.from({ length: sensors * days * slots }, mersenneTwister(1000));
  return (sensor, step) => {
    const [day, slot] = [Math.floor(step / slots), step % slots];
    const place = {
      RM: (sensor * slots + slot) * days + day,
      NM: sensor * days + day,
      BM: Math.floor(step / 6),
    };
    return draws[place[pattern]] <= share;
  };
}
