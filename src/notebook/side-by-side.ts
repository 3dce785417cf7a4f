/** Maps `items` in order, `jobs` at a time. The first failure stops the others, and is thrown once they have ended. */
export async function sideBySide<Item, Result>(
  items: readonly Item[],
  { jobs, signal }: { jobs: number; signal?: AbortSignal },
  work: (item: Item, index: number, signal: AbortSignal) => Promise<Result>,
): Promise<Result[]> {
  signal?.throwIfAborted();
  const stop = new AbortController();
  const follow = (): void => stop.abort(signal?.reason);
  signal?.addEventListener("abort", follow);
  const [waiting, results] = [items.entries(), [] as Result[]];
  async function drain(): Promise<void> {
    for (const [index, item] of waiting) {
      if (stop.signal.aborted) return;
      results[index] = await work(item, index, stop.signal);
    }
  }
  const lanes = Array.from({ length: Math.min(jobs, items.length) }, drain);
  await Promise.all(lanes.map((lane) => lane.catch((error: unknown) => stop.abort(error))));
  signal?.removeEventListener("abort", follow);
  stop.signal.throwIfAborted();
  return results;
}
