import { compact, type Grid, largestSize, span, toGrid, type Values } from "./grid";
import {
  axis,
  baseLayout,
  colourBar,
  DIVERGING,
  type Figure,
  plotlyText,
  SEQUENTIAL,
  type Spec,
} from "./theme";
import { breakLines, timeAxis, timeHover } from "./time-axis";
import { type SeriesOptions, shorten, stepRange } from "./series-options";

/** Up to this many sensors, each has its name on the axis. */
const MOST_NAMED = 24;
const GAP_COLOUR = "#c5cbd3";

export interface HeatmapOptions extends SeriesOptions {
  /** Blue below zero and red above, as for S or the score. */
  diverging?: boolean;
  /** The size at which the colours stop; by default the largest. */
  limit?: number;
  /** Beyond this many columns, neighbouring steps share one: their mean, or if `diverging` the largest in size. */
  maxColumns?: number;
}

function pool(grid: Grid, row: number, first: number, last: number, byLargest: boolean): number {
  let [largest, sum, count] = [NaN, 0, 0];
  for (let step = first; step <= last; step++) {
    const value = grid.get(row, step);
    if (Number.isNaN(value)) continue;
    if (!(Math.abs(value) <= Math.abs(largest))) largest = value;
    sum += value;
    count++;
  }
  return byLargest ? largest : sum / count;
}

function sensorAxis(rows: number, names?: readonly string[]): Spec {
  const all = span(0, rows - 1);
  const name = (row: number): string => names?.[row] ?? String(row);
  const isNamed = rows <= MOST_NAMED;
  const stride = [1, 2, 5, 10, 20, 50, 100, 200, 500].find((stride) => rows <= 10 * stride) ?? 1000;
  const tickvals = all.filter((row) => isNamed || row % stride === 0);
  return axis(isNamed && names ? "" : "Sensor", {
    range: [rows - 0.5, -0.5],
    showgrid: false,
    tickvals,
    ticktext: tickvals.map((row) => (isNamed ? plotlyText(shorten(name(row), 20)) : String(row))),
  });
}

/** Sensors down, time across. Gaps are grey. */
export function heatmapFigure(values: Values, options: HeatmapOptions = {}): Figure {
  const { names, times, title, label = "Value", diverging = false, maxColumns = 2000 } = options;
  const grid = toGrid(values);
  const { from, to } = stepRange(grid, options);
  const width = Math.ceil((to - from + 1) / maxColumns);
  const starts = span(0, Math.floor((to - from) / width)).map((column) => from + column * width);
  const rows = span(0, grid.rows - 1);
  const z = rows.map((row) =>
    starts.map((start) => compact(pool(grid, row, start, Math.min(start + width - 1, to), diverging), 4)),
  );
  const limit = options.limit ?? largestSize(z.map(largestSize));
  const hasFloor = diverging || options.limit !== undefined;
  const lowest = diverging
    ? -limit
    : z.flat().reduce<number>((low, value) => Math.min(low, value ?? low), limit);
  const pooling = width > 1 ? ` (${diverging ? "largest" : "mean"} of ${width} steps)` : "";
  const trace = {
    type: "heatmap",
    z,
    // The cells' edges, so that a pooled column covers just its own steps.
    x: [...starts, to + 1].map((step) => step - 0.5),
    colorscale: diverging ? DIVERGING : SEQUENTIAL,
    ...(hasFloor && { zmin: lowest, zmax: limit }),
    colorbar: colourBar(plotlyText(label) + pooling),
    hoverongaps: false,
    hovertemplate: "%{y}<br>%{x}<br>%{z}<extra></extra>",
  };
  const centres = starts.map((start) => Math.round((start + Math.min(start + width - 1, to)) / 2));
  const labelalias = Object.fromEntries(
    rows.map((row) => [row, plotlyText(names?.[row] ?? `Sensor ${row}`)]),
  );
  const layout = baseLayout({
    title,
    height: Math.min(460, 170 + 18 * grid.rows),
    margin: { l: 60, r: 20, t: title ? 40 : 16, b: 48 },
    plot_bgcolor: GAP_COLOUR,
    xaxis: { ...timeAxis(times, from, to, options.maxTicks), ...timeHover(times, centres) },
    yaxis: { ...sensorAxis(grid.rows, names), labelalias, hoverformat: "d" },
    shapes: breakLines(times, from, to),
  });
  return { data: [trace], layout };
}
