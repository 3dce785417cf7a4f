import type { Link, Station } from "../../../series/network";
import type { Point, Route } from "./places";

const METRES_A_DEGREE = 111_195;
/** A station this near a route is on it. An interchange's point lies between its lines. */
const REACH_METRES = 150;

/** Where a station lies along a route, counted in its segments; undefined if it is not on it. */
function positionOn(points: readonly Point[], { lon, lat }: Station): number | undefined {
  const narrowing = Math.cos((lat * Math.PI) / 180);
  let [nearest, position]: [number, number?] = [REACH_METRES / METRES_A_DEGREE];
  for (let at = 1; at < points.length; at++) {
    const [x, y] = [(points[at - 1][0] - lon) * narrowing, points[at - 1][1] - lat];
    const [dx, dy] = [(points[at][0] - lon) * narrowing - x, points[at][1] - lat - y];
    const share = Math.min(1, Math.max(0, -(x * dx + y * dy) / (dx * dx + dy * dy) || 0));
    const distance = Math.hypot(x + share * dx, y + share * dy);
    if (distance < nearest) [nearest, position] = [distance, at + share];
  }
  return position;
}

/** Joins the stations that follow each other along each route. */
export function linksAlong(routes: readonly Route[], stations: readonly (Station | undefined)[]): Link[] {
  return routes.flatMap(({ name, points }) => {
    const stops = stations
      .flatMap((station, sensor) => {
        const position = station && positionOn(points, station);
        return position === undefined ? [] : [{ sensor, position }];
      })
      .sort((a, b) => a.position - b.position)
      .map(({ sensor }) => sensor);
    if (stops.length > 2 && String(points[0]) === String(points.at(-1))) stops.push(stops[0]);
    return stops.slice(1).map((to, at) => ({ from: stops[at], to, ...(name && { line: name }) }));
  });
}
