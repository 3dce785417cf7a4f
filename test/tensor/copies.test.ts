import { Matrix } from "ml-matrix";
import { openCopiesOperator } from "../../src/tensor/copies";
import { tSvt } from "../../src/tensor/plain";
import { Random } from "../../src/tensor/random";
import { assertClose, AWKWARD_SHAPES, identityTensor, randomTensor } from "../support/tensors";

async function assertThresholds(tensor, threshold) {
  const [{ rows, columns }] = tensor;
  const axes = [
    [{ count: rows, stride: columns }],
    [{ count: columns, stride: 1 }],
    [{ count: tensor.length, stride: rows * columns }],
  ] as const;
  const shape = { sensors: tensor.length, steps: rows * columns, tau: 1 };
  const values = Float64Array.from(tensor.flatMap((slice) => slice.to1DArray()));
  const operator = await openCopiesOperator(shape, { axes, weight: 1 }, { threads: 2 });
  await operator.threshold(values, threshold, values).finally(() => operator.close());
  const slices = tensor.map((_, k) =>
    Matrix.from1DArray(rows, columns, values.slice(k * shape.steps, (k + 1) * shape.steps)),
  );
  assertClose(slices, tSvt(tensor, threshold), 1e-9);
}

describe("thresholding a tensor of copies", () => {
  const random = new Random(1, "copies");
  const uniform = () => random.uniform();
  for (const shape of [...AWKWARD_SHAPES, [19, 41, 3], [75, 90, 1], [90, 66, 1]] as typeof AWKWARD_SHAPES) {
    it(`is t-SVT on ${shape.join(" x ")}, keeping most, some or none`, async () => {
      for (const threshold of [0.1, 0.8 * Math.sqrt(shape[1] * shape[2]), 1e3])
        await assertThresholds(randomTensor(uniform, shape), threshold);
    });
  }

  it("keeps the vectors of many equal singular values apart", () =>
    assertThresholds(identityTensor(70, 1), 0.25));
});
