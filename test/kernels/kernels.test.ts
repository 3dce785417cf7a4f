// The building blocks in WebAssembly, each against its definition.
import assert from "node:assert/strict";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import seedrandom from "seedrandom";
import { kernelModule } from "../../src/kernels/module";
import { Allocator, fftPlan } from "../../src/kernels/sizes";
import { assertNear } from "../support/assertions";
import { assertClose, randomMatrix } from "../support/tensors";

const memory = new WebAssembly.Memory({ initial: 128, maximum: 65536, shared: true });
const kernels = new WebAssembly.Instance(kernelModule(memory), { env: { memory } }).exports;
const numbers = new Float64Array(memory.buffer);
let heap;

function put(values) {
  const address = heap.take(8 * values.length);
  numbers.set(values, address / 8);
  return address;
}
/** Filled with NaN, so that a kernel which reads what it has not written fails. */
const room = (length) => put(new Float64Array(length).fill(NaN));
const read = (address, rows, columns) =>
  Matrix.from1DArray(rows, columns, numbers.subarray(address / 8, address / 8 + rows * columns));

/** [re, im] as the lower triangle in 2 x 2 blocks. */
function pack([re, im]) {
  const packed = [];
  const at = (part, row, column) => (column < re.columns ? part.get(row, column) : 0);
  for (let row = 0; row < re.rows; row++) {
    for (let column = 0; column <= row; column += 2)
      packed.push(...[re, im].flatMap((part) => [at(part, row, column), at(part, row, column + 1)]));
  }
  return put([...packed, ...Array(2 * re.rows + 4).fill(0)]);
}

/** B B^H for a random complex B. */
function gram(random, size, rank) {
  const [a, b] = [randomMatrix(random, size, rank), randomMatrix(random, size, rank)];
  return [a.mmul(a.transpose()).add(b.mmul(b.transpose())), b.mmul(a.transpose()).sub(a.mmul(b.transpose()))];
}

/** The real form of a complex matrix, which has each of its eigenvalues twice. */
function realForm([re, im]) {
  const size = re.rows;
  return Matrix.zeros(2 * size, 2 * size)
    .setSubMatrix(re, 0, 0)
    .setSubMatrix(re, size, size)
    .setSubMatrix(im, size, 0)
    .setSubMatrix(Matrix.mul(im, -1), 0, size);
}

const eigenvaluesOf = (matrix) =>
  new EigenvalueDecomposition(realForm(matrix), { assumeSymmetric: true }).realEigenvalues
    .sort((first, second) => second - first)
    .filter((_, index) => index % 2 === 0);

describe("the kernels", () => {
  beforeEach(() => (heap = new Allocator()));

  it("multiply, and add to what is there", () => {
    const random = seedrandom("product");
    for (const depth of [0, 1, 7]) {
      const [a, b, c] = [
        randomMatrix(random, 6, depth),
        randomMatrix(random, depth, 16),
        randomMatrix(random, 6, 16),
      ];
      const to = put(c.to1DArray());
      kernels.multiply(6, 16, depth, put(a.to1DArray()), 8 * depth, 8, put(b.to1DArray()), 128, to, 128, 1);
      assertClose(read(to, 6, 16), depth > 0 ? a.mmul(b).add(c) : c);
    }
  });

  it("multiply in tiles, with both operands transposed", () => {
    const random = seedrandom("tiles");
    const [a, b] = [randomMatrix(random, 260, 131), randomMatrix(random, 131, 40)];
    const [left, right] = [a, b].map((matrix) => put(matrix.transpose().to1DArray()));
    const [scratch, to] = [room(1024), room(260 * 40)];
    for (let tile = 0; tile < 4; tile++)
      kernels.productTile(
        tile,
        scratch,
        32,
        260,
        40,
        131,
        left,
        8,
        8 * 260,
        right,
        8 * 131,
        8,
        to,
        8 * 40,
        0,
      );
    assertClose(read(to, 260, 40), a.mmul(b));
  });

  it("take the DFT of any length, and undo it", () => {
    const random = seedrandom("fft");
    for (const length of [1, 2, 3, 4, 5, 6, 7, 8, 9, 13, 15, 20, 25, 49, 72, 77, 80, 108, 128]) {
      const series = randomMatrix(random, length, 8);
      const frequencies = Math.floor(length / 2) + 1;
      const [plan, spectrum] = [put(fftPlan(length)), room(16 * frequencies)];
      kernels.forwardReal(length, plan, put(series.to1DArray()), room(8 * length), spectrum, 128);
      [Math.cos, Math.sin].forEach((wave, part) => {
        const waves = Matrix.zeros(frequencies, length).apply(function (frequency, step) {
          this.set(frequency, step, wave((-2 * Math.PI * frequency * step) / length));
        });
        assertClose(
          read(spectrum, frequencies, 16).subMatrix(0, frequencies - 1, 8 * part, 8 * part + 7),
          waves.mmul(series),
        );
      });
      const back = kernels.inverseReal(length, plan, spectrum, 128, room(8 * length), room(8 * length));
      assertClose(read(back, length, 8).div(length), series);
    }
  });

  const random = seedrandom("hermitian");
  const matrices = {
    "one entry": gram(random, 1, 1),
    "odd size": gram(random, 7, 9),
    "even size": gram(random, 24, 30),
    "low rank": gram(random, 17, 3),
    "equal eigenvalues": [Matrix.eye(9).add(Matrix.ones(9, 9)), Matrix.zeros(9, 9)],
    "nothing off the diagonal": [Matrix.diag([2, 5, 2, 1, 5]), Matrix.zeros(5, 5)],
  };
  for (const [name, matrix] of Object.entries(matrices)) {
    const size = matrix[0].rows;
    const expected = eigenvaluesOf(matrix).filter((value) => value > 1e-3);

    it(`find the eigenpairs of a Hermitian matrix with ${name}`, () => {
      const padded = 8 * Math.ceil(size / 8);
      const [values, vectors] = [room(size), room(2 * size * padded)];
      const norm = Math.hypot(matrix[0].norm(), matrix[1].norm());
      const work = room((size + 32) * padded);
      const count = kernels.hermitianEigenpairs(size, pack(matrix), norm, 1e-3, size, values, vectors, work);
      assertClose(read(values, 1, count), Matrix.rowVector(expected));

      const rows = read(vectors, count, 2 * padded);
      const found = [0, padded].map((first) =>
        rows.subMatrix(0, count - 1, first, first + size - 1).transpose(),
      );
      const [stacked, turned] = [found, [Matrix.mul(found[1], -1), found[0]]].map(
        ([re, im]) => new Matrix([...re.to2DArray(), ...im.to2DArray()]),
      );
      assertClose(realForm(matrix).mmul(stacked), stacked.clone().mulRowVector(expected));
      assertClose(stacked.transpose().mmul(stacked), Matrix.eye(count));
      assertNear(stacked.transpose().mmul(turned).norm(), 0);
    });

    it(`tell whether a floor is above a Hermitian matrix with ${name}`, () => {
      const below = (share) =>
        kernels.isBelow(size, pack(matrix), share * expected[0], room((size + 3) ** 2));
      assert.deepEqual([0.1, 1 - 1e-9, 1 + 1e-9, 10].map(below), [0, 0, 1, 1]);
    });
  }
});
