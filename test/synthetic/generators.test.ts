import assert from "node:assert/strict";
import { Matrix, solve } from "ml-matrix";
import { generatePaper, hideCells, plantAnomalies } from "../../src/synthetic";
import { assertNear, assertRefused } from "../support/assertions";

const rms = (matrix, count = matrix.size) => matrix.norm() / Math.sqrt(count);

describe("generatePaper", () => {
  const small = { sensors: 6, steps: 50 };

  it("is pinned for seed 1", () => {
    const { data, sparse, lowRank } = generatePaper();
    assertNear(data.get(0, 0), 18.94601436446018, 1e-9);
    assertNear(data.sum(), 7057.056624749729, 1e-6);
    assertNear(sparse.sum(), 7033.092904592947, 1e-6);
    assertNear(lowRank.get(99, 1199), -4.864199422894593, 1e-9);
  });

  it("follows the paper's formulas", () => {
    const { data, lowRank, sparse, labels } = generatePaper({ seed: 2 });
    const waves = new Matrix(1200, 4);
    waves.apply((step, column) => {
      const [t, r] = [(step + 1) / 10, column + 1];
      waves.set(step, column, Math.sin((Math.PI / 4) * r * t + (Math.PI / 4) * r));
    });
    const factors = solve(waves, lowRank.transpose());
    assertNear(rms(waves.mmul(factors).sub(lowRank.transpose())), 0, 1e-10);
    assertNear(rms(factors), 20, 2);
    assert.equal(labels.sum(), 12000);
    assertNear(rms(sparse, 12000), 40, 1);
    assertNear(rms(data.sub(lowRank).sub(sparse)), 0.1, 0.001);
  });

  it("draws each part from its own stream", () => {
    const first = generatePaper(small);
    assert.deepEqual(generatePaper({ ...small, noiseSd: 0, rank: 2 }).sparse, first.sparse);
    const denser = generatePaper({ ...small, anomalyShare: 0.3 });
    assert.deepEqual(denser.lowRank, first.lowRank);
    assertNear(rms(denser.sparse.mul(first.labels).sub(first.sparse)), 0, 0);
    assert.notDeepEqual(generatePaper({ ...small, seed: 11 }).labels, first.labels);
  });

  it("repeats with the period asked for", () => {
    const { lowRank } = generatePaper({ ...small, period: 7 });
    assertNear(lowRank.get(3, 2), lowRank.get(3, 9), 1e-10);
  });

  it("refuses bad options", () => {
    assertRefused(() => generatePaper({ anomalyShare: 10 }), /`anomalyShare` is 10; give .* from 0 to 1/);
    assertRefused(() => generatePaper({ seed: "1" }), /`seed` is "1"/);
    assertRefused(() => generatePaper({ noise: 1 }), /does not take `noise`/);
    assertRefused(() => generatePaper(3), /give an object/);
    assertRefused(() => generatePaper({ sensors: 1e6, steps: 1e6 }), /do not fit/);
  });
});

describe("hideCells", () => {
  const ones = Matrix.ones(5, 24);

  it("is pinned for seed 1", () => {
    assert.equal(hideCells(Matrix.ones(1, 12), { share: 0.25 }).hidden.getRow(0).join(""), "010000100001");
  });

  for (const [pattern, height, width] of [
    ["random", 1, 1],
    ["periods", 1, 4],
    ["blocks", 5, 6],
  ]) {
    it(`hides whole ${height} x ${width} tiles as "${pattern}", more for a larger share`, () => {
      const { data, hidden, observed } = hideCells(ones, { pattern, share: 0.5, period: 4 });
      const more = hideCells(ones, { pattern, share: 0.75, period: 4 }).hidden;
      assert.equal(hidden.sum(), 60);
      assert.equal(ones.sum(), 120);
      ones.apply((row, step) => {
        assert.equal(hidden.get(row, step), hidden.get(row - (row % height), step - (step % width)));
        assert.equal(data.get(row, step), hidden.get(row, step) ? NaN : 1);
        assert.equal(observed.get(row, step), 1 - hidden.get(row, step));
        assert.ok(more.get(row, step) >= hidden.get(row, step));
      });
    });
  }

  it("does not count an earlier gap as hidden, and covers a last part block", () => {
    const { hidden, observed } = hideCells([[1, NaN, 3]], { share: 1, pattern: "blocks", length: 2 });
    assert.deepEqual([hidden.getRow(0), observed.sum()], [[1, 0, 1], 0]);
  });

  it("refuses bad options", () => {
    assertRefused(() => hideCells(ones, { share: 30 }), /`share` is 30/);
    assertRefused(() => hideCells(ones, { share: 0.3, pattern: "periods" }), /`period` is missing/);
    assertRefused(() => hideCells(ones, { share: 0.3, pattern: "days" }), /one of random, periods, blocks/);
  });
});

describe("plantAnomalies", () => {
  it("is pinned for seed 1", () => {
    const { events } = plantAnomalies([Array(24).fill(100), Array(24).fill(50)], { period: 12, count: 3 });
    assert.deepEqual(events, [
      { start: 20, end: 23, sensors: [0], kind: "surge" },
      { start: 4, end: 6, sensors: [0], kind: "surge" },
      { start: 3, end: 7, sensors: [1], kind: "drop" },
    ]);
  });

  it("scales separate runs inside busy, observed stretches of one period", () => {
    const day = [3, 3, ...Array(18).fill(101)];
    const rows = Array.from({ length: 8 }, () => [...day, ...day, ...day.with(9, NaN), ...day.slice(0, 7)]);
    const { data, sparse, labels, events } = plantAnomalies(rows, { period: 20, count: 30, seed: 4 });
    const expected = Matrix.zeros(8, 67);
    assert.equal(events.length, 30);
    for (const {
      start,
      end,
      sensors: [row],
      kind,
    } of events) {
      assert.ok(end - start >= 1 && end - start <= 7 && Math.floor(start / 20) === Math.floor(end / 20));
      for (let step = start; step <= end; step++) {
        const [value, [least, most]] = [data.get(row, step), kind === "drop" ? [30, 71] : [131, 202]];
        assert.ok(rows[row][step] === 101 && Number.isInteger(value) && value >= least && value <= most);
        expected.set(row, step, expected.get(row, step) + 1);
      }
    }
    assert.deepEqual(labels, expected);
    assert.deepEqual(data.sub(sparse).to2DArray(), rows);
  });

  it("does not round real values", () => {
    const { data } = plantAnomalies([[0.5, 0.5]], {
      period: 2,
      count: 1,
      drop: [0.5, 0.5],
      surge: [1.5, 1.5],
    });
    assert.equal(Math.abs(data.get(0, 0) - 0.5), 0.25);
  });

  it("says so when there is no room", () => {
    assertRefused(
      () => plantAnomalies([Array(20).fill(3)], { period: 10 }),
      /only 0 of 2 runs .* `minLevel`/,
    );
    assertRefused(() => plantAnomalies([Array(20).fill(3)], { period: 10, drop: [0.7, 0.3] }), /least, most/);
  });
});
