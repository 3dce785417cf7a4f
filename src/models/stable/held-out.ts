// The observed cells that the fit does not see at first, so that it can be judged on them.
import { scatter } from "../../tensor/scatter";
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

export function withoutCells(series: Series, cells: Uint32Array): Series {
  const values = series.values.slice();
  for (const cell of cells) values[cell] = NaN;
  return { ...series, values };
}
