// The leading singular vectors of a matrix that changes little from call to call, by subspace iteration.
import type * as MlMatrix from "ml-matrix";
import { Random } from "../../tensor/random";
import { sensorRow, type Series } from "../../series/series";
import type { Pacer } from "../pacer";
import type { Rows } from "./rows";
import { addMultiple, dot, type Factor, factorIn, fillNormal, norm, scale } from "./vectors";

/** A vector that orthogonalisation leaves with less than this share of its length is rounding error. */
const LOST = 1e-14;

/** The matrix is nearly `basis` (orthonormal, over the sensors) times `loadings` (over the steps). */
export class LeadingSubspace {
  readonly loadings: Factor;
  readonly left: Factor;
  private readonly basis: Factor;
  private readonly random = new Random(0, "subspace");

  /** The matrix is among the arrays of `rows`. */
  constructor(
    private readonly matrix: Series,
    rank: number,
    private readonly rows: Rows<"basis" | "left" | "loadings">,
    private readonly pacer: Pacer,
  ) {
    const { basis, left, loadings } = rows.arrays;
    [this.basis, this.left, this.loadings] = [basis, left, loadings].map((numbers) =>
      factorIn(numbers, rank),
    );
    fillNormal(loadings, this.random);
  }

  /** One step towards the truncated SVD of the matrix as it is now. */
  async refine(): Promise<void> {
    const { matrix, basis, loadings, rows, pacer } = this;
    const { sensors, steps, values } = matrix;
    const [rank, factors] = [basis.length, [basis[0], loadings[0]]];
    await rows.forEach(sensors, ["projectRows", values, steps, rank, ...factors], (sensor) => {
      const row = sensorRow(matrix, sensor);
      loadings.forEach((loading, part) => (basis[part][sensor] = dot(row, loading)));
    });
    await pacer.repeat(rank, (part) => this.orthonormalise(part));
    await rows.forEach(rank, ["gatherRows", values, sensors, steps, ...factors], (part) => {
      loadings[part].fill(0);
      basis[part].forEach((weight, sensor) => addMultiple(loadings[part], weight, sensorRow(matrix, sensor)));
    });
  }

  /** Makes `left` times `loadings` the truncated SVD, with each singular value lowered by `threshold`. */
  async threshold(threshold: number): Promise<{ kept: number; largest: number }> {
    const { Matrix, EigenvalueDecomposition }: typeof MlMatrix = require("ml-matrix");
    const { basis, left, loadings, pacer } = this;
    const gram = new Matrix(basis.length, basis.length);
    await pacer.repeat(basis.length, (row) => {
      for (let column = 0; column <= row; column++) {
        const entry = dot(loadings[row], loadings[column]);
        gram.set(row, column, entry).set(column, row, entry);
      }
    });
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(gram, {
      assumeSymmetric: true,
    });
    const values = realEigenvalues.map((square) => Math.sqrt(Math.max(square, 0)));
    const gains = values.map((value) => (value > threshold ? 1 - threshold / value : 0));
    const filter = eigenvectorMatrix.clone().mulRowVector(gains).mmul(eigenvectorMatrix.transpose());

    for (const vector of left) vector.fill(0);
    await pacer.repeat(basis.length, (part) =>
      basis.forEach((vector, other) => addMultiple(left[part], filter.get(other, part), vector)),
    );
    return { kept: gains.filter((gain) => gain > 0).length, largest: Math.max(...values) };
  }

  /** Gram-Schmidt, twice for accuracy. Where the matrix has no further direction, any other will do. */
  private orthonormalise(part: number): void {
    const vector = this.basis[part];
    for (;;) {
      const before = norm(vector);
      for (let pass = 0; pass < 2; pass++)
        for (const earlier of this.basis.slice(0, part)) addMultiple(vector, -dot(vector, earlier), earlier);
      const after = norm(vector);
      // Written so that NaN ends the loop too, and reaches the driver.
      if (!(after <= LOST * before)) return scale(vector, 1 / after);
      fillNormal(vector, this.random);
    }
  }
}
