// From the ends of links, as a file names them, to sensors.
import type { Link } from "../../../series/network";
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import { counted, listed, quoted } from "../../../words";
import { finderOf, numbersFrom } from "../../../series/names";
import type { Edges, Place } from "./places";

export interface Sensors {
  readonly count: number;
  readonly names?: readonly string[];
  /** By sensor, where there is a file of stations. */
  readonly places: readonly (Place | undefined)[];
}

/** One way in which the file may name the sensors. */
interface Naming {
  find(end: string): number | undefined;
  readonly warning?: string;
}

const naming = (labels: readonly (string | undefined)[], warning?: string): Naming => ({
  find: finderOf(labels),
  warning,
});

/** In the order of trust. */
function namings({ count, names, places }: Sensors, ends: readonly string[], file: string): Naming[] {
  const numbers = (first: number): string[] => numbersFrom(first, count);
  const keys = new Set(places.flatMap((place) => [...(place?.keys.keys() ?? [])]));
  const numbered = ends.map(Number).filter(Number.isFinite);
  const isFromOne = numbered.includes(1) && numbered.every((end) => end >= 1 && end <= count);
  return [
    naming(names ?? numbers(0)),
    ...[...keys].map((key) => naming(places.map((place) => place?.keys.get(key)))),
    ...(names
      ? [naming(numbers(0), `${file} has numbers for names, which are taken as the sensors' order from 0`)]
      : []),
    ...(isFromOne
      ? [naming(numbers(1), `${file} numbers the sensors from 1, so its 1 is taken as sensor 0`)]
      : []),
  ];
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
  const ends = [...new Set(edges.flatMap((edge) => edge.ends))];
  const found = (each: Naming): number => ends.filter((end) => each.find(end) !== undefined).length;
  const { find, warning } =
    matrix?.isLabelled === false
      ? { find: Number, warning: undefined }
      : namings(sensors, ends, name).reduce((best, each) => (found(each) > found(best) ? each : best));

  const isHeader =
    mayHaveHeader && edges[0].ends.every((end) => find(end) === undefined && Number.isNaN(Number(end)));
  const body = isHeader ? edges.slice(1) : edges;
  const links = body.flatMap(({ ends: [first, second], line }) => {
    const [from, to] = [find(first), find(second)];
    return from === undefined || to === undefined ? [] : [{ from, to, ...(line && { line }) }];
  });
  const unknown = listed(
    [...new Set(body.flatMap((edge) => edge.ends))].filter((end) => find(end) === undefined).map(quoted),
    12,
  );
  if (links.length === 0 && body.length > 0) {
    const example = sensors.names
      ? `their names, such as ${quoted(sensors.names[0])}`
      : `their numbers, 0 to ${sensors.count - 1}`;
    throw new InputError(
      `no link in ${name} joins two of the data's sensors: it has ${unknown}; call the sensors by ${example}`,
    );
  }
  if (warning) warnings.push(warning);
  if (body.length === 0) warnings.push(`${name} has no links`);
  if (unknown)
    warnings.push(
      `the data has no sensor ${unknown}, so ${counted(body.length - links.length, "link")} of ${name} cannot be used`,
    );
  return distinctLinks(links);
}
