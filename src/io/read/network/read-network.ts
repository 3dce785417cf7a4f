import type { Network } from "../../../series/network";
import { InputError } from "../../../errors";
import type { ReadContext, ReadOptions } from "../options";
import { counted, listed, quoted } from "../../../words";
import { readEdges } from "./edges";
import { distinctLinks, matchEdges } from "./match-edges";
import { matchPlaces } from "./match-names";
import type { Place } from "./places";
import { linksAlong } from "./routes";
import { sideContext, withFile } from "../side-table";
import { readStations } from "./stations";

const MOST_LISTED = 20;

export interface NetworkFiles {
  /** A table of id, name, lon and lat, or GeoJSON. */
  stations?: string;
  /** A list of from and to, or an adjacency matrix. */
  edges?: string;
}

/** A network whose stations and links go by the data's rows. */
export interface MatchedNetwork extends Network {
  /** Stations in the file that are no sensor of the data. */
  unmatchedStations: string[];
  /** Sensors that the file of stations gives no place. */
  unplacedSensors: string[];
  notes: string[];
  warnings: string[];
}

export async function loadNetwork(
  count: number,
  names: readonly string[] | undefined,
  files: NetworkFiles,
  options?: ReadOptions,
): Promise<MatchedNetwork> {
  const network: MatchedNetwork = {
    stations: Array(count).fill(undefined),
    links: [],
    unmatchedStations: [],
    unplacedSensors: [],
    notes: [],
    warnings: [],
  };
  const { notes, warnings } = network;
  const contextOf = (name: string): ReadContext => ({ ...sideContext(name, options), notes, warnings });
  let matched: (Place | undefined)[] = [];

  if (files.stations !== undefined) {
    const context = contextOf(files.stations);
    const { places, routes } = await withFile(context, (source) => readStations(source, context));
    matched = matchPlaces(count, names, places, context);
    if (!matched.some(Boolean)) {
      const example = names
        ? `the sensors' names, such as ${quoted(names[0])}`
        : `the sensors' numbers, 0 to ${count - 1}`;
      throw new InputError(
        `no station in ${context.name} (${
          listed(
            places.map(({ name }) => quoted(name)),
            3,
          ) || "it has none"
        }) is a sensor of the data; give it an id column with ${example}`,
      );
    }
    const taken = new Set(matched);
    network.stations = matched.map((place) =>
      place && !Number.isNaN(place.lon) ? { name: place.name, lon: place.lon, lat: place.lat } : undefined,
    );
    network.links = distinctLinks(linksAlong(routes, network.stations));
    network.unmatchedStations = places.filter((place) => !taken.has(place)).map(({ name }) => name);
    network.unplacedSensors = network.stations.flatMap((station, sensor) =>
      station ? [] : [names?.[sensor] ?? String(sensor)],
    );
    const { unmatchedStations: spare, unplacedSensors: unplaced } = network;
    if (unplaced.length > 0)
      warnings.push(
        `${context.name} has no place for ${counted(unplaced.length, "sensor")}: ${listed(unplaced.map(quoted), MOST_LISTED)}`,
      );
    if (spare.length > 0)
      warnings.push(
        `the data has no sensor for ${counted(spare.length, "station")} of ${context.name}: ${listed(spare.map(quoted), MOST_LISTED)}`,
      );
  }
  if (files.edges !== undefined) {
    const context = contextOf(files.edges);
    const edges = await withFile(context, (source) => readEdges(source, count, context));
    network.links = matchEdges(edges, { count, names, places: matched }, context);
  }
  return network;
}
