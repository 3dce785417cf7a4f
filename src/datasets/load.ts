import { refuse, requireKnown } from "../checks";
import type { Network } from "../series/network";
import { type Clock, clockOf } from "../series/timetable";
import type { LabelledMatrix } from "../io/labelled-matrix";
import { toMatrix } from "../series/convert";
import { beijing } from "./beijing";
import type { FetchOptions } from "./cache";
import { DATASET_NAMES, type DatasetName, linksOf } from "./catalogue";
import { hangzhou, hangzhouTenMinutes } from "./hangzhou";
import type { Recipe } from "./recipe";

export interface DatasetOptions extends FetchOptions {
  /** Keeps the credit off stderr. */
  quiet?: boolean;
}

export type Dataset = LabelledMatrix &
  Clock & {
    network: Network;
    /** Whom to cite. */
    credit: string;
  };

const RECIPES: Record<DatasetName, Recipe> = { beijing, hangzhou, "hangzhou-10min": hangzhouTenMinutes };

/** Public metro entries, from HTRPCA_DATA, the cache or their pinned source. */
export async function loadDataset(name: DatasetName, options: DatasetOptions = {}): Promise<Dataset> {
  if (!DATASET_NAMES.includes(name)) refuse("dataset", name, `one of ${DATASET_NAMES.join(", ")}`);
  requireKnown("loadDataset", options, ["download", "quiet", "signal"]);
  for (const option of ["download", "quiet"] as const)
    if (typeof (options[option] ?? false) !== "boolean") refuse(option, options[option], "true or false");

  const { city, timetable, read } = RECIPES[name];
  const { series, stations } = await read(options);
  if (!options.quiet) process.stderr.write(`${city.credit}\n`);
  return {
    matrix: toMatrix(series),
    sensorNames: stations?.map((station) => station.name),
    ...clockOf(timetable),
    network: { stations: stations ?? Array(series.sensors).fill(undefined), links: linksOf(city) },
    credit: city.credit,
    notes: [city.inferred],
    warnings: [],
  };
}
