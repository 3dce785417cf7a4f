import { refuse, requireKnown } from "../checks";
import { clockOf } from "../series/timetable";
import { toMatrix } from "../series/convert";
import { beijing } from "./beijing";
import type { FetchOptions } from "./cache";
import { DATASET_NAMES, type DatasetName, type ConvertedName, linksOf } from "./catalogue";
import { hangzhou, hangzhouTenMinutes } from "./hangzhou";
import { loadConverted } from "./converted";
import type { Dataset, Recipe } from "./recipe";

export interface DatasetOptions extends FetchOptions {
  /** Keeps the credit off stderr. */
  quiet?: boolean;
}

type MetroName = Exclude<DatasetName, ConvertedName>;

const RECIPES: Record<MetroName, Recipe> = { beijing, hangzhou, "hangzhou-10min": hangzhouTenMinutes };

async function loadMetro(name: MetroName, options: FetchOptions): Promise<Dataset> {
  const { city, timetable, read } = RECIPES[name];
  const { series, stations } = await read(options);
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

/** Public data, from HTRPCA_DATA, the cache or its pinned source. */
export async function loadDataset(name: DatasetName, options: DatasetOptions = {}): Promise<Dataset> {
  if (!DATASET_NAMES.includes(name)) refuse("dataset", name, `one of ${DATASET_NAMES.join(", ")}`);
  requireKnown("loadDataset", options, ["download", "quiet", "signal"]);
  for (const option of ["download", "quiet"] as const)
    if (typeof (options[option] ?? false) !== "boolean") refuse(option, options[option], "true or false");

  const dataset = await (name in RECIPES
    ? loadMetro(name as MetroName, options)
    : loadConverted(name as ConvertedName, options));
  if (!options.quiet) process.stderr.write(`${dataset.credit}\n`);
  return dataset;
}
