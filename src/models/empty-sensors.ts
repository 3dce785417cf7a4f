// A sensor with no observation takes no part in a fit, and comes back empty.
import { InputError } from "../errors";
import type { Link } from "../series/network";
import { sensorRow, type Series } from "../series/series";

const MOST_NAMED = 20;

export interface Observed {
  /** The sensors that have an observation. */
  series: Series;
  warning?: string;
  /** Their rows in the data. */
  kept: number[];
  /** The links between those sensors, by their new rows. */
  relink(links: readonly Link[]): readonly Link[];
  /** Puts the empty sensors back into a result, as rows of NaN. */
  restore(values: Float64Array): Series;
}

export function dropEmptySensors(series: Series, names?: readonly string[]): Observed {
  const { sensors, steps } = series;
  const [kept, empty]: number[][] = [[], []];
  for (let sensor = 0; sensor < sensors; sensor++) {
    (sensorRow(series, sensor).every(Number.isNaN) ? empty : kept).push(sensor);
  }
  if (empty.length === 0)
    return {
      series,
      kept,
      relink: (links) => links,
      restore: (values) => ({ sensors, steps: values.length / sensors, values }),
    };
  if (kept.length === 0) throw new InputError("every cell is missing; give data with at least one number");

  const observed = { sensors: kept.length, steps, values: new Float64Array(kept.length * steps) };
  kept.forEach((sensor, row) => observed.values.set(sensorRow(series, sensor), row * steps));
  const named = empty.slice(0, MOST_NAMED).map((sensor) => (names ? JSON.stringify(names[sensor]) : sensor));
  const list = named.join(", ") + (empty.length > MOST_NAMED ? ` and ${empty.length - MOST_NAMED} more` : "");
  return {
    series: observed,
    kept,
    warning:
      empty.length === 1
        ? `sensor ${list} has no observation and is left empty`
        : `sensors ${list} have no observation and are left empty`,
    relink(links) {
      const rowOf = new Map(kept.map((sensor, row) => [sensor, row]));
      return links.flatMap(({ from, to }) =>
        rowOf.has(from) && rowOf.has(to) ? [{ from: rowOf.get(from)!, to: rowOf.get(to)! }] : [],
      );
    },
    restore(values) {
      const steps = values.length / kept.length;
      const whole = new Float64Array(sensors * steps).fill(NaN);
      kept.forEach((sensor, row) => whole.set(sensorRow({ sensors, steps, values }, row), sensor * steps));
      return { sensors, steps, values: whole };
    },
  };
}
