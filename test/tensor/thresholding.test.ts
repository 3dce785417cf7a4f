import assert from "node:assert/strict";
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import seedrandom from "seedrandom";
import { bcirc, softShrink, tensorNuclearNorm, tProduct, tSvd, tSvt, unfold } from "../../src/tensor/plain";
import type { Tensor } from "../../src/tensor/arguments";
import { assertClose, AWKWARD_SHAPES, identityTensor, randomTensor } from "../support/tensors";

function matrixSvt(matrix: Matrix, threshold: number): Matrix {
  const svd = new SingularValueDecomposition(matrix, { autoTranspose: true });
  const kept = Matrix.diag(svd.diagonal.map((value) => Math.max(value - threshold, 0)));
  return svd.leftSingularVectors.mmul(kept).mmul(svd.rightSingularVectors.transpose());
}

describe("tSvt", () => {
  for (const shape of AWKWARD_SHAPES) {
    it(`is the matrix SVT of bcirc at ${shape.join(" x ")}`, () => {
      const tensor = randomTensor(seedrandom(shape.join()), shape);
      for (const threshold of [0, 0.3, 2, 1000]) {
        assertClose(bcirc(tSvt(tensor, threshold)), matrixSvt(bcirc(tensor), threshold));
      }
    });
  }

  it("minimises Lemma 1's objective", () => {
    const random = seedrandom("lemma");
    const target = randomTensor(random, [3, 4, 5]);
    const objective = (tensor: Tensor): number =>
      1.5 * tensorNuclearNorm(tensor) + unfold(tensor).sub(unfold(target)).norm() ** 2 / 2;
    const best = tSvt(target, 1.5);
    for (let trial = 0; trial < 30; trial++) {
      const nearby = randomTensor(random, [3, 4, 5]).map((step, index) => step.mul(1e-3).add(best[index]));
      assert.ok(objective(nearby) > objective(best));
    }
  });

  it("keeps repeated singular values, and ones that a Gram matrix would lose", () => {
    const { u, v } = tSvd(randomTensor(seedrandom("graded"), [4, 4, 6]));
    const withValues = (values: number[]): Tensor =>
      tProduct(
        tProduct(
          u,
          identityTensor(4, 6).map((slice) => slice.mulRowVector(values)),
        ),
        v,
      );
    const expected = withValues([1 - 1e-11, 1 - 1e-11, 2e-11, 0]);
    assertClose(tSvt(withValues([1, 1, 3e-11, 5e-12]), 1e-11), expected, 1e-14);
  });

  it("refuses a negative threshold", () => {
    assert.throws(() => tSvt([[[1]]], -1), { name: "InputError", message: /`threshold` is -1/ });
  });
});

describe("softShrink", () => {
  it("moves each entry towards 0 and leaves its argument alone", () => {
    const matrix = new Matrix([[-3, -1, -0.5, 0, 1, 2.5]]);
    assert.deepEqual(softShrink(matrix, 1).to2DArray(), [[-2, 0, 0, 0, 0, 1.5]]);
    assert.equal(matrix.get(0, 0), -3);
  });

  it("refuses NaN", () => {
    assert.throws(() => softShrink([[NaN]], 1), { name: "InputError" });
    assert.throws(() => softShrink([[1]], NaN), { name: "InputError" });
  });
});
