/**
 * A tensor of copies of cells, held as the stack of its Fourier slices. A complex slice is a real matrix of twice the
 * height: real parts above, imaginary parts below. The fields are in the order of FIELDS in ../../stack-kernels.ts.
 */
@unmanaged
export class Stack {
  /** At most `columns`. */
  rows: usize;
  columns: usize;
  depth: usize;
  /** Of a slice as it is held: a multiple of 8. */
  height: usize;
  /** Bytes between the rows of a slice, and of a Gram matrix. */
  rowBytes: usize;
  gramBytes: usize;
  /** [sensor][step]: the matrix that is copied, and the sums of the copies that come back. */
  cells: usize;
  sums: usize;
  /** 32-bit offsets in bytes. An entry's cell is at the sum of its three. */
  rowCells: usize;
  columnCells: usize;
  depthCells: usize;
  plan: usize;
  /** [row][panel of 8 columns][depth][8]: the thresholded tensor plus its scaled dual. */
  copies: usize;
  slices: usize;
  grams: usize;
  /** [slice][vector][height]: the left singular vectors, and the same times their gains. */
  vectors: usize;
  weighed: usize;
  /** [slice][row]: the kept singular values, which the caller replaces by their gains. */
  values: usize;
  /** [slice], as 32-bit counts. */
  kept: usize;
  /** Of a real slice: its tridiagonal's diagonal, off-diagonal, signs and eigenvalues, each `height` long. */
  reduced: usize;
  /** [row]: how far thresholding moved the copies, squared. */
  squares: usize;

  get panels(): usize {
    return (this.columns + 7) / 8;
  }

  get vectorBytes(): usize {
    return this.height * 8;
  }

  /** Where the vectors of a slice start, in `vectors` or `weighed`. */
  vectorsAt(slice: usize): usize {
    return slice * this.height * this.vectorBytes;
  }

  slice(slice: usize): usize {
    return this.slices + slice * this.height * this.rowBytes;
  }

  gram(slice: usize): usize {
    return this.grams + slice * this.height * this.gramBytes;
  }

  keptIn(slice: usize): usize {
    return load<u32>(this.kept + slice * 4);
  }

  /** How many real vectors stand for the kept ones. It is even, as products need. */
  realRank(slice: usize): usize {
    return this.depth > 1 ? 2 * this.keptIn(slice) : (this.keptIn(slice) + 1) & ~1;
  }
}
