// The one scan, which serves a sensor, a neighbourhood and the network.
import { spread } from "../series/noise";
import { clamp, orZero } from "../series/quantile";
import type { Parameters } from "./parameters";

/** Windows of 1, 3, 9, ... steps, split into the short and the long. `longest` is in steps. */
export function windowsFor(
  day: number,
  longest: number,
  parameters: Parameters,
): Record<"short" | "long", number[]> {
  const widths = [1];
  for (let width = 3; width < parameters["scan.longest"] * day && width <= longest; width *= 3)
    widths.push(width);
  const isShort = (width: number): boolean => width <= Math.max(1, parameters["scan.short"] * day);
  return { short: widths.filter(isShort), long: widths.filter((width) => !isShort(width)) };
}

/**
 * For each width, the level of a row in the window around each step, over the spread of such levels; NaN in gaps.
 * The row is in noise levels. A level mixes the mean of the window's thirds with their median, which keeps edges sharp.
 */
export function windowLevels(
  row: Float64Array,
  widths: readonly number[],
  parameters: Parameters,
): Float64Array[] {
  const { length } = row;
  const [loud, ofMedian] = [parameters["noise.loud"], parameters["scan.median"]];
  const margin = Math.min(length, Math.max(0, ...widths));
  const sums = new Float64Array(length + 2 * margin + 1);
  for (let step = 0; step < length; step++)
    sums[margin + step + 1] = sums[margin + step] + clamp(orZero(row[step]), loud);
  sums.fill(sums[margin + length], margin + length);
  return widths.map((width) => {
    if (width === 1) return row;
    const levels = new Float64Array(length);
    const third = width / 3;
    for (let step = 0, at = margin - (width - 1) / 2; step < length && width <= margin; step++, at++) {
      const before = sums[at + third] - sums[at];
      const middle = sums[at + 2 * third] - sums[at + third];
      const after = sums[at + width] - sums[at + 2 * third];
      const median = Math.max(Math.min(before, middle), Math.min(Math.max(before, middle), after));
      // A gap in the row makes this NaN.
      levels[step] =
        (ofMedian * median + ((1 - ofMedian) * (before + middle + after)) / 3) / third + 0 * row[step];
    }
    // Few windows fit into a short row, and their spread may fall under that of white noise by chance.
    const perUnit = 1 / Math.max(spread(levels), 1 / Math.sqrt(width));
    for (let step = 0; step < length; step++) levels[step] *= perUnit;
    return levels;
  });
}

export interface Term {
  levels: Float64Array;
  weight: number;
}

/** The root of the summed powers of the weighted levels, with the sign of the side that has more. `way` keeps one side. */
export function combine(terms: readonly Term[], power: number, way = 0): Float64Array {
  const { length } = terms[0].levels;
  const [totals, signed] = [new Float64Array(length), new Float64Array(length)];
  for (const { levels, weight } of terms) {
    for (let step = 0; step < length && weight > 0; step++) {
      const level = weight * levels[step];
      if (level * way < 0) continue;
      const size = Math.abs(level);
      const raised = power === 3 ? size * size * size : size ** power;
      totals[step] += raised;
      signed[step] += Math.sign(level) * raised;
    }
  }
  for (let step = 0; step < length; step++) {
    const size = power === 3 ? Math.cbrt(totals[step]) : totals[step] ** (1 / power);
    totals[step] = signed[step] < 0 ? -size : size;
  }
  return totals;
}
