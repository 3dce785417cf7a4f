// The scan as docs/method.md states it: the plain twin of kernels/assembly/method/scan.ts.
import { median } from "../../src/series/averages";
import { spread } from "../../src/series/noise";
import { clamp } from "../../src/series/quantile";
import { mean, sum } from "../support/seeds";
import { range } from "../support/weeks";

/** A window's level around each step, over the spread of such levels. One that is longer than the row has none. */
export function plainLevels(
  row,
  width,
  { "noise.loud": loud, "scan.median": ofMedian, "scan.spike": spike, "watch.lend": lend },
  trailing?,
) {
  if (width === 1) return row;
  if (width > row.length) return row.map(() => 0);
  const clipped = row.map((value, step) => {
    const way = Math.sign(value);
    const beside = Math.max(0, way * (row[step - 1] ?? value), trailing ? 0 : way * (row[step + 1] ?? value));
    return clamp(value, beside + spike < loud ? beside + spike : loud);
  });
  const meanFrom = (first) => mean(range(width / 3, first).map((step) => clipped[step] || 0));
  const levels = row.map((value, step) => {
    const thirds = range(3).map((third) =>
      meanFrom(step - (width - 1) / (trailing ? 1 : 2) + (third * width) / 3),
    );
    return Number.isNaN(value) ? NaN : ofMedian * median(thirds) + (1 - ofMedian) * mean(thirds);
  });
  const unit = Math.max(spread(levels), 1 / Math.sqrt(width));
  const heldAt = (level, step) => {
    for (let part = width / 3, most = lend; trailing && part >= 1; part /= 3, most *= lend) {
      const limit = most * mean(range(part, step + 1 - part).map((at) => clipped[at] || 0));
      level = Math.max(Math.min(limit, 0), Math.min(level, Math.max(limit, 0)));
    }
    return level;
  };
  return levels.map((level, step) => heldAt(level, step) / unit);
}

export function plainScan(
  { sharp, slow, shared },
  { short, long, sharedWeight, way, parameters, trailing = undefined },
) {
  const power = parameters["scan.power"];
  const weightOf = (width) => width ** -parameters["scan.decay"];
  const terms = [
    ...short.map((width) => [weightOf(width), plainLevels(sharp, width, parameters, trailing)]),
    ...long.map((width) => [
      weightOf(width) * parameters["scan.longWeight"],
      plainLevels(slow, width, parameters, trailing),
    ]),
    [sharedWeight, shared],
  ].filter(([weight]) => weight > 0);
  return sharp.map((_, step) => {
    const levels = terms
      .map(([weight, levels]) => weight * levels[step])
      .filter((level) => !(level * way < 0));
    const side = sum(levels.map((level) => Math.sign(level) * Math.abs(level) ** power));
    return (side < 0 ? -1 : 1) * sum(levels.map((level) => Math.abs(level) ** power)) ** (1 / power);
  });
}
