// What we know of the public data sets. The files themselves are not ours to pass on.
import type { Link } from "../series/network";

export const DATASET_NAMES = ["beijing", "hangzhou", "hangzhou-10min"] as const;

export type DatasetName = (typeof DATASET_NAMES)[number];

export interface PinnedFile {
  /** Its path inside the cache, or inside HTRPCA_DATA. */
  name: string;
  /** On GitHub, as owner/name. */
  repository: string;
  commit: string;
  path: string;
  bytes: number;
  sha256: string;
}

export interface City {
  credit: string;
  /** Says what of the network is our own inference. */
  inferred: string;
  /** The rows along each branch of each line. */
  lines: Record<string, number[][]>;
}

interface Catalogue {
  files: Record<"beijingFlows" | "chinaStations" | "hangzhouMinutes" | "hangzhouTensor", PinnedFile>;
  cities: {
    /** `sourceRows` gives each row's place among the data rows of `chinaStations`. */
    beijing: City & { sourceRows: number[] };
    hangzhou: City;
  };
}

export const CATALOGUE: Catalogue = require("../../data/catalogue.json");

export function linksOf({ lines }: City): Link[] {
  return Object.entries(lines).flatMap(([line, branches]) =>
    branches.flatMap((rows) => rows.slice(1).map((to, place) => ({ from: rows[place], to, line }))),
  );
}
