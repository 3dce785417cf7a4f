import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { decompose, findEvents } from "../../src";
import { assertNear } from "../support/assertions";
import { assertRate, overSeeds, sum } from "../support/seeds";
import { range, weeksOfCounts } from "../support/weeks";

const outline = (events) => events.map(({ kind, sensors }) => [kind, sensors.length]);

describe("lasting events", () => {
  for (const [sensors, hours, factor] of [
    [1, 4, 0],
    [1, 72, 0.5],
    [3, 48, 0],
    [8, 4, 0.5],
    [8, 72, 0],
    [30, 12, 0.5],
  ]) {
    it(`one of ${sensors} sensors at ${factor} times its flow for ${hours} hours is one event of its size, all in S`, () =>
      assertRate(5, 5, async (seed) => {
        const { data, scale } = weeksOfCounts({ sensors, seed });
        const start = 24 * (6 + seed) + 8;
        const lost = -scale([sensors - 1], start, hours, factor);
        const result = await decompose(data);
        const [first, ...others] = findEvents(result);
        assert.deepEqual([first.kind, first.sensors, others], ["lasting", [sensors - 1], []]);
        assertNear(first.start, start, 2);
        assertNear(first.deficit / lost, 1, 0.1);
        assertNear(-result.sparse.subMatrixRow([sensors - 1], start, start + hours - 1).sum() / lost, 1, 0.1);
      }));
  }

  it("go into L without the routine", async () => {
    const { data, scale } = weeksOfCounts();
    const lost = -scale([0], 24 * 8, 72, 0.5);
    assert.ok(-(await decompose(data, { without: "routine" })).sparse.sum() < lost / 2);
  });
});

describe("network events", () => {
  const start = 24 * 15 + 7;
  function storm(seed) {
    const { data, scale } = weeksOfCounts({ sensors: 20, seed });
    const lost = -scale(range(20), start, 12, 0.75);
    scale([5], start + 3, 2, 2);
    return { data, lost };
  }

  it("a storm is one event, which neither floods the scores nor swallows a surge during it", () =>
    assertRate(5, 5, async (seed) => {
      const { data, lost } = storm(seed);
      const result = await decompose(data);
      const events = findEvents(result);
      assert.deepEqual(outline(events), [
        ["network", 20],
        ["short", 1],
      ]);
      assertNear(events[0].deficit / lost, 1, 0.1);
      assertNear(events[0].start, start, 1);
      assertNear(events[0].end, start + 11, 1);
      assert.deepEqual([events[1].sensors, events[1].start], [[5], start + 3]);
      assert.deepEqual(
        events.map(({ partOf }) => partOf),
        [undefined, 0],
      );
      assert.deepEqual(
        range(20).filter((sensor) => result.tested.getRow(sensor).some((score) => Math.abs(score) > 6)),
        [5],
      );
    }));

  it("there is none without that part", async () => {
    const events = findEvents(await decompose(storm(1).data, { without: "network" }));
    assert.ok(events.length > 0 && events.every(({ kind }) => kind !== "network"));
  });
});

describe("spreading events", () => {
  const [start, stretch] = [24 * 9 + 15, range(10, 12)];
  const links = range(39).map((from) => ({ from, to: from + 1 }));

  /** By seed: how many sensors of a dip are in an event at its time. */
  const reached = (options) =>
    overSeeds(5, async (seed) => {
      const { data, scale } = weeksOfCounts({ sensors: 40, days: 14, week: 5, seed });
      scale(stretch, start, 3, 0.9);
      const events = findEvents(await decompose(data.matrix, { period: 24, ...options }));
      const during = events.filter(({ peakStep }) => Math.abs(peakStep - start - 1) <= 2);
      return stretch.filter((sensor) => during.some(({ sensors }) => sensors.includes(sensor))).length;
    });

  it("a dip too faint at any one station is found along the line, and not without that part", async () => {
    const linked = await reached({ links });
    const unlinked = await reached({ links, without: "links" });
    assert.ok(linked.filter((count) => count >= 7).length >= 3, linked.join());
    assert.ok(sum(unlinked) < sum(linked) / 2, unlinked.join());
  });
});

describe("plain inputs", () => {
  const peaks = (result) => findEvents(result).map(({ peakStep }) => peakStep);

  it("identical days hold no event", async () => {
    const day = weeksOfCounts({ days: 1 }).data.matrix;
    for (const matrix of [day, Matrix.div(day, 7)])
      assert.deepEqual(peaks(await decompose(matrix.repeat({ columns: 10 }))), []);
  });

  it("a ramp has no period, and its dip is the one event", async () => {
    const result = await decompose([range(300).map((step) => 50 + step / 2 - (step === 170 ? 30 : 0))]);
    assert.deepEqual([result.routinePeriod, peaks(result)], [undefined, [170]]);
  });

  it("zeros have no period, and a 10 among them is an event", async () => {
    const result = await decompose([range(300).map((step) => (step === 100 ? 10 : 0))]);
    assert.deepEqual([result.routinePeriod, peaks(result)], [undefined, [100]]);
  });
});
