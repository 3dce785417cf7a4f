// What we know of the public data sets. The files themselves are not ours to pass on.
import type { Link } from "../series/network";

const LABELLED_NAMES = ["nab-taxi", "dodgers", "seattle", "nyc-taxi"] as const;

export const DATASET_NAMES = ["beijing", "hangzhou", "hangzhou-10min", ...LABELLED_NAMES] as const;

export type LabelledName = (typeof LABELLED_NAMES)[number];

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

/** Data with events that people have labelled. */
export interface LabelledSet extends Pick<PinnedFile, "repository" | "commit"> {
  credit: string;
  paths: string[];
  sensors: number;
  /** Only where the source is already a table of times. The others' users make one. */
  file?: FileKey;
  windows?: { start: string; end: string; description: string }[];
}

interface Catalogue {
  files: Record<FileKey, PinnedFile>;
  labelled: Record<LabelledName, LabelledSet>;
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
