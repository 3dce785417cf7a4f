import assert from "node:assert/strict";
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { generatePaper, hankelize, hankelSvt, inverseHankelize, rmse, tSvt } from "../../src";
import { assertNear } from "../support/assertions";

describe("hankelSvt", () => {
  const { data } = generatePaper({ sensors: 7, steps: 30, period: 6, rank: 2 });

  it("is the paper's t-SVT by default, in any unit, and leaves its input alone", async () => {
    const [plain, before] = [inverseHankelize(tSvt(hankelize(data, 6), 40)), data.clone()];
    assert.ok(rmse(plain, data) > 0.5);
    for (const unit of [1, 1e150, 1e-150]) {
      const fast = await hankelSvt(unit === 1 ? data : Matrix.mul(data, unit), {
        tau: 6,
        threshold: 40 * unit,
      });
      assertNear(rmse(fast.div(unit), plain), 0, 1e-9);
    }
    assert.deepEqual(data, before);
  });

  it("shows its gain each singular value in the data's units, with its place", async () => {
    const {
      leftSingularVectors: u,
      diagonal,
      rightSingularVectors: v,
    } = new SingularValueDecomposition(data.transpose());
    const changed = diagonal.map((value, index) => (index < 2 ? Math.sqrt(value) : 0));
    const gain = (value, _, index) => (index < 2 ? 1 / Math.sqrt(value) : 0);
    const found = await hankelSvt(data, { tau: 1, threshold: 0, gain });
    assertNear(rmse(found, v.mmul(Matrix.diag(changed)).mmul(u.transpose())), 0, 1e-9);
  });

  it("gives its threads back when the gain fails, however often", async () => {
    for (let call = 0; call < 6; call++)
      await assert.rejects(hankelSvt(data, { tau: 6, threshold: 1, gain: () => NaN }), /`gain` gave NaN/);
    assertNear(rmse(await hankelSvt(data, { tau: 6, threshold: 0 }), data), 0, 1e-6);
  });

  it("names a gap and a wrong option", async () => {
    await assert.rejects(hankelSvt([[1, NaN]], { tau: 1, threshold: 1 }), /gap at sensor 0, step 1/);
    await assert.rejects(hankelSvt(data, { tau: 31, threshold: 1 }), /`tau` is 31/);
    await assert.rejects(hankelSvt(data, { tau: 3 } as never), /`threshold` is missing/);
  });
});
