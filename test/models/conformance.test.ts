// What every decomposition must do. A new model joins these tests by its line in the registry.
import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { decompose } from "../../src/api/decompose";
import { DECOMPOSITIONS, findModel } from "../../src/models/registry";
import type { DecomposeOptions } from "../../src/models/types";
import { generatePaper, hideCells } from "../../src/synthetic";
import { assertNear } from "../support/assertions";

const PERIOD = 8;
const [SENSORS, STEPS] = [24, 64];
const small = { sensors: SENSORS, steps: STEPS, period: PERIOD, rank: 2 };

const { data, lowRank: truth } = generatePaper({ ...small, anomalyShare: 0.02 });
const build = (cell: (sensor: number, step: number) => number, sensors = SENSORS) =>
  Array.from({ length: sensors }, (_, sensor) =>
    Array.from({ length: STEPS }, (_, step) => cell(sensor, step)),
  );
const wave = (step: number) => 2.5 + Math.sin((2 * Math.PI * step) / PERIOD);
const distance = (found: Matrix, expected) =>
  Matrix.sub(found, expected).norm() / new Matrix(expected).norm();

function assertFinite(result) {
  for (const part of ["lowRank", "sparse", "score", "filled"])
    assert.ok(result[part].to1DArray().every(Number.isFinite), `${part} is not finite`);
}

for (const { name: model } of DECOMPOSITIONS) {
  const { options: taken, forGaps } = findModel(model);
  // As in the paper, a model is told the true period and rank if it asks for them.
  const run = (input, { tau = PERIOD, rank = 2, ...options }: DecomposeOptions = {}) => {
    const told = Object.entries({ tau, rank }).filter(([name]) => name in taken);
    return decompose(input, { model, ...Object.fromEntries(told), ...options });
  };

  describe(`${model} as a model`, () => {
    let first;
    before(async () => (first = await run(data)));

    it("takes most of the anomalies out of L", () => {
      assertFinite(first);
      assert.ok(distance(first.lowRank, truth) < distance(data, truth) / 2);
    });

    it("gives the same again from the options that it reports, on any number of threads", async () => {
      const again = await decompose(data, { ...first.options, threads: 1 });
      assert.deepEqual(
        [again.lowRank, again.sparse, again.history],
        [first.lowRank, first.sparse, first.history],
      );
    });

    it("leaves its input as it was", async () => {
      const rows = data.to2DArray().map((row) => Float64Array.from(row));
      await run(rows, { maxIterations: 3 });
      assert.deepEqual(new Matrix(rows), data);
    });

    it("scales with the data", async () => {
      for (const factor of [1e-6, 1e6]) {
        const { lowRank } = await run(Matrix.mul(data, factor));
        assertNear(distance(lowRank.div(factor), first.lowRank), 0, 1e-4);
      }
    });

    it("splits zeros into zeros", async () => {
      const result = await run(build(() => 0));
      assert.equal(result.status, "converged");
      for (const part of ["lowRank", "sparse", "score"]) assertNear(result[part].norm(), 0, 1e-9);
    });

    const regular = {
      constant: build(() => 7),
      "rank-one": build((sensor, step) => (sensor + 5) * wave(step)),
    };
    for (const [kind, rows] of Object.entries(regular)) {
      it(`keeps ${kind} data in L`, async () => {
        const result = await run(rows);
        assertFinite(result);
        assertNear(distance(result.lowRank, rows), 0, 0.01);
      });
    }

    it("runs on a single row and on a single cell", async () => {
      const row = await run(
        build((_, step) => wave(step), 1),
        { rank: 1 },
      );
      assertFinite(row);
      assert.deepEqual([row.lowRank.rows, row.lowRank.columns], [1, STEPS]);
      assertFinite(await run([[3]], { tau: 1, rank: 1 }));
    });

    it("names an empty sensor, leaves it empty, and fits the others as before", async () => {
      const result = await run([...data.to2DArray(), Array(STEPS).fill(null)]);
      assert.match(result.warnings.join(), /sensor 24 has no observation/);
      assert.ok(result.lowRank.getRow(SENSORS).every(Number.isNaN));
      assert.deepEqual(result.lowRank.to2DArray().slice(0, SENSORS), first.lowRank.to2DArray());
    });

    const gaps = hideCells(data, { share: 0.1 });
    if (forGaps) {
      it("names a model that takes gaps", async () => {
        await assert.rejects(run(gaps.data), {
          name: "InputError",
          message: new RegExp(`use .* ${forGaps}`),
        });
        assert.equal(findModel(forGaps).forGaps, undefined);
      });
    } else {
      it("fills gaps, and finds no anomaly in them", async () => {
        const { lowRank, sparse } = await run(gaps.data);
        assert.ok(distance(lowRank.mul(gaps.hidden), Matrix.mul(truth, gaps.hidden)) < 0.1);
        assert.equal(sparse.mul(gaps.hidden).norm(), 0);
      });
    }

    it("warns at its iteration limit", async () => {
      const { status, history, warnings } = await run(data, { maxIterations: 2 });
      assert.deepEqual([status, history.length], ["iteration-limit", 2]);
      assert.match(warnings.join(), /limit of 2 iterations/);
    });

    it("stops when aborted", async () => {
      const controller = new AbortController();
      const seen: number[] = [];
      const onProgress = ({ iteration }) =>
        seen.push(iteration) === 2 && controller.abort(new Error("enough"));
      await assert.rejects(run(data, { onProgress, signal: controller.signal }), /enough/);
      assert.deepEqual(seen, [1, 2]);
    });
  });
}
