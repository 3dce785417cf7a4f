// A map of when an event reached each of its sensors.
import { InputError } from "../errors";
import type { EventPart, ExplainedEvent } from "../events/event";
import type { Network } from "../series/network";
import { checkIndex, compact, type Grid, largestSize, span } from "./grid";
import { cropPlan, dotDiameter, fillPanel, framePlan, nameTags } from "./map-frame";
import { type Place, planAspect, planOf } from "./map-plan";
import { lineTraces, mapAxes, ringTrace } from "./map-traces";
import { type FigureLabels, withLabels } from "./series-options";
import { ABOVE, baseLayout, colourBar, type Figure, MUTED, plotlyText, SEQUENTIAL, type Spec } from "./theme";
import { timeLabeller, withoutSharedDate } from "./time-labels";

export interface EventFigureOptions extends FigureLabels {
  /** One of those that `detect` or `findEvents` gave. */
  event: Pick<
    ExplainedEvent,
    "start" | "end" | "peakSensor" | "parts" | "origin" | "stepsPerLink" | "frontStart"
  >;
}

/** The event's parts in the measure of its peak, by place, and that measure's first row. */
export function partsByPlace(
  { event }: EventFigureOptions,
  { rows, columns }: Grid,
  network?: Network,
): { parts: EventPart[]; firstRow: number } {
  if (!event?.parts)
    throw new InputError("this figure needs `event`; give one of those that detect or findEvents gave");
  const places = network?.stations.length ?? rows;
  if (rows % places !== 0)
    throw new InputError(
      `the network has ${places} stations and the data has ${rows} sensors; give one a row`,
    );
  checkIndex("step", event.end, columns);
  for (const { sensor } of event.parts) checkIndex("sensor", sensor, rows);
  const firstRow = event.peakSensor - (event.peakSensor % places);
  const parts = event.parts.map((part) => ({ ...part, sensor: part.sensor - firstRow }));
  return { parts: parts.filter(({ sensor }) => sensor >= 0 && sensor < places), firstRow };
}

/** Colour is the onset and area the peak score. The origin is ringed, and a sensor that gained is an open triangle. */
export function arrivalFigure(
  result: { score: Grid },
  network: Network,
  options: EventFigureOptions & { lines?: readonly string[]; width?: number; height?: number },
): Figure {
  const { event, names, times, title, lines, width = 720 } = withLabels(options, result);
  if (!network?.stations) throw new InputError("a map needs a network; give its `stations` and `links`");
  const { parts, firstRow } = partsByPlace(options, result.score, network);
  const sensors = parts.map(({ sensor }) => sensor);
  const framed = framePlan(planOf(network, names?.slice(firstRow)), sensors);
  const margin = { l: 8, r: 92, t: title ? 64 : 28, b: 8 };
  const across = Math.max(80, width - margin.l - margin.r);
  const { height = Math.round(Math.min(520, across * planAspect(framed))) + margin.t + margin.b } = options;
  const { plan: filled, scale } = fillPanel(framed, across, height - margin.t - margin.b);
  const plan = cropPlan(filled);
  const diameter = Math.min(24, 1.3 * dotDiameter(plan, sensors, scale));
  const placesOf = (rows: number[]): Place[] => rows.flatMap((sensor) => plan.places.get(sensor) ?? []);

  const time = timeLabeller(times);
  const largest = largestSize(parts.map(({ peakScore }) => peakScore));
  const dots = (role: EventPart["role"], name: string, marker: (shown: EventPart[]) => Spec): Spec => {
    const shown = parts.filter((part) => part.role === role && plan.places.has(part.sensor));
    const places = placesOf(shown.map(({ sensor }) => sensor));
    const size = shown.map(({ peakScore }) =>
      compact(Math.sqrt(36 + (diameter ** 2 - 36) * (Math.abs(peakScore) / largest)), 3),
    );
    return {
      type: "scatter",
      mode: "markers",
      name,
      showlegend: shown.length > 0,
      hoverinfo: "text",
      x: places.map(({ x }) => x),
      y: places.map(({ y }) => y),
      text: shown.map(({ onset, net }, at) =>
        plotlyText(`${places[at].name}: ${time(onset)}, net ${compact(net, 3)}`),
      ),
      customdata: shown.map(({ sensor }) => firstRow + sensor),
      marker: { size, opacity: 1, ...marker(shown) },
    };
  };
  const onsets = parts.filter(({ role }) => role === "affected").map(({ onset }) => onset);
  const [first, last] = [onsets[0], onsets.at(-1)!];
  const ticks = span(first, last).filter((step) => (step - first) % Math.ceil((last - first + 1) / 6) === 0);
  const colorbar = colourBar("", {
    title: { text: "Onset", side: "top", font: { size: 12 } },
    len: 0.7,
    tickvals: ticks,
    ticktext: withoutSharedDate(ticks.map(time)).map(plotlyText),
  });
  const colours = { colorscale: SEQUENTIAL, cmin: first - 0.5, cmax: last + 0.5, colorbar };
  const origin = event.origin === undefined ? [] : [event.origin - firstRow];
  const named = [...new Set([...origin, event.peakSensor - firstRow])].flatMap((sensor) =>
    placesOf([sensor]).map((place) => ({
      ...place,
      name: `${origin.includes(sensor) ? "Origin" : "Peak"}: ${place.name}`,
    })),
  );
  const data = [
    ...lineTraces(plan, lines).map((trace) => ({ ...trace, showlegend: false })),
    dots("gained", "Gained", () => ({ symbol: "triangle-up-open", color: ABOVE, line: { width: 1.2 } })),
    dots("affected", "Reached", (shown) => ({
      color: shown.map(({ onset }) => onset),
      coloraxis: "coloraxis",
      line: { color: MUTED, width: 0.6 },
    })),
    { ...ringTrace(plan, origin, diameter), showlegend: false },
  ];
  const layout = baseLayout({
    title,
    width,
    height,
    margin,
    hovermode: "closest",
    coloraxis: colours,
    showlegend: true,
    annotations: nameTags(plan, named, placesOf(sensors), scale, diameter + 4, 28),
    ...mapAxes(plan),
  });
  return { data, layout };
}
