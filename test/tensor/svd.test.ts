import assert from "node:assert/strict";
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import seedrandom from "seedrandom";
import {
  bcirc,
  conjugateTranspose,
  hankelize,
  tensorNuclearNorm,
  tProduct,
  tSvd,
  tubalRank,
} from "../../src/tensor/plain";
import type { Tensor } from "../../src/tensor/arguments";
import { assertClose, AWKWARD_SHAPES, identityTensor, randomMatrix, randomTensor } from "../support/tensors";

function assertIsTSvd(tensor: Tensor, scale = 1): void {
  const before = tensor.map((slice) => slice.clone());
  const { u, s, v } = tSvd(tensor);
  assertClose(tensor, before, 0);
  assertClose(tProduct(tProduct(u, s), conjugateTranspose(v)), tensor, 1e-12 * scale);
  assertClose(tProduct(conjugateTranspose(u), u), identityTensor(tensor[0].rows, tensor.length));
  assertClose(tProduct(conjugateTranspose(v), v), identityTensor(tensor[0].columns, tensor.length));
  for (const slice of s) assertClose(slice, Matrix.diag(slice.diag(), slice.rows, slice.columns), 0);
  const leading = s[0].diag();
  leading.forEach((value, index) => assert.ok(value >= (leading[index + 1] ?? 0) - 1e-12 * scale));
}

describe("t-SVD", () => {
  for (const shape of AWKWARD_SHAPES) {
    const [rows, columns, depth] = shape;
    const name = shape.join(" x ");

    it(`factors a random ${name} tensor, at any scale`, () => {
      const tensor = randomTensor(seedrandom(name), shape);
      for (const scale of [1, 1e-200, 1e200])
        assertIsTSvd(
          tensor.map((slice) => Matrix.mul(slice, scale)),
          scale,
        );
    });

    it(`factors ${name} tensors of every tubal rank, and finds it`, () => {
      const random = seedrandom(name);
      for (let rank = 1; rank <= Math.min(rows, columns); rank++) {
        const tensor = tProduct(
          randomTensor(random, [rows, rank, depth]),
          randomTensor(random, [rank, columns, depth]),
        );
        assertIsTSvd(tensor);
        assert.equal(tubalRank(tensor), rank);
      }
    });

    it(`factors ${name} tensors with repeated singular values or empty Fourier slices`, () => {
      const random = seedrandom(name);
      const slice = randomMatrix(random, rows, columns);
      assertIsTSvd(tSvd(randomTensor(random, shape)).v);
      assertIsTSvd(identityTensor(rows, depth));
      assertIsTSvd(Array.from({ length: depth }, () => slice));
      assertIsTSvd(Array.from({ length: depth }, () => Matrix.zeros(rows, columns)));
    });

    it(`gives the nuclear norm of bcirc over n3, and the trace of S's first slice, at ${name}`, () => {
      const tensor = randomTensor(seedrandom(name), shape);
      const { diagonal } = new SingularValueDecomposition(bcirc(tensor), { autoTranspose: true });
      const expected = diagonal.reduce((sum, value) => sum + value) / depth;
      assert.ok(Math.abs(tensorNuclearNorm(tensor) - expected) < 1e-12);
      assert.ok(Math.abs(tSvd(tensor).s[0].trace() - expected) < 1e-12);
    });
  }

  it("factors tensors full of exact zeros and ties", () => {
    const random = seedrandom("ties");
    const upTo = (most: number): number => 1 + Math.floor(random() * most);
    for (let trial = 0; trial < 200; trial++) {
      const tensor = randomTensor(random, [upTo(6), upTo(6), upTo(4)]);
      assertIsTSvd(tensor.map((slice) => slice.mul(0.7).round()));
    }
  });

  it("factors a large constant tensor, whose remainder underflows", () => {
    const tensor = hankelize(Matrix.ones(40, 47), 3);
    assertIsTSvd(tensor);
    assert.equal(tubalRank(tensor), 1);
  });

  it("ranks zero as 0, and counts only what passes a given tolerance", () => {
    assert.equal(tubalRank([[[0, 0]], [[0, 0]]]), 0);
    assert.equal(tubalRank([Matrix.diag([1, 1e-3, 1e-12])]), 3);
    assert.equal(tubalRank([Matrix.diag([1, 1e-3, 1e-12])], 1e-6), 2);
  });

  it("says where a value is not finite", () => {
    assert.throws(() => tSvd([[[1, 2]], [[3, NaN]]]), {
      name: "InputError",
      message: /slice 1 has NaN at \(0, 1\)/,
    });
  });
});
