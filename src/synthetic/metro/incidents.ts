// What goes wrong: the incident that the paper describes, and smaller ones on other days.
import { Random } from "../../tensor/random";
import { DAYS, stepAt } from "./calendar";
import type { Layout } from "./layout";

/** One cell's count is multiplied by `factor`. */
export interface Change {
  sensor: number;
  step: number;
  factor: number;
}

export interface Incident {
  kind: string;
  changes: Change[];
}

/** Wednesday 26 July. */
export const INCIDENT_DAY = 17;

/** Service stops on this line from one place along it to another. They stand for the paper's JNX and XMK. */
const HALT = { line: "B", first: 9, last: 13 };

export const HALTED_STATIONS = HALT.last - HALT.first + 1;

/** The factor on the halted stretch, and the stops beyond its ends over which the effect fades. */
const PHASES = [
  { hour: 17.5, factor: 0.3, reach: 1 },
  { hour: 17.75, factor: 0.25, reach: 7 },
  { hour: 18, factor: 1.6, reach: 7 },
  { hour: 18.25, factor: 1.45, reach: 5 },
  { hour: 18.5, factor: 1.2, reach: 1 },
];

/** Before the halt, at the stations next to its ends. */
const EARLY = { hour: 17.25, factor: 1.2 };

/** Passengers who went round the halt board late, on the far side of town. */
const LATE = { hours: [18, 18.25], factor: 1.6, stations: ["A20", "A23", "C19", "E19"] };

/** Stations in a row along a line, slots, and factor: each from least to most. */
const SMALLER = [
  { kind: "closure", stations: [1, 1], slots: [2, 6], factor: [0, 0.3] },
  { kind: "crowd", stations: [1, 2], slots: [3, 6], factor: [1.7, 2.6] },
  { kind: "delay", stations: [3, 5], slots: [2, 3], factor: [0.4, 0.65] },
] as const;

const SMALLER_COUNT = 12;

export function focusStations({ lines }: Layout): [number, number] {
  return [lines[HALT.line][HALT.first], lines[HALT.line][HALT.last]];
}

/** The rows of the `count` stations that are fewest stops from the halted stretch, in their order. */
export function nearestStations({ lines, links }: Layout, count: number): number[] {
  const reached = new Set(lines[HALT.line].slice(HALT.first, HALT.last + 1));
  for (const row of reached)
    for (const { from, to } of links) if (from === row || to === row) reached.add(from).add(to);
  return [...reached].slice(0, count).sort((first, second) => first - second);
}

export function mainIncident(layout: Layout): Incident {
  const change = (sensor: number, hour: number, factor: number): Change => ({
    sensor,
    step: stepAt(INCIDENT_DAY, hour),
    factor,
  });
  const focus = focusStations(layout);
  const early = layout.links
    .flatMap(({ from, to }) => (focus.includes(from) ? [to] : focus.includes(to) ? [from] : []))
    .map((sensor) => change(sensor, EARLY.hour, EARLY.factor));
  const alongLine = PHASES.flatMap(({ hour, factor, reach }) =>
    layout.lines[HALT.line].flatMap((sensor, place) => {
      const beyond = Math.max(HALT.first - place, place - HALT.last, 0);
      // Half of the effect is left at the last stop reached.
      return beyond > reach ? [] : [change(sensor, hour, 1 + (factor - 1) * (1 - beyond / reach / 2))];
    }),
  );
  const far = LATE.stations.map((name) => layout.stops.findIndex((stop) => stop.name === name));
  const late = LATE.hours.flatMap((hour) => far.map((sensor) => change(sensor, hour, LATE.factor)));
  return { kind: "disruption", changes: [...early, ...alongLine, ...late] };
}

/** Each has a day to itself, and falls in the hours when every station is busy. */
export function smallerIncidents({ lines }: Layout, seed: number): Incident[] {
  const random = new Random(seed, "incidents");
  const routes = Object.values(lines);
  const days = Array.from(random.sample(DAYS - 1, SMALLER_COUNT), (day) =>
    day < INCIDENT_DAY ? day : day + 1,
  );
  const incidents = days.map((day, index) => {
    const { kind, stations, slots, factor: factors } = SMALLER[index % SMALLER.length];
    const route = routes[random.integer(0, routes.length - 1)];
    const [width, length] = [random.integer(stations[0], stations[1]), random.integer(slots[0], slots[1])];
    const place = random.integer(0, route.length - width);
    const start = random.integer(stepAt(day, 7), stepAt(day, 20));
    const factor = random.uniform(factors[0], factors[1]);
    const changes = route
      .slice(place, place + width)
      .flatMap((sensor) => Array.from({ length }, (_, offset) => ({ sensor, step: start + offset, factor })));
    return { kind, changes };
  });
  return incidents.sort((first, second) => first.changes[0].step - second.changes[0].step);
}
