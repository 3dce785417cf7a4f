// A tensor whose entries are copies of a matrix's cells, described without building it.

/** `count` places, each `stride` cells after the last. Cells are counted sensor by sensor. */
export interface Run {
  count: number;
  stride: number;
}

/** An axis goes through every combination of its runs, the last changing fastest. With none it has one place. */
export type Axis = readonly Run[];

/** Entry (i, j, k) is the cell at the sum of the three axes' offsets. */
export type Axes = readonly [Axis, Axis, Axis];

/** `weight` times the tensor nuclear norm of an arrangement. With no third axis that is a matrix's nuclear norm. */
export interface Term {
  axes: Axes;
  weight: number;
}

export const lengthOf = (axis: Axis): number => axis.reduce((length, { count }) => length * count, 1);

export function offsetsOf(axis: Axis): number[] {
  return axis.reduce(
    (offsets, { count, stride }) =>
      offsets.flatMap((offset) => Array.from({ length: count }, (_, place) => offset + place * stride)),
    [0],
  );
}

/** The matrix that has one axis down its rows, and the other two along its columns. */
export function unfolding(axes: Axes, down: number): Axes {
  return [axes[down], axes.filter((_, axis) => axis !== down).flat(), []];
}

/** How many entries copy each cell. Each run turns the counts so far into their moving sum. */
export function countCopies(axes: Axes, cells: number): Float64Array {
  let counts = new Float64Array(cells).fill(1, 0, 1);
  for (const { count, stride } of axes.flat()) {
    const sums = new Float64Array(cells);
    const at = (values: Float64Array, cell: number): number => (cell < 0 ? 0 : values[cell]);
    for (let cell = 0; cell < cells; cell++)
      sums[cell] = counts[cell] + at(sums, cell - stride) - at(counts, cell - count * stride);
    counts = sums;
  }
  return counts;
}
