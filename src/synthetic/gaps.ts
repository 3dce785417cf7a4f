// Hides known cells, so that their filling can be scored.
import type { Matrix } from "ml-matrix";
import { refuse, requireKnown, requireWhole, requireWithin } from "../checks";
import { type Data, toMatrix, toSeries } from "../series/convert";
import { Random } from "../tensor/random";
import type { Series } from "../series/series";

export const GAP_PATTERNS = ["random", "periods", "blocks"] as const;

export interface GapOptions {
  /** Share of the cells, sensor-periods or blocks to hide, from 0 to 1. */
  share: number;
  /** Single cells (the default), whole periods of one sensor, or blocks of steps at every sensor. */
  pattern?: (typeof GAP_PATTERNS)[number];
  seed?: number;
  /** Steps in a period; "periods" needs it. */
  period?: number;
  /** Steps in a block of "blocks"; 6 by default. */
  length?: number;
}

export interface Gaps {
  /** A copy with NaN in the gaps. */
  data: Matrix;
  /** 1 where a value was taken away, else 0. */
  hidden: Matrix;
  /** 1 where a value is left, else 0. */
  observed: Matrix;
}

/** The sensors and steps of the tile that a pattern hides at once. */
function tileOf(
  { sensors, steps }: Series,
  { pattern = "random", period, length = 6 }: GapOptions,
): [number, number] {
  if (!GAP_PATTERNS.includes(pattern)) refuse("pattern", pattern, `one of ${GAP_PATTERNS.join(", ")}`);
  if (pattern === "random") return [1, 1];
  if (pattern === "periods") {
    requireWhole("period", period!, 1, steps);
    return [1, period!];
  }
  requireWhole("length", length, 1, steps);
  return [sensors, length];
}

/** With one seed and pattern, a larger share hides all that a smaller one does. */
export function hideCells(data: Data, options: GapOptions): Gaps {
  requireKnown("hideCells", options, ["share", "pattern", "seed", "period", "length"]);
  const series = toSeries(data);
  const { share, seed = 1 } = options;
  requireWithin("share", share, 0, 1);
  requireWhole("seed", seed, 0);
  const { sensors, steps, values } = series;
  const [height, width] = tileOf(series, options);
  const across = Math.ceil(steps / width);
  const tiles = (sensors / height) * across;

  const left = values.slice();
  for (const tile of new Random(seed, "gaps").sample(tiles, Math.round(share * tiles))) {
    const [top, start] = [Math.floor(tile / across) * height, (tile % across) * width];
    for (let sensor = top; sensor < top + height; sensor++)
      left.fill(NaN, sensor * steps + start, sensor * steps + Math.min(start + width, steps));
  }
  const observed = left.map((value) => Number(!Number.isNaN(value)));
  const hidden = values.map((value, cell) => Number(!Number.isNaN(value)) - observed[cell]);
  const matrix = (values: Float64Array): Matrix => toMatrix({ sensors, steps, values });
  return { data: matrix(left), hidden: matrix(hidden), observed: matrix(observed) };
}
