import { SingularValueDecomposition } from "ml-matrix";
import { InputError } from "../errors";
import { type Data, toMatrix, toSeries } from "../series/convert";
import { countMissing, unitOf } from "../series/series";

export interface Spectrum {
  /** Largest first. */
  singularValues: number[];
  /** The paper's cumulative eigenvalue percentage: the share of the singular values' sum in the first 1, 2, ... */
  cumulative: number[];
}

/** The singular values of the raw data, with no mean taken out. */
export function spectrum(data: Data): Spectrum {
  const series = toSeries(data);
  const missing = countMissing(series);
  if (missing > 0) {
    throw new InputError(
      `the spectrum needs every cell, and the data lacks ${missing}; give a decomposition's \`filled\``,
    );
  }
  const unit = unitOf(series.values);
  const matrix = toMatrix(series).div(unit);
  const { diagonal } = new SingularValueDecomposition(
    matrix.rows < matrix.columns ? matrix.transpose() : matrix,
    {
      computeLeftSingularVectors: false,
      computeRightSingularVectors: false,
    },
  );
  let total = 0;
  const sums = diagonal.map((value) => (total += value));
  if (total === 0)
    throw new InputError("the data is 0 in every cell, so it has no spectrum; give other data");
  return {
    singularValues: diagonal.map((value) => value * unit),
    cumulative: sums.map((sum) => 100 * (sum / total)),
  };
}
