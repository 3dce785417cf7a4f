import assert from "node:assert/strict";
import { decompose, findEvents } from "../../src";
import { assertRate } from "../support/seeds";
import { weeksOfCounts } from "../support/weeks";

const found = async (data, options) =>
  findEvents(await decompose(data, options)).map(({ peakSensor }) => peakSensor);

/** A short rise at sensor 0, a short drop at 1, and a drop of a day at 2. */
function threeEvents(seed) {
  const { data, scale } = weeksOfCounts({ sensors: 6, seed });
  scale([0], 24 * 8 + 8, 2, 2);
  scale([1], 24 * 15 + 16, 2, 0.3);
  scale([2], 24 * 23, 24, 0.6);
  return data;
}

describe("what the user looks for", () => {
  for (const [options, sensors] of [
    [{}, [0, 1, 2]],
    [{ direction: "rise" }, [0]],
    [{ direction: "drop" }, [1, 2]],
    [{ longest: "3h" }, [0, 1]],
  ] as const) {
    it(`with ${JSON.stringify(options)}, is at sensors ${sensors.join()}`, () =>
      assertRate(4, 5, async (seed) =>
        assert.deepEqual((await found(threeEvents(seed), options)).sort(), sensors),
      ));
  }

  it("may be as long as a time or a number of steps, but a time needs times", async () => {
    const data = threeEvents(1);
    const scores = async (longest) => (await decompose(data, { longest })).score;
    assert.deepEqual(await scores("3h"), await scores(3));
    await assert.rejects(decompose(data.matrix, { longest: "3h" }), /the data has no times/);
  });

  it("is a small station's closure by surprise, and a large one's dip by volume", () =>
    assertRate(5, 5, async (seed) => {
      const { data, scale } = weeksOfCounts({ sensors: 6, seed });
      scale([1], 0, data.matrix.columns, 50);
      scale([0], 24 * 8 + 7, 3, 0);
      scale([1], 24 * 15 + 7, 3, 0.6);
      assert.deepEqual((await found(data, { rankBy: "surprise" })).slice(0, 2), [0, 1]);
      assert.deepEqual((await found(data, { rankBy: "volume" })).slice(0, 2), [1, 0]);
    }));
});

describe("what the data is", () => {
  it("`period` sets the routine's day whatever `tau` is, and `tau` does without it", async () => {
    const { matrix } = weeksOfCounts().data;
    const run = (options) => decompose(matrix, { without: "smoothing", ...options });
    const [short, long] = [await run({ period: 24, tau: 6 }), await run({ period: 24, tau: 48 })];
    assert.deepEqual([short.options.tau, long.options.tau], [6, 48]);
    assert.deepEqual([short.routinePeriod, long.routinePeriod], [24, 24]);
    assert.deepEqual(short.routine, long.routine);
    assert.equal((await run({ tau: 48 })).routinePeriod, 48);
  });
});
