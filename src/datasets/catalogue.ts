// What we know of the public data sets. The files themselves are not ours to pass on.
import type { Link } from "../series/network";

export const LABELLED_NAMES = [
  "nab-taxi",
  "dodgers",
  "seattle",
  "nyc-taxi",
  "terminal5-taxi",
  "chicago-rideshare",
  "cloud-crashes-1",
  "cloud-crashes-2",
  "cloud-purchases",
  "cloud-latency",
] as const;

export const DATASET_NAMES = ["beijing", "hangzhou", "hangzhou-10min", ...LABELLED_NAMES, "bikes"] as const;

export type ConvertedName = (typeof LABELLED_NAMES)[number] | "bikes";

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

type FileKey =
  | "beijingFlows"
  | "chinaStations"
  | "hangzhouMinutes"
  | "hangzhouTensor"
  | "losAngelesSpeeds"
  | "birminghamParking"
  | "nabTaxi";

/** A set that is converted from its sources to plain tables. */
interface ConvertedSet {
  credit: string;
  sensors: number;
  /** Of the tables that the conversion gives, one after another. */
  sha256: string;
  sources: (Pick<PinnedFile, "repository" | "commit"> & {
    files: Pick<PinnedFile, "path" | "bytes" | "sha256">[];
  })[];
  /** The labels, where they are a short list that no source file holds. */
  windows?: { start: string; end: string; sensor?: string; description: string }[];
}

interface Catalogue {
  files: Record<FileKey, PinnedFile>;
  converted: Record<ConvertedName, ConvertedSet>;
  cities: {
    /** `sourceRows` gives each row's place among the data rows of `chinaStations`. */
    beijing: City & { sourceRows: number[] };
    hangzhou: City;
  };
}

export const CATALOGUE: Catalogue = require("../../data/catalogue.json");

/** In the catalogue's order. */
export function sourcesOf(name: ConvertedName): PinnedFile[] {
  // The user's folder may hold this one under the name that it has in `files`.
  if (name === "nab-taxi") return [CATALOGUE.files.nabTaxi];
  return CATALOGUE.converted[name].sources.flatMap(({ repository, commit, files }) =>
    files.map((file) => ({
      ...file,
      repository,
      commit,
      name: `sources/${repository}/${commit}/${file.path}`,
    })),
  );
}

export function linksOf({ lines }: City): Link[] {
  return Object.entries(lines).flatMap(([line, branches]) =>
    branches.flatMap((rows) => rows.slice(1).map((to, place) => ({ from: rows[place], to, line }))),
  );
}
