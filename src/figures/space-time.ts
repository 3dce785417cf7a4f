// The space-time diagram of traffic engineering: stations along an event's path, time across, and the fitted front.
import type { EventPart } from "../events/event";
import { type Link, linkDistances, type Network } from "../series/network";
import { type EventFigureOptions, partsByPlace } from "./arrival";
import { checkIndex, compact, type Grid, span } from "./grid";
import { heatmapFigure } from "./heatmap";
import { type SeriesOptions, shorten, withLabels } from "./series-options";
import { type Figure, INK, plotlyText, type Spec } from "./theme";
import { ticksAt } from "./time-axis";

const MOST_ROWS = 48;

/** A share of a routine near 0 would be noise, so the routine counts as at least this share of its mean in view. */
const LEAST_LEVEL = 0.25;

const endsOf = (links: readonly Link[]): Set<number> => new Set(links.flatMap(({ from, to }) => [from, to]));

/** The links of the line that holds most of the event's weight, if one does. */
function mainLine(weights: ReadonlyMap<number, number>, links: readonly Link[]): Link[] | undefined {
  const weightOf = (sensors: Iterable<number>): number =>
    [...sensors].reduce((sum, sensor) => sum + (weights.get(sensor) ?? 0), 0);
  const [heaviest] = [...new Set(links.flatMap(({ line }) => line ?? []))]
    .map((name) => links.filter(({ line }) => line === name))
    .map((line) => ({ line, weight: weightOf(endsOf(line)) }))
    .sort((one, other) => other.weight - one.weight);
  return heaviest?.weight > weightOf(weights.keys()) / 2 ? heaviest.line : undefined;
}

/** Two ways out from the origin, each the one that passes most of the event, joined into one path. */
function pathThrough(origin: number, parts: readonly EventPart[], links: readonly Link[]): number[] {
  const weights = new Map(parts.map(({ sensor, net }) => [sensor, Math.sqrt(Math.abs(net))]));
  // Off a line, a path may cross one station that was spared, but takes no short cut through the rest of the network.
  const usable =
    mainLine(weights, links) ?? links.filter(({ from, to }) => weights.has(from) || weights.has(to));
  const stops = endsOf(usable);
  const start = [origin, ...weights.keys()].find((sensor) => stops.has(sensor)) ?? origin;
  const within = linkDistances(usable, 1);
  const distances = linkDistances(usable, MOST_ROWS / 2 - 1)(start);
  const wayOut = (taken: readonly number[]): number[] => {
    const ways = new Map([[start, { weight: 0, stops: [] as number[] }]]);
    for (const [sensor, distance] of distances) {
      const way = ways.get(sensor);
      for (const next of way ? within(sensor).keys() : []) {
        const weight = way!.weight + (weights.get(next) ?? 0);
        if (distances.get(next) !== distance + 1 || taken.includes(next)) continue;
        if (weight > (ways.get(next)?.weight ?? -1)) ways.set(next, { weight, stops: [...way!.stops, next] });
      }
    }
    return [...ways.values()].reduce((best, way) => (way.weight > best.weight ? way : best)).stops;
  };
  const first = wayOut([]);
  return [...wayOut(first).reverse(), start, ...first];
}

/**
 * Colour is the departure from the routine, in percent unless the routine can be negative. `path` gives the rows from
 * top to bottom. By default it follows the event's line, or else the links through its origin; without links, it is the sensors in order of onset.
 */
export function spaceTimeFigure(
  result: Record<"filled" | "routine" | "score", Grid>,
  network: Network | undefined,
  options: EventFigureOptions & SeriesOptions & { path?: readonly number[] },
): Figure {
  const { filled, routine, score } = result;
  const { event, names, times, title, maxTicks } = withLabels(options, result);
  const { parts: all, firstRow } = partsByPlace(options, score, network);
  const parts = all.filter(({ role }) => role === "affected");
  const linked = pathThrough((event.origin ?? event.peakSensor) - firstRow, parts, network?.links ?? []);
  const largest = new Set(
    [...parts].sort((one, other) => Math.abs(other.net) - Math.abs(one.net)).slice(0, MOST_ROWS / 2),
  );
  const byOnset = parts.filter((part) => largest.has(part)).map(({ sensor }) => sensor);
  const { path = linked.length > 1 ? linked : byOnset } = options;
  for (const sensor of path) checkIndex("sensor", firstRow + sensor, score.rows);
  const margin = Math.max(4, (event.end - event.start) >> 1);
  const { from = Math.max(0, event.start - margin), to = Math.min(score.columns - 1, event.end + margin) } =
    options;
  for (const step of [from, to]) checkIndex("step", step, score.columns);

  const rows = path.map((sensor) => firstRow + sensor);
  const usual = rows.map((row) => span(from, Math.max(from, to)).map((step) => routine.get(row, step)));
  const inPercent = usual.every((levels) => levels.every((level) => level >= 0));
  const floors = usual.map(
    (levels) => (LEAST_LEVEL * levels.reduce((sum, level) => sum + level)) / levels.length,
  );
  const get = (at: number, step: number): number => {
    const level = routine.get(rows[at], step);
    const departure = filled.get(rows[at], step) - level + 0 * score.get(rows[at], step);
    return inPercent ? (100 * departure) / (Math.max(level, floors[at]) || 1) : departure;
  };
  const rowNames = rows.map(
    (row, at) => names?.[row] ?? network?.stations[path[at]]?.name ?? `Sensor ${row}`,
  );
  const label = `Against the routine${inPercent ? " (%)" : ""}`;
  const { data, layout } = heatmapFigure(
    { rows: rows.length, columns: score.columns, get },
    { names: rowNames, times, title, label, from, to, maxTicks, diverging: true, maxColumns: 400 },
  );
  if (inPercent && Number(data[0].zmax) > 100) Object.assign(data[0], { zmin: -100, zmax: 100 });

  const partAt = path.map((sensor) => parts.find((part) => part.sensor === sensor));
  // An onset is drawn at the left edge of its step.
  const overlay = (name: string, steps: (number | undefined)[], style: Spec): Spec => ({
    type: "scatter",
    name,
    hoverinfo: "skip",
    ...style,
    x: steps.map((step) => compact(step! - 0.5, 8)),
    y: span(0, path.length - 1),
  });
  data.push(
    overlay(
      "Onset",
      partAt.map((part) => part?.onset),
      { mode: "markers", marker: { color: INK, size: 5 } },
    ),
  );
  if (event.origin !== undefined) {
    const arrivals = partAt.map((part) => event.frontStart! + event.stepsPerLink! * (part?.links ?? NaN));
    data.push(
      overlay("Fitted front", arrivals, {
        mode: "lines",
        connectgaps: true,
        line: { color: INK, width: 1.5 },
      }),
    );
  }
  const ticks = rowNames.map((name) => plotlyText(shorten(name, 18)));
  const isPath = path !== byOnset;
  return {
    data,
    layout: {
      ...layout,
      height: (title ? 140 : 110) + Math.max(140, Math.min(26 * path.length, 260), 14 * path.length),
      margin: { ...(layout.margin as Spec), t: title ? 64 : 32 },
      showlegend: true,
      yaxis: {
        ...(layout.yaxis as Spec),
        ...ticksAt(span(0, path.length - 1), ticks, path.length),
        title: { text: isPath ? "Along the links" : "In order of onset", standoff: 8, font: { size: 13 } },
        tickfont: { size: 11 },
      },
    },
  };
}
