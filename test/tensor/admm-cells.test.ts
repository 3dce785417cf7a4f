import assert from "node:assert/strict";
import seedrandom from "seedrandom";
import { openAdmmCells, plainCells } from "../../src/tensor/admm-cells";
import { openOperator } from "../../src/tensor/operator";
import { assertNear } from "../support/assertions";

async function iterate(cells, gamma) {
  const distances: number[] = [await cells.largestSingularValue()];
  for (let rho = 0.02; rho < 2; rho *= 1.6)
    distances.push(await cells.thresholdTarget(1 / rho), await cells.updateCells(gamma, rho, 1.6 * rho));
  const { lowRank, sparse } = cells.parts();
  cells.close();
  assert.ok(lowRank.some(Boolean) && sparse.some(Boolean));
  return [...distances, ...lowRank, ...sparse];
}

describe("ADMM's cells in the kernels", () => {
  for (const [sensors, steps, tau] of [
    [3, 17, 4],
    [19, 64, 9],
    [9, 41, 1],
  ]) {
    it(`follow their plain twin at ${sensors} x ${steps}, with gaps`, async () => {
      const random = seedrandom(`cells ${steps}`);
      const data = Float64Array.from({ length: sensors * steps }, () =>
        random() < 0.2 ? NaN : 12 * random(),
      );
      const shape = { sensors, steps, tau };
      const gamma = 1 / Math.sqrt(steps * tau);
      const plain = await iterate(
        plainCells(await openOperator(shape, { threads: 1 }, "iterates"), data, 4),
        gamma,
      );
      const fast = await iterate(await openAdmmCells(shape, data, 4, { threads: 2 }), gamma);
      fast.forEach((value, place) => assertNear(value, plain[place], 1e-9));
    });
  }
});
