// An invented network, drawn on a grid as metro maps are. It is the same for every seed.
import type { Link, Station } from "../../series/network";

type Point = readonly [x: number, y: number];

/** The corners of each line. It stops at every grid point between them, and lines that share one have an interchange. */
// prettier-ignore
const CORNERS: Record<string, Point[]> = {
  A: [[-13, -3], [-10, 0], [8, 0], [11, 3], [15, 3]],
  B: [[-7, -12], [-2, -7], [-2, 7], [-5, 10], [-5, 13]],
  C: [[7, -12], [7, -10], [3, -6], [3, 6], [6, 9], [6, 13]],
  D: [[-6, -2], [-6, 2], [-4, 4], [5, 4], [7, 2], [7, -2], [5, -4], [-4, -4], [-6, -2]],
  E: [[-13, 8], [-10, 8], [-4, 2], [1, 2], [9, -6], [14, -6]],
  F: [[-12, -9], [-9, -6], [-4, -6], [0, -2], [0, 5], [2, 7], [11, 7], [13, 9]],
};

/** In degrees. A grid unit is 1.1 km both ways. */
const CENTRE = { lon: 113.28, lat: 23.13 };
const UNIT = { lon: 0.0109, lat: 0.01 };

export interface Stop extends Station {
  /** Grid units from the centre of town. */
  distance: number;
  interchange: boolean;
}

export interface Layout {
  stops: Stop[];
  links: Link[];
  /** The rows along each line, by its letter. */
  lines: Record<string, number[]>;
}

function pointsAlong([first, ...corners]: Point[]): Point[] {
  const points = [first];
  let [x, y] = first;
  for (const [toX, toY] of corners)
    while (x !== toX || y !== toY) points.push([(x += Math.sign(toX - x)), (y += Math.sign(toY - y))]);
  return points;
}

function stopAt([x, y]: Point, name: string): Stop {
  const [lon, lat] = [CENTRE.lon + x * UNIT.lon, CENTRE.lat + y * UNIT.lat];
  const rounded = (degrees: number): number => Number(degrees.toFixed(4));
  return { name, lon: rounded(lon), lat: rounded(lat), distance: Math.hypot(x, y), interchange: false };
}

/** A station is named by the first line that serves it and its place on that line, as in B07. */
export function buildLayout(): Layout {
  const layout: Layout = { stops: [], links: [], lines: {} };
  const rowAt = new Map<string, number>();
  for (const [letter, corners] of Object.entries(CORNERS)) {
    const rows = pointsAlong(corners).map((point, place) => {
      if (!rowAt.has(point.join())) {
        rowAt.set(point.join(), layout.stops.length);
        layout.stops.push(stopAt(point, letter + String(place + 1).padStart(2, "0")));
      }
      const row = rowAt.get(point.join())!;
      layout.stops[row].interchange = !layout.stops[row].name.startsWith(letter);
      return row;
    });
    layout.lines[letter] = rows;
    layout.links.push(
      ...rows.slice(1).map((to, place) => ({ from: rows[place], to, line: `Line ${letter}` })),
    );
  }
  return layout;
}
