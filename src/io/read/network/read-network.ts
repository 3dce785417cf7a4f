import type { Network } from "../../../series/network";
import { InputError } from "../../../errors";
import type { ReadContext, ReadOptions } from "../options";
import { counted, listed, quoted } from "../../../words";
import { readEdges } from "./edges";
import { distinctLinks, matchEdges } from "./match-edges";
import { matchPlaces } from "./match-names";
import type { Place, Sensors } from "./places";
import { linksAlong } from "./routes";
import { sideContext, withFile } from "../side-table";
import { readStations } from "./stations";
import { numbersFrom, someNames } from "../../../series/names";
import type { Content } from "../../../series/recording";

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

type Located = Omit<MatchedNetwork, "notes" | "warnings"> & { matched: (Place | undefined)[] };

async function locateSensors(sensors: Sensors, context: ReadContext): Promise<Located> {
  const { count, names = numbersFrom(0, count) } = sensors;
  const { name, warnings } = context;
  const { places, routes } = await withFile(context, (source) => readStations(source, context));
  const matched = matchPlaces(sensors, places, context);
  const taken = new Set(matched);
  const spare = places.filter((place) => !taken.has(place)).map(({ name }) => name);
  if (!matched.some(Boolean))
    throw new InputError(
      `no station in ${name} (${listed(spare.map(quoted), 3) || "it has none"}) is a sensor of the data; give it an id column with the sensors' ${someNames(count, sensors.names)}`,
    );
  const stations = names.map((_, sensor) => {
    const { name = "", lon = NaN, lat = NaN } = matched[sensor] ?? {};
    return Number.isNaN(lon) ? undefined : { name, lon, lat };
  });
  const unplaced = names.filter((_, sensor) => !stations[sensor]);
  const shown = (some: string[]): string => listed(some.map(quoted), MOST_LISTED);
  if (unplaced.length > 0)
    warnings.push(`${name} has no place for ${counted(unplaced.length, "sensor")}: ${shown(unplaced)}`);
  if (spare.length > 0)
    warnings.push(
      `the data has no sensor for ${counted(spare.length, "station")} of ${name}: ${shown(spare)}`,
    );
  const links = distinctLinks(linksAlong(routes, stations));
  return { stations, links, unmatchedStations: spare, unplacedSensors: unplaced, matched };
}

export async function loadNetwork(
  { series, sensorNames }: Pick<Content, "series" | "sensorNames">,
  files: NetworkFiles,
  options?: ReadOptions,
): Promise<MatchedNetwork> {
  const sensors = { count: series.sensors, names: sensorNames };
  const said = { notes: [], warnings: [] };
  const stations = Array(sensors.count).fill(undefined);
  const { matched, ...network }: Located =
    files.stations === undefined
      ? { stations, links: [], unmatchedStations: [], unplacedSensors: [], matched: [] }
      : await locateSensors(sensors, { ...sideContext(files.stations, options), ...said });
  if (files.edges !== undefined) {
    const context = { ...sideContext(files.edges, options), ...said };
    network.links = matchEdges(await readEdges(sensors.count, context), sensors, matched, context);
  }
  return { ...network, ...said };
}
