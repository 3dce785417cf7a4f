// The sums of products of a regression's columns, over each block of rows. kernels/assembly/method/moments.ts does the work.
import { mapRows } from "../../kernels/map-rows";
import { sumsLength } from "../../series/ridge";
import { copyCells } from "../../series/series";

/** The rows of one task, which then stays in the cache. */
const MOST_ROWS = 512;

/** The first row of each fold, and the end of the last. All have as many of the `samples`, the rows with a weight. */
function boundsOf(weights: Float64Array, samples: number, folds: number): number[] {
  const bounds = [0];
  for (let row = 0, taken = 0; row < weights.length; row++) {
    if (!(weights[row] > 0)) continue;
    while (bounds.length <= Math.floor((folds * taken) / samples)) bounds.push(row);
    taken++;
  }
  while (bounds.length <= folds) bounds.push(weights.length);
  return bounds;
}

/** By fold: the lower triangle. A row with no weight may have gaps. */
export function foldSums(
  columns: readonly Float64Array[],
  weights: Float64Array,
  samples: number,
  folds: number,
): Float64Array[] {
  const bounds = boundsOf(weights, samples, folds);
  const length = Math.min(MOST_ROWS, 2 * Math.ceil((0.6 * weights.length) / folds));
  const tasks: { fold: number; first: number; count: number }[] = [];
  for (let fold = 0; fold < folds; fold++)
    for (let first = bounds[fold]; first < bounds[fold + 1]; first += length)
      tasks.push({ fold, first, count: Math.min(length, bounds[fold + 1] - first) });
  // The kernel takes the columns in threes. The sums of those that fill up come last, and are not read.
  const width = 3 * Math.ceil(columns.length / 3);
  const sums = Array.from({ length: folds }, () => new Float64Array(sumsLength(columns.length - 1)));
  mapRows(
    {
      kernel: "sumStretch",
      args: [width, length],
      rows: tasks.length,
      lengths: { cells: width * length, roots: length, moments: sumsLength(width - 1) },
      scratchLength: 0,
      flops: width * width * length,
      write(task, { cells, roots }) {
        const { first, count } = tasks[task];
        columns.forEach((column, at) => copyCells(column, first, count, cells, at * length));
        for (let at = 0; at < length; at++) roots[at] = at < count ? Math.sqrt(weights[first + at]) : 0;
      },
      read(task, { moments }) {
        const own = sums[tasks[task].fold];
        for (let at = 0; at < own.length; at++) own[at] += moments[at];
      },
    },
    // Copying a stretch takes as long as its sums, so more threads would gain nothing.
    1,
  );
  return sums;
}
