import assert from "node:assert/strict";
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { decompose, generatePaper, hideCells, rmse, sigmaRule, slotMedianRule } from "../../src";
import { assertNear } from "../support/assertions";

const fit = async (row, options) => (await decompose([row], options)).lowRank.getRow(0);

describe("the simple rules as models", () => {
  const row = [1, 10, null, 2, 20, null, 9, null, null];

  it("expect the slot's mean or median, and a line across a slot that was never observed", async () => {
    assert.deepEqual(await fit(row, { model: "sigma-rule", tau: 3 }), [4, 15, 9.5, 4, 15, 9.5, 4, 15, 15]);
    assert.deepEqual(await fit(row, { model: "slot-median", tau: 3 }), [2, 15, 8.5, 2, 15, 8.5, 2, 15, 15]);
  });

  it("expect the weekday's median, and need two weeks for it", async () => {
    const weeks = [1, 5, 2].flatMap((level) => [level, level, level, level, level, 50 + level, null]);
    assert.deepEqual(
      (await fit(weeks, { model: "weekday-median", tau: 1 })).slice(0, 7),
      [2, 2, 2, 2, 2, 52, 2],
    );
    await assert.rejects(fit(row, { model: "weekday-median", tau: 3 }), /needs two weeks/);
  });

  it("score as the rules do", async () => {
    const { data } = generatePaper({ sensors: 3, steps: 40, period: 4, rank: 1 });
    for (const [model, rule] of [
      ["sigma-rule", sigmaRule],
      ["slot-median", slotMedianRule],
    ] as const)
      assert.deepEqual((await decompose(data, { model, tau: 4 })).score, rule(data, { period: 4 }));
  });

  it("take the week from the dates, or from `week`", async () => {
    const weekdays = [1, 5, 2].flatMap((level) => [level, level, level, level, 50 + level]);
    const times = Float64Array.from(weekdays, (_, day) =>
      Date.UTC(2024, 0, 1 + day + 2 * Math.floor(day / 5)),
    );
    const dated = await decompose({ matrix: new Matrix([weekdays]), times } as never, {
      model: "weekday-median",
      tau: 1,
    });
    for (const found of [
      dated.lowRank.getRow(0),
      await fit(weekdays, { model: "weekday-median", tau: 1, week: 5 }),
    ])
      assert.deepEqual(found.slice(5, 10), [2, 2, 2, 2, 52]);
  });

  it("fill gaps with straight lines, and expect each observation between its neighbours", async () => {
    const { filled, lowRank } = await decompose([[null, 0, null, null, 6, 20, 10]], {
      model: "straight-line",
    });
    assert.deepEqual(filled.getRow(0), [0, 0, 2, 4, 6, 20, 10]);
    assert.deepEqual(lowRank.getRow(0).slice(4), [15, 8, 20]);
    assert.deepEqual(await fit([3], { model: "straight-line" }), [3]);
  });
});

/** The authors' iteration as they state it, with an SVD of each unfolding. */
function plainLrtc(data: number[][], tau: number, firstRho: number, iterations: number) {
  const lengths = [data.length, data[0].length / tau, tau];
  const known = data.flat();
  const indexOn = (axis, cell) =>
    [Math.floor(cell / data[0].length), Math.floor(cell / tau) % lengths[1], cell % tau][axis];
  let z = known.map((value) => value || 0);
  let fits: number[][] = [];
  let duals = lengths.map(() => z.map(() => 0));
  for (let iteration = 1; iteration <= iterations; iteration++) {
    const rho = firstRho * 1.05 ** iteration;
    fits = lengths.map((length, axis) => {
      const rows = Array.from({ length }, (): number[] => []);
      z.forEach((value, cell) => rows[indexOn(axis, cell)].push(value - duals[axis][cell] / rho));
      const svd = new SingularValueDecomposition(new Matrix(rows).transpose());
      const cut = 1 / (3 * rho);
      const kept = svd.diagonal.map((value, rank) =>
        value < cut ? 0 : rank < Math.ceil(0.1 * length) ? value : value - cut,
      );
      const back = svd.rightSingularVectors
        .mmul(Matrix.diag(kept))
        .mmul(svd.leftSingularVectors.transpose())
        .to2DArray();
      return z.map((_, cell) => back[indexOn(axis, cell)].shift()!);
    });
    z = known.map((value, cell) =>
      Number.isNaN(value)
        ? fits.reduce((sum, fit, axis) => sum + fit[cell] + duals[axis][cell] / rho, 0) / 3
        : value,
    );
    duals = duals.map((dual, axis) => dual.map((value, cell) => value + rho * (fits[axis][cell] - z[cell])));
  }
  return z.map((_, cell) => (fits[0][cell] + fits[1][cell] + fits[2][cell]) / 3);
}

describe("lrtc-tnn", () => {
  const truth = generatePaper({ sensors: 12, steps: 48, period: 8, rank: 1, anomalyShare: 0 });
  const { data, hidden } = hideCells(truth.data, { share: 0.3 });

  it("gives the iterates of the plain algorithm", async () => {
    const { lowRank } = await decompose(data, {
      model: "lrtc-tnn",
      tau: 8,
      rho: 0.01,
      maxIterations: 12,
      tol: 1e-12,
    });
    const plain = plainLrtc(data.to2DArray(), 8, 0.01, 12);
    assert.ok(Math.hypot(...plain) > 10);
    assertNear(rmse([lowRank.to1DArray()], [plain]), 0, 1e-7);
  });

  it("fills gaps in any unit, also where the last period is cut short", async () => {
    const cut = (matrix: Matrix) => matrix.subMatrix(0, 11, 0, 44);
    for (const unit of [1, 1e9]) {
      const { lowRank } = await decompose(cut(data).mul(unit), { model: "lrtc-tnn", tau: 8 });
      assert.ok(rmse(lowRank.div(unit), cut(truth.lowRank), { where: cut(hidden) }) < 0.3);
    }
  });

  it("warns where there is nothing to fill", async () => {
    const { warnings } = await decompose(truth.data, { model: "lrtc-tnn", tau: 8, maxIterations: 2 });
    assert.match(warnings.join(), /only fills gaps/);
  });
});
