import type seedrandom from "seedrandom";

/** One named stream of a seed. Streams are independent, so drawing more from one never moves another. */
export class Random {
  private readonly next: () => number;

  constructor(seed: number, stream: string) {
    const create: typeof seedrandom = require("seedrandom");
    // seedrandom cycles a short key, so a key needs an end mark to differ from its own repetitions.
    this.next = create(`${stream}/${seed}\0`);
  }

  uniform(least = 0, most = 1): number {
    return least + (most - least) * this.next();
  }

  /** Both ends included. */
  integer(least: number, most: number): number {
    return least + Math.floor((most - least + 1) * this.next());
  }

  /** Mean 0, by Box and Muller's transform. */
  normal(deviation = 1): number {
    return deviation * Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next());
  }

  /** `count` different numbers under `size`. A larger count begins with those of a smaller one. */
  sample(size: number, count: number): Uint32Array {
    const pool = new Uint32Array(size).map((_, index) => index);
    for (let index = 0; index < count; index++) {
      const other = this.integer(index, size - 1);
      [pool[index], pool[other]] = [pool[other], pool[index]];
    }
    return pool.subarray(0, count);
  }
}
