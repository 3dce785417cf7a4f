import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { decompose, findEvents } from "../../src";
import { assertNear } from "../support/assertions";
import { range, weeksOfCounts } from "../support/weeks";

const outline = (events) => events.map(({ kind, sensors }) => [kind, sensors.length]);

describe("lasting events", () => {
  for (const [sensors, hours, factor] of [
    [1, 4, 0],
    [1, 72, 0.5],
    [3, 48, 0],
    [30, 12, 0.5],
  ]) {
    it(`one of ${sensors} sensors at ${factor} times its flow for ${hours} hours is one event of its size, all in S`, async () => {
      const { data, scale } = weeksOfCounts({ sensors });
      const start = 24 * 10 + 8;
      const lost = -scale([sensors - 1], start, hours, factor);
      const result = await decompose(data);
      const events = findEvents(result);
      assert.deepEqual(outline(events), [["lasting", 1]]);
      assertNear(events[0].start, start, 2);
      assertNear(events[0].deficit / lost, 1, 0.1);
      assertNear(-result.sparse.subMatrixRow([sensors - 1], start, start + hours - 1).sum() / lost, 1, 0.1);
    });
  }

  it("go into L without that part", async () => {
    const { data, scale } = weeksOfCounts();
    const lost = -scale([0], 24 * 8, 72, 0.5);
    for (const without of ["lasting", "routine"] as const)
      assert.ok(-(await decompose(data, { without })).sparse.sum() < lost / 2);
  });
});

describe("network events", () => {
  const { data, scale } = weeksOfCounts({ sensors: 20 });
  const start = 24 * 15 + 7;
  const lost = -scale(range(20), start, 12, 0.75);
  scale([5], start + 3, 2, 2);

  it("a storm is one event, which neither floods the scores nor hides a surge during it", async () => {
    const result = await decompose(data);
    const events = findEvents(result);
    assert.deepEqual(outline(events), [
      ["network", 20],
      ["short", 1],
    ]);
    assertNear(events[0].deficit / lost, 1, 0.1);
    assert.equal(result.score.to1DArray().filter((score) => Math.abs(score) > 6).length, 2);
    assert.deepEqual(
      range(data.matrix.columns).filter((step) => Math.abs(result.networkScore[step]) > 6),
      range(12, start),
    );
  });

  it("there is none without that part", async () => {
    assert.ok(
      findEvents(await decompose(data, { without: "network" })).every(({ kind }) => kind !== "network"),
    );
  });
});

describe("spreading events", () => {
  const { data, scale } = weeksOfCounts({ sensors: 40, days: 14, week: 5 });
  const [start, stretch] = [24 * 9 + 15, range(10, 12)];
  scale(stretch, start, 3, 0.92);
  scale([30], 24 * 3 + 8, 2, 0.5);
  const line = (stride) =>
    range(39).map((at) => ({ from: (at * stride) % 40, to: ((at + 1) * stride) % 40 }));

  it("a dip too faint at any one station is found along the line", async () => {
    const events = findEvents(await decompose(data, { links: line(1) }));
    const { sensors, peakStep } = events.find(({ kind }) => kind === "spreading");
    assert.equal(events.length, 2);
    assertNear(peakStep, start + 1, 1.5);
    assert.ok(sensors.filter((sensor) => stretch.includes(sensor)).length >= 8);
  });

  it("with no links, wrong ones, or that part switched off, the plain event is all that is found", async () => {
    for (const options of [{}, { links: line(11) }, { links: line(1), without: "links" as const }])
      assert.deepEqual(
        findEvents(await decompose(data, options)).map(({ sensors }) => sensors),
        [[30]],
      );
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
