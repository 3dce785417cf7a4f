import assert from "node:assert/strict";
import { once } from "node:events";
import { setImmediate } from "node:timers/promises";
import { sideBySide } from "../../src/notebook/side-by-side";

describe("sideBySide", () => {
  for (const jobs of [1, 2, 9]) {
    it(`keeps the order with ${jobs} at a time`, async () => {
      let [running, most] = [0, 0];
      const results = await sideBySide([5, 1, 3, 1], { jobs }, async (turns, index) => {
        most = Math.max(most, ++running);
        for (let turn = 0; turn < turns; turn++) await setImmediate();
        running--;
        return index;
      });
      assert.deepEqual([results, most], [[0, 1, 2, 3], Math.min(jobs, 4)]);
    });
  }

  it("throws the first failure once the others have stopped, and starts no more", async () => {
    const ended: string[] = [];
    const run = sideBySide(["slow", "bad", "later"], { jobs: 2 }, async (name, _, signal) => {
      if (name === "slow") await once(signal, "abort");
      await setImmediate();
      ended.push(name);
      throw new Error(name);
    });
    await assert.rejects(run, /bad/);
    assert.deepEqual(ended, ["bad", "slow"]);
  });

  it("passes on an abort with its reason", async () => {
    const outer = new AbortController();
    const run = sideBySide([1, 2], { jobs: 2, signal: outer.signal }, (_, __, signal) =>
      once(signal, "abort"),
    );
    outer.abort(new Error("stopped"));
    await assert.rejects(run, /stopped/);
  });
});
