import { setImmediate } from "node:timers/promises";

/** In milliseconds. */
const TURN = 50;

/** Runs long loops with pauses in which an abort can be heard: on large data one iteration takes seconds. */
export class Pacer {
  private lastTurn = performance.now();

  constructor(private readonly signal?: AbortSignal) {}

  async repeat(count: number, task: (index: number) => unknown): Promise<void> {
    for (let index = 0; index < count; index++) {
      await task(index);
      if (performance.now() - this.lastTurn < TURN) continue;
      await setImmediate();
      this.signal?.throwIfAborted();
      this.lastTurn = performance.now();
    }
  }
}
