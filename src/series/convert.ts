// Between users' matrices and the Series that the numerics work on.
import type { AbstractMatrix, Matrix } from "ml-matrix";
import { InputError } from "../errors";
import { sensorRow, type Series } from "./series";

/** The part of a danfo DataFrame or Series that is read, so that danfo need not be installed. */
export interface DataFrame {
  readonly columns: readonly string[];
  readonly index: readonly (string | number)[];
  readonly values: readonly unknown[];
}

/** Sensors x time, or a DataFrame in any layout that a file may have. NaN or null is a gap. */
export type Data = Matrix | readonly ArrayLike<number | null>[] | { readonly matrix: Matrix } | DataFrame;

export function isDataFrame(data: unknown): data is DataFrame {
  const { columns, index, values } = (data ?? {}) as Partial<DataFrame>;
  return Array.isArray(columns) && Array.isArray(index) && Array.isArray(values);
}

/** On first use: the command reads files, and starts sooner without it. */
const matrixClass = (): typeof Matrix => (require("ml-matrix") as typeof import("ml-matrix")).Matrix;

const isRow = (row: unknown): boolean => Array.isArray(row) || (ArrayBuffer.isView(row) && "length" in row);

/** A plain Matrix holds typed rows, which need no copy. A view does not. */
function rowsOf(matrix: AbstractMatrix): ArrayLike<number>[] {
  const { data } = matrix as { data?: unknown };
  return Array.isArray(data) && data.length === matrix.rows ? data : matrix.to2DArray();
}

/** A copy of the data, checked. A DataFrame is a table, which `readSeries` in io/ reads. */
export function toSeries(data: Data, name = "the data"): Series {
  if (typeof data === "object" && data !== null && "matrix" in data) return toSeries(data.matrix, name);
  const rows = matrixClass().isMatrix(data) ? rowsOf(data) : (data as readonly ArrayLike<number | null>[]);
  if (!Array.isArray(rows) || !Array.from(rows).every(isRow)) {
    throw new InputError(
      `${name} is not an ml-matrix or an array of rows; write a single series as [[1, 2, 3]]`,
    );
  }
  const steps: number = rows[0]?.length;
  if (!steps) throw new InputError(`${name} is empty; give at least one sensor and one step`);

  const values = new Float64Array(rows.length * steps);
  rows.forEach((row: ArrayLike<unknown>, sensor) => {
    if (row.length !== steps) {
      throw new InputError(
        `sensor ${sensor} of ${name} has ${row.length} steps and sensor 0 has ${steps}; fill the shorter with NaN`,
      );
    }
    for (let step = 0; step < steps; step++) {
      const value = row[step] ?? NaN;
      if (typeof value !== "number" || Math.abs(value) === Infinity) {
        const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
        throw new InputError(
          `${name} has ${shown} at sensor ${sensor}, step ${step}; give a finite number, or NaN or null for a gap`,
        );
      }
      values[sensor * steps + step] = value;
    }
  });
  return { sensors: rows.length, steps, values };
}

export function toMatrix(series: Series): Matrix {
  const matrix = new (matrixClass())(series.sensors, series.steps);
  // Many times faster than the constructor's copy, which matters to a model that calls `hankelSvt` in a loop.
  (rowsOf(matrix) as Float64Array[]).forEach((row, sensor) => row.set(sensorRow(series, sensor)));
  return matrix;
}

export function toMatrices(named: Record<string, Series>): Record<string, Matrix> {
  return Object.fromEntries(Object.entries(named).map(([name, series]) => [name, toMatrix(series)]));
}
