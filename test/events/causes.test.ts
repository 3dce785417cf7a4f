// One cause is one row, and its loss is counted once.
import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { detect, eventStory, eventTable } from "../../src";
import { Random } from "../../src/tensor/random";
import { assertNear } from "../support/assertions";
import { assertRate, sum } from "../support/seeds";
import { range, weeksOfCounts } from "../support/weeks";

const sorted = (sensors) => sensors.toSorted((one, other) => one - other);

describe("a closure of many sensors", () => {
  for (const [closed, sensors] of [
    [3, 10],
    [4, 8],
    [12, 20],
    [19, 20],
  ]) {
    it(`is one drop at the ${closed} of ${sensors} that were closed`, () =>
      assertRate(5, 5, async (seed) => {
        const { data, scale } = weeksOfCounts({ sensors, seed });
        const lost = scale(range(closed), 24 * 15 + 7, 13, 0);
        const { events } = await detect(data);
        assert.deepEqual(
          events.map(({ sensors }) => sorted(sensors)),
          [range(closed)],
        );
        assert.equal(events[0].kind, closed > sensors / 2 ? "network" : "lasting");
        assertNear(events[0].net / lost, 1, 0.05);
      }));
  }
});

describe("a change of level that stays", () => {
  for (const [days, from, factor] of [
    [28, 18, 0],
    [56, 30, 0.6],
    [200, 20, 1.4],
  ]) {
    it(`to ${factor} times, from day ${from} of ${days}, is one event from its start`, () =>
      assertRate(5, 5, async (seed) => {
        const { data, scale } = weeksOfCounts({ days, seed });
        const start = 24 * from + 9;
        const change = scale([1], start, 24 * days - start, factor);
        const { events, sparse } = await detect(data);
        assert.deepEqual(
          events.map(({ kind, sensors }) => [kind, sensors]),
          [["lasting", [1]]],
        );
        assertNear(events[0].start, start, 2);
        assertNear(events[0].end, 24 * days - 1, 6);
        for (const total of [events[0].net, sum(sparse.getRow(1))]) assertNear(total / change, 1, 0.1);
      }));
  }

  it("hides no short event within it, and the two add up to the whole change", () =>
    assertRate(5, 5, async (seed) => {
      const { data, scale } = weeksOfCounts({ days: 56, seed });
      const changes = [scale([1], 24 * 21, 24 * 35, 0.6), scale([1], 24 * 44 + 7, 3, 3)];
      const nets = sorted((await detect(data)).events.map(({ net }) => net));
      assert.equal(nets.length, 2);
      nets.forEach((net, at) => assertNear(net / changes[at], 1, 0.1));
    }));

  it("at every sensor is one network event", () =>
    assertRate(5, 5, async (seed) => {
      const { data, scale } = weeksOfCounts({ sensors: 8, days: 56, seed });
      const change = scale(range(8), 24 * 36, 24 * 20, 0.5);
      const { events } = await detect(data);
      assert.deepEqual(
        events.map(({ kind, sensors }) => [kind, sensors.length]),
        [["network", 8]],
      );
      assertNear(events[0].net / change, 1, 0.05);
    }));

  it("that comes and goes over weeks, in years of daily data, is one event", () =>
    assertRate(5, 5, async (seed) => {
      const random = new Random(seed, "slump");
      const depth = (day) => 0.8 * Math.max(0, Math.min(1, (day - 1000) / 20, (1280 - day) / 50));
      const row = range(1500).map((day) => 30_000 * (1 - depth(day)) * (1 + random.normal(0.08)));
      const times = range(1500).map((day) => Date.UTC(2017, 5, 1 + day));
      const { events } = await detect({ matrix: new Matrix([row]), times, period: 7 });
      assert.equal(events.length, 1);
      assertNear(events[0].start, 1005, 10);
      assertNear(events[0].net / (-30_000 * sum(range(1500).map(depth))), 1, 0.1);
    }));
});

describe("a closure during a storm", () => {
  const links = range(19).map((from) => ({ from, to: from + 1 }));
  function storm(seed) {
    const { data, scale } = weeksOfCounts({ sensors: 20, seed });
    const start = 24 * 15 + 7;
    const changes = [
      scale(range(20), start, 12, 0.7),
      scale([4, 5, 6], start + 1, 8, 0),
      scale([7], start + 1, 8, 2.5),
    ];
    return { data, changes };
  }

  it("names the storm, and each loss and gain is counted once", () =>
    assertRate(5, 5, async (seed) => {
      const { data, changes } = storm(seed);
      const { events } = await detect(data, { links });
      const [wide, local] = ["network", "lasting"].map((kind) =>
        events.find((event) => event.kind === kind)!,
      );
      assert.deepEqual([events.length, events[local.partOf!]], [2, wide]);
      [wide.net, local.net, local.gained].forEach((total, at) => assertNear(total / changes[at], 1, 0.1));
    }));

  it("has stories and a table that agree with the rows", async () => {
    const result = await detect(storm(1).data, { links });
    for (const event of result.events) {
      const { parts, sensors, start, end, recovered, net, deficit, surplus } = event;
      assert.deepEqual(sorted(parts.map(({ sensor }) => sensor)), sorted(sensors));
      assert.deepEqual(
        [start, end],
        [Math.min(...parts.map(({ onset }) => onset)), Math.max(...parts.map(({ end }) => end))],
      );
      assert.ok(recovered! > end);
      assertNear(surplus - deficit, net, 1e-6);
      const story = eventStory(result, event);
      assert.match(story, /no test of whether it is real/);
      assert.doesNotMatch(story, /Spreading|spread from [A-Z]/);
      assert.equal(/part of the network-wide event/.test(story), event.partOf !== undefined);
    }
    assert.equal(eventTable(result).columns.at(-1), "Part of");
  });
});

describe("a sensor that is the sum of the others", () => {
  it("is named in a warning", async () => {
    const { matrix } = weeksOfCounts({ days: 7 }).data;
    assert.deepEqual((await detect(matrix)).warnings, []);
    assert.match(
      (await detect(matrix.addRow(1, matrix.sum("column")))).warnings.join(),
      /"1" is the sum of the others/,
    );
  });

  it("is named also where it counts what gaps hide", async () => {
    const { matrix } = weeksOfCounts({ days: 7 }).data;
    matrix.addRow(0, matrix.sum("column"));
    for (let step = 0; step < matrix.columns; step += 3) matrix.set(1 + (step % 2), step, NaN);
    assert.match((await detect(matrix)).warnings.join(), /"0" is the sum of the others/);
    assert.doesNotMatch((await detect(matrix.removeRow(3))).warnings.join(), /sum of the others/);
  });
});
