import type { Network } from "../series/network";
import { InputError } from "../errors";
import { layOutGraph, type Point } from "./graph-layout";

/** The longer side of every plan, and the room left around it. */
const SIDE = 100;
const BORDER = 5;

export interface Place extends Point {
  sensor: number;
  name: string;
}

/** The stations on a plane where a unit is as long across as up. */
export interface Plan {
  /** By sensor, and only those that have a place. */
  places: Map<number, Place>;
  tracks: { points: Point[]; line?: string }[];
  xRange: [number, number];
  yRange: [number, number];
}

function extent(values: number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** Where no station has a place, the links decide them. */
export function planOf({ stations, links }: Network, names?: readonly string[]): Plan {
  const isGeographic = stations.some(Boolean);
  const points = isGeographic
    ? Array.from(stations, (station) => station && { x: station.lon, y: station.lat })
    : layOutGraph(stations.length, links);
  const known = points.flatMap((point, sensor) => (point ? [{ ...point, sensor }] : []));
  if (known.length === 0)
    throw new InputError(
      "no sensor has a place; give the network `stations` with a lon and a lat, or `links`",
    );
  const [west, east] = extent(known.map(({ x }) => x));
  const [south, north] = extent(known.map(({ y }) => y));
  // Coordinates that cannot be degrees are taken to be projected already.
  const inDegrees = isGeographic && west >= -180 && east <= 360 && south >= -90 && north <= 90;
  const squeeze = inDegrees ? Math.cos(((south + north) / 2) * (Math.PI / 180)) : 1;
  const unit = Math.max((east - west) * squeeze, north - south) / SIDE || 1;
  const scaled = (length: number): number => Number((length / unit).toFixed(2));
  const project = (x: number, y: number): Point => ({
    x: scaled((x - west) * squeeze),
    y: scaled(y - south),
  });

  const places = new Map<number, Place>();
  for (const { sensor, x, y } of known) {
    const name = names?.[sensor] ?? stations[sensor]?.name ?? `Sensor ${sensor}`;
    places.set(sensor, { sensor, name, ...project(x, y) });
  }
  const tracks = links
    .filter(({ from, to }) => places.has(from) && places.has(to))
    .map(({ from, to, line }) => ({ points: [places.get(from)!, places.get(to)!], line }));
  const corner = project(east, north);
  return { places, tracks, xRange: [-BORDER, corner.x + BORDER], yRange: [-BORDER, corner.y + BORDER] };
}

/** Height over width, kept within what a page can show. */
export function planAspect({ xRange, yRange }: Plan, tallest = 1.3): number {
  return Math.min(tallest, Math.max(0.4, (yRange[1] - yRange[0]) / (xRange[1] - xRange[0])));
}
