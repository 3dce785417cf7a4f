// The parts of a propagation map. They are plain SVG scatter traces, so they need no tiles and no WebGL.
import { compact } from "./grid";
import type { Plan } from "./map-plan";
import { colourBar, DIVERGING, INK, MUTED, plotlyText, type Spec } from "./theme";

const LINE_COLOUR = "#c5cbd3";
/** Of a square with the area of a circle whose diameter is 1. */
const SQUARE_SIDE = Math.sqrt(Math.PI) / 2;

/** The tracks in grey, then those of the `chosen` lines darker. */
export function lineTraces({ tracks }: Plan, chosen: readonly string[] = []): Spec[] {
  return [false, true].map((isChosen) => {
    const ends = tracks
      .filter(({ line }) => chosen.includes(line!) === isChosen)
      .flatMap(({ points }) => [...points, undefined]);
    return {
      type: "scatter",
      mode: "lines",
      x: ends.map((place) => place?.x ?? null),
      y: ends.map((place) => place?.y ?? null),
      line: { color: isChosen ? MUTED : LINE_COLOUR, width: isChosen ? 2 : 1.5 },
      hoverinfo: "skip",
    };
  });
}

export interface DotScale {
  /** The size of value that gets the largest dot and the deepest colour. */
  limit: number;
  /** That dot's diameter in pixels. */
  diameter: number;
  /** Draws a loss as a square, so that it differs from a gain in grey too. */
  shapes?: boolean;
}

/** A dot for each station, its area growing with the value's size; a cross where the value is missing. */
export function dotTrace(
  { places }: Plan,
  valueAt: (sensor: number) => number,
  { limit, diameter, shapes }: DotScale,
): Spec {
  const dots = [...places.values()].map((place) => ({ ...place, value: compact(valueAt(place.sensor), 4) }));
  // The largest last, so that a crowd of quiet stations cannot cover them.
  dots.sort((first, second) => Math.abs(first.value ?? 0) - Math.abs(second.value ?? 0));
  const smallest = Math.max(2.5, diameter / 7);
  const size = (value: number): number =>
    Math.sqrt(smallest ** 2 + (diameter ** 2 - smallest ** 2) * Math.min(1, Math.abs(value) / limit));
  const symbols = dots.map(({ value }) =>
    value === null ? "x-thin" : shapes && value < -limit / 20 ? "square" : "circle",
  );
  return {
    type: "scatter",
    mode: "markers",
    x: dots.map(({ x }) => x),
    y: dots.map(({ y }) => y),
    text: dots.map(({ name, value }) => `${plotlyText(name)}: ${value ?? "no data"}`),
    hoverinfo: "text",
    customdata: dots.map(({ sensor }) => sensor),
    marker: {
      color: dots.map(({ value }) => value ?? 0),
      size: dots.map(({ value }, at) =>
        compact(size(value ?? 0) * (symbols[at] === "square" ? SQUARE_SIDE : 1), 3),
      ),
      symbol: symbols,
      coloraxis: "coloraxis",
      opacity: 0.9,
      line: { color: MUTED, width: 0.6 },
    },
  };
}

export function ringTrace({ places }: Plan, sensors: readonly number[], diameter: number): Spec {
  const ringed = sensors.flatMap((sensor) => places.get(sensor) ?? []);
  return {
    type: "scatter",
    mode: "markers",
    x: ringed.map(({ x }) => x),
    y: ringed.map(({ y }) => y),
    marker: { symbol: "circle-open", size: diameter + 5, color: INK, line: { width: 1.4 } },
    hoverinfo: "skip",
  };
}

/** A pair of hidden axes with equal scales. */
export function mapAxes({ xRange, yRange }: Plan): Spec {
  return {
    xaxis: { visible: false, range: [...xRange] },
    yaxis: { visible: false, range: [...yRange], scaleanchor: "x" },
  };
}

/** The layout's one colour scale, which every `dotTrace` uses. */
export function mapColours(limit: number, label: string): Spec {
  // Above the bar: at its side, Plotly slips a short title in between the tick labels.
  const title = { text: plotlyText(label).replace(/(.{9,}?) /g, "$1<br>"), side: "top", font: { size: 12 } };
  const colorbar = colourBar("", { title, len: 0.6 });
  return {
    showlegend: false,
    hovermode: "closest",
    coloraxis: { colorscale: DIVERGING, cmin: -limit, cmax: limit, colorbar },
  };
}
