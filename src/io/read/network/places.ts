import { InputError } from "../../../errors";
import type { Station } from "../../../series/network";
import { columnLike } from "../table/headings";

export type Point = readonly [lon: number, lat: number];

/** A station as its file has it. */
export interface Place extends Station {
  /** Every text that might be what the data calls it, by its column or property. */
  readonly keys: ReadonlyMap<string, string>;
}

export const keysOf = (places: readonly (Place | undefined)[]): string[] => [
  ...new Set(places.flatMap((place) => [...(place?.keys.keys() ?? [])])),
];

const NAME = [/^name$/, /name|名/, /^(station|stop|sensor|label|line|title)$/, /(^| )id$/];

/** Among a table's columns or a feature's properties. */
export const nameIn = (keys: Place["keys"]): string | undefined =>
  [...keys.values()][columnLike([...keys.keys()], NAME)];

export interface Sensors {
  readonly count: number;
  readonly names?: readonly string[];
}

export interface Route {
  readonly name?: string;
  readonly points: readonly Point[];
}

export interface Places {
  readonly places: readonly Place[];
  readonly routes: readonly Route[];
}

export interface Edge {
  readonly ends: readonly [string, string];
  readonly line?: string;
  readonly distance?: number;
}

export interface Edges {
  readonly edges: readonly Edge[];
  /** A matrix's side, and whether its rows have labels or only their order. */
  readonly matrix?: { readonly size: number; readonly isLabelled: boolean };
  /** Whether the first edge may be a header of unknown words. */
  readonly mayHaveHeader?: boolean;
}

/** `where` names the file and the line or feature. */
export function checkPoint(lon: number, lat: number, where: string): Point {
  if (Math.abs(lon) <= 360 && Math.abs(lat) <= 90) return [lon, lat];
  const isSwapped = Math.abs(lon) <= 90 && Math.abs(lat) <= 180;
  const fix = isSwapped ? "the two look swapped, so swap them back" : "give degrees (WGS 84)";
  throw new InputError(`${where} has longitude ${lon} and latitude ${lat}; ${fix}`);
}
