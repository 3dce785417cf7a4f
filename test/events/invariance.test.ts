// Neither the unit nor the order of the sensors changes an event.
import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { detect, forecast, hideCells } from "../../src";
import { Random } from "../../src/tensor/random";
import { assertNear } from "../support/assertions";
import { assertClose } from "../support/tensors";
import { range, weeksOfCounts } from "../support/weeks";

/** Counts on a ring with chords, with a closure, a wave, a storm and a shift, and on some seeds few counts, gaps or no times. */
function drawCase(seed) {
  const random = new Random(seed, "invariance");
  const sensors = [7, 30, 60][seed % 3];
  const { data, scale } = weeksOfCounts({ sensors, days: random.integer(22, 30), seed });
  scale([0], 24 * 3 + 7, 30, 0);
  for (const sensor of range(5, 2)) scale([sensor], 24 * 8 + 6 + sensor, 4, 0.5);
  scale(range(sensors), 24 * 10 + 7, 8, 0.7);
  scale([1], 24 * 15, data.matrix.columns - 24 * 15, 1.6);
  const counts = seed % 4 === 0 ? Matrix.div(data.matrix, 60).floor() : data.matrix;
  const matrix = seed % 2 === 0 ? counts : hideCells(counts, { share: 0.2, seed }).data;
  const links = range(sensors).flatMap((from) =>
    [1, 5].map((step) => ({ from, to: (from + step) % sensors })),
  );
  return {
    data: seed % 5 === 0 ? { matrix } : { ...data, matrix },
    links,
    order: [...random.sample(sensors, sensors)],
  };
}

function assertSameEvents(found, known, unit, rowOf = (sensor) => sensor) {
  const outline = (events, rowOf) =>
    events.map(({ kind, start, end, partOf, origin, parts }) => [
      [kind, start, end, partOf, origin === undefined ? undefined : rowOf(origin)],
      parts.map(({ sensor, onset, end, role }) => `${rowOf(sensor)} ${onset} ${end} ${role}`).sort(),
    ]);
  assert.deepEqual(
    outline(found, rowOf),
    outline(known, (sensor) => sensor),
  );
  found.forEach(({ net, peakScore }, rank) => {
    assertNear(net / unit / known[rank].net, 1, 1e-6);
    assertNear(peakScore / known[rank].peakScore, 1, 1e-6);
  });
}

describe("the events and the filled gaps", () => {
  for (const seed of range(6, 1)) {
    it(`are the same in another unit and order, on seed ${seed}`, async () => {
      const { data, links, order } = drawCase(seed);
      const known = await detect(data, { links });
      assert.ok(known.events.length >= 2);

      const unit = [7.3, 1e-3 / 3][seed % 2];
      const scaled = await detect({ ...data, matrix: Matrix.mul(data.matrix, unit) }, { links });
      assertSameEvents(scaled.events, known.events, unit);
      assertClose(scaled.filled.div(unit), known.filled, 1e-6);

      const moved = links.map(({ from, to }) => ({ from: order.indexOf(from), to: order.indexOf(to) }));
      const shuffled = await detect({ ...data, matrix: data.matrix.subMatrixRow(order) }, { links: moved });
      assertSameEvents(shuffled.events, known.events, 1, (sensor) => order[sensor]);
      assertClose(shuffled.filled, known.filled.subMatrixRow(order), 1e-6);
    });
  }

  it("take whole numbers with little noise as they are", async () => {
    const random = new Random(1, "pressure");
    const rows = range(3).map(() => range(672).map(() => Math.round(1013 + random.normal(0.7))));
    for (const step of range(3, 400)) rows[1][step] -= 40;
    const { events } = await detect(rows, { period: 24 });
    assert.deepEqual(
      events.map(({ sensors, start, end }) => [sensors, start, end]),
      [[[1], 400, 402]],
    );
  });

  it("hold nothing in rare counts, with or without a fraction among them", async () => {
    const random = new Random(1, "rare");
    const rows = range(6).map(() => range(672).map(() => Number(random.uniform() < 0.1)));
    assert.deepEqual((await detect(rows, { period: 24 })).events, []);
    for (const row of rows) row[100] = 0.5;
    assert.deepEqual((await detect(rows, { period: 24 })).events, []);
  });
});

describe("a forecast", () => {
  it("is the same in another unit", () => {
    for (const seed of [3, 4]) {
      const { data } = drawCase(seed);
      const [known, scaled] = [1, 7.3].map((unit) =>
        forecast({ ...data, matrix: Matrix.mul(data.matrix, unit) }, { horizon: 6 }),
      );
      for (const part of ["forecast", "lower", "upper"])
        assertClose(scaled[part].div(7.3), known[part], 1e-4);
    }
  });
});
