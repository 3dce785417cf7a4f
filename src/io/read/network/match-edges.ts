// From the ends of links, as a file names them, to sensors.
import type { Link } from "../../../series/network";
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import { counted, listed, quoted } from "../../../words";
import { finderOf, numbersFrom, someNames } from "../../../series/names";
import { type Edge, type Edges, keysOf, type Place, type Sensors } from "./places";

/** The sensors' names in one of the ways that a file may have them, and a warning if that is a guess. */
type Naming = [labels: readonly (string | undefined)[], warning?: string];

/** In the order of trust. `places` are by sensor, where there is a file of stations. */
function namings(
  { count, names }: Sensors,
  places: readonly (Place | undefined)[],
  ends: string[],
): Naming[] {
  const all: Naming[] = [[names ?? numbersFrom(0, count)]];
  for (const key of keysOf(places)) all.push([places.map((place) => place?.keys.get(key))]);
  all.push([numbersFrom(0, count), "has numbers for names, which are taken as the sensors' order from 0"]);
  const numbered = ends.map(Number).filter(Number.isFinite);
  if (numbered.includes(1) && numbered.every((end) => end >= 1 && end <= count))
    all.push([numbersFrom(1, count), "numbers the sensors from 1, so its 1 is taken as sensor 0"]);
  return all;
}

/** Each link once, whichever way round. */
export function distinctLinks(links: readonly Link[]): Link[] {
  const seen = new Set<string>();
  return links.filter(({ from, to, line }) => {
    const key = `${Math.min(from, to)} ${Math.max(from, to)} ${line}`;
    return from !== to && !seen.has(key) && seen.add(key);
  });
}

export function matchEdges(
  { edges, matrix, mayHaveHeader }: Edges,
  sensors: Sensors,
  places: readonly (Place | undefined)[],
  { name, warnings }: ReadContext,
): Link[] {
  // A matrix that goes by position would put every sensor after a spare row out of place.
  const isByPosition =
    !matrix?.isLabelled || (!sensors.names && edges.every(({ ends }) => Number(ends[0]) <= matrix.size));
  if (matrix && isByPosition && matrix.size !== sensors.count) {
    throw new InputError(
      `${name} is ${matrix.size} x ${matrix.size}, and the data has ${counted(sensors.count, "sensor")}; give a row and a column for each`,
    );
  }
  const endsOf = (some: readonly Edge[]): string[] => [...new Set(some.flatMap((edge) => edge.ends))];
  const ends = endsOf(edges);
  const found = ([labels]: Naming): number =>
    ends.map(finderOf(labels)).filter((at) => at !== undefined).length;
  const tried: Naming[] =
    matrix?.isLabelled === false ? [[numbersFrom(0, sensors.count)]] : namings(sensors, places, ends);
  const [labels, warning] = tried.reduce((best, each) => (found(each) > found(best) ? each : best));
  const find = finderOf(labels);
  const isUnknown = (end: string): boolean => find(end) === undefined;

  const isHeader = mayHaveHeader && edges[0].ends.every((end) => isUnknown(end) && Number.isNaN(Number(end)));
  const body = isHeader ? edges.slice(1) : edges;
  const links = body
    .filter(({ ends }) => !ends.some(isUnknown))
    .map(({ ends, line }) => ({ from: find(ends[0])!, to: find(ends[1])!, ...(line && { line }) }));
  const unknown = listed(endsOf(body).filter(isUnknown).map(quoted), 12);
  if (links.length === 0 && body.length > 0)
    throw new InputError(
      `no link in ${name} joins two of the data's sensors: it has ${unknown}; call the sensors by their ${someNames(sensors.count, sensors.names)}`,
    );
  if (warning) warnings.push(`${name} ${warning}`);
  if (body.length === 0) warnings.push(`${name} has no links`);
  if (unknown)
    warnings.push(
      `the data has no sensor ${unknown}, so ${counted(body.length - links.length, "link")} of ${name} cannot be used`,
    );
  return distinctLinks(links);
}
