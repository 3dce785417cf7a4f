// A user's function as a Model, so that the driver gives it all that it gives ours.
import type { toSeries } from "../series/convert";
import { sensorRow, type Series } from "../series/series";
import { withoutHoles } from "./holes";
import type { Model } from "./model";
import { type OwnContext, type OwnModel, type OwnOptions, runOwnModel } from "./own-model";

/** What a caller knows that only a user's model needs. */
export interface OwnSetting extends Pick<OwnContext, "period" | "sensorNames" | "links" | "holidays"> {
  seed?: number;
  times?: ArrayLike<number>;
  /** The model must give L wherever this has a number; by default, the data. */
  mustFill?: Series;
  /** Reads what the model returns, which may be a DataFrame. */
  readSeries?: typeof toSeries;
}

/** The function sees `data` whole, empty sensors too, so that its rows are the user's. */
export function asModel(run: OwnModel, data: Series, known: OwnSetting): Model {
  const name = ["", "model", "default"].includes(run.name) ? "own-model" : run.name;
  return {
    name,
    options: {},
    takesAny: true,
    start: ({ series, options, period, threads, signal, warn }) => ({
      options,
      async finish() {
        const seed = known.seed ?? (typeof options.seed === "number" ? options.seed : 1);
        const { sensorNames, times, links, holidays } = known;
        const context = {
          seed,
          threads,
          period: known.period ?? period,
          signal,
          // Copies, as later runs share them.
          ...structuredClone({ sensorNames, links, holidays }),
          times: times && Float64Array.from(times),
        };
        const fit = await runOwnModel(
          { name, run, readSeries: known.readSeries },
          data,
          options as OwnOptions,
          context,
          known.mustFill ?? data,
        );
        const rows = [...Array(data.sensors).keys()].filter(
          (row) => !sensorRow(data, row).every(Number.isNaN),
        );
        const observed = (part: Series): Float64Array => {
          const values = new Float64Array(series.values.length);
          rows.forEach((row, place) => values.set(sensorRow(part, row), place * series.steps));
          return values;
        };
        let lowRank = observed(fit.lowRank);
        if (lowRank.some(Number.isNaN)) {
          warn(`${name} gives no L in some of the data's gaps, so straight lines fill it there`);
          lowRank = withoutHoles({ ...series, values: lowRank });
        }
        if (!fit.converged) warn(`${name} says that it has not converged`);
        return {
          ...fit,
          lowRank,
          sparse: fit.sparse && observed(fit.sparse),
          score: fit.score && observed(fit.score),
        };
      },
    }),
  };
}
