import assert from "node:assert/strict";
import seedrandom from "seedrandom";
import { bcirc, conjugateTranspose, fold, tProduct, unfold } from "../../src/tensor/plain";
import { assertClose, AWKWARD_SHAPES, identityTensor, randomTensor } from "../support/tensors";

describe("t-algebra", () => {
  it("lays out unfold and bcirc as the paper prints them", () => {
    const tensor = [[[1, 2]], [[3, 4]], [[5, 6]]];
    assert.deepEqual(unfold(tensor).to2DArray(), tensor.flat());
    assert.deepEqual(bcirc(tensor).to2DArray(), [
      [1, 2, 5, 6, 3, 4],
      [3, 4, 1, 2, 5, 6],
      [5, 6, 3, 4, 1, 2],
    ]);
  });

  for (const [rows, columns, depth] of AWKWARD_SHAPES) {
    it(`meets the definitions at ${rows} x ${columns} x ${depth}`, () => {
      const random = seedrandom(`algebra ${rows} ${columns} ${depth}`);
      const a = randomTensor(random, [rows, columns, depth]);
      const b = randomTensor(random, [columns, 3, depth]);
      assertClose(fold(unfold(a), depth), a, 0);
      assertClose(tProduct(a, b), fold(bcirc(a).mmul(unfold(b)), depth));
      assertClose(tProduct(a, identityTensor(columns, depth)), a, 0);
      assertClose(bcirc(conjugateTranspose(a)), bcirc(a).transpose(), 0);
    });
  }

  it("refuses shapes that do not fit", () => {
    const refuses = (action: () => unknown, message: RegExp): void =>
      assert.throws(action, { name: "InputError", message });
    refuses(() => unfold([]), /at least one/);
    refuses(() => bcirc([[[1]], [[1, 2]]]), /slice 1 is 1 x 2/);
    refuses(() => fold([[1], [2], [3]], 2), /`depth` 2/);
    refuses(() => tProduct([[[1, 2]]], [[[1, 2]]]), /needs 2 rows/);
    refuses(() => tProduct([[[1]]], [[[1]], [[2]]]), /1 x 1 x 1 by 1 x 1 x 2/);
  });
});
