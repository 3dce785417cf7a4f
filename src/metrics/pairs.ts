// The cells that a metric looks at.
import { InputError } from "../errors";
import { type Data, toSeries } from "../series/convert";
import type { Series } from "../series/series";

export interface MetricOptions {
  /** Only the cells where this is not 0 are scored. */
  where?: Data;
}

function toSeriesLike(first: Series, firstName: string, data: Data, name: string): Series {
  const series = toSeries(data, name);
  if (series.sensors === first.sensors && series.steps === first.steps) return series;
  throw new InputError(
    `${firstName} is ${first.sensors} x ${first.steps} and ${name} is ${series.sensors} x ${series.steps}; give matrices of one shape`,
  );
}

/** Copies of both. The truth has a gap wherever `where` leaves a cell out, so its other cells are the ones to score. */
export function pairUp(
  [found, foundName]: [Data, string],
  [truth, truthName]: [Data, string],
  where: Data | undefined,
): [found: Series, truth: Float64Array] {
  const first = toSeries(found, foundName);
  const known = toSeriesLike(first, foundName, truth, truthName).values;
  const chosen = where === undefined ? undefined : toSeriesLike(first, foundName, where, "`where`").values;
  for (let cell = 0; chosen && cell < known.length; cell++) if (!chosen[cell]) known[cell] = NaN;
  return [first, known];
}

export function nothingToScore(metric: string, reason: string): never {
  throw new InputError(`${metric} has nothing to score: ${reason}`);
}
