// The observed cells that the fit does not see at first, so that it can be judged on them.
import { scatter } from "../../tensor/scatter";
import { dealFolds, type GapShape } from "./gaps/gap-shape";
import type { Series } from "../../series/series";

const [USUAL_SHARE, MOST_SHARE] = [0.05, 0.2];

/** Small data gives up more than the usual share, to have about this many. */
const WANTED_CELLS = 200;

export function scatteredCells({ values }: Series, observed: number): Uint32Array {
  const share = Math.min(MOST_SHARE, Math.max(USUAL_SHARE, WANTED_CELLS / observed));
  const cells: number[] = [];
  for (let cell = 0; cell < values.length; cell++)
    if (scatter(cell) < share && !Number.isNaN(values[cell])) cells.push(cell);
  return Uint32Array.from(cells);
}

/** Cells hidden in the shape of the gaps, to try the fillers on. */
export interface Trial {
  shape: GapShape;
  cells: Uint32Array;
}

/** One block in this many is hidden. */
const TRIAL_FOLDS = 10;

export function cellsLikeGaps(series: Series, shape: GapShape): Uint32Array {
  const foldOf = dealFolds(series, shape, TRIAL_FOLDS, 1);
  const cells: number[] = [];
  for (let cell = 0; cell < foldOf.length; cell++)
    if (foldOf[cell] === 0 && !Number.isNaN(series.values[cell])) cells.push(cell);
  return Uint32Array.from(cells);
}

export function withoutCells(series: Series, ...lists: Iterable<number>[]): Series {
  const values = series.values.slice();
  for (const cells of lists) for (const cell of cells) values[cell] = NaN;
  return { ...series, values };
}
