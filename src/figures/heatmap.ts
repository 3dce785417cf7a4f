import {
  type Anomalies,
  checkCounts,
  compact,
  type Grid,
  isResult,
  largestSize,
  type StepRange,
  runsOf,
  span,
  toGrid,
  type Values,
} from "./grid";
import { type SeriesOptions, shorten, stepRange, withLabels } from "./series-options";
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
import { breakLines, ticksAt, timeAxis } from "./time-axis";
import { spanLabeller } from "./time-labels";

/** Up to this many sensors, each has its name on the axis. */
export const MOST_NAMED = 24;
const GAP_COLOUR = "#c5cbd3";

export interface HeatmapOptions extends SeriesOptions {
  /** Blue below zero and red above, as for S or the score. */
  diverging?: boolean;
  /** The size at which the colours stop; by default the largest. */
  limit?: number;
  /** Beyond this many columns, neighbouring steps share one: their mean, or if `diverging` the largest in size. */
  maxColumns?: number;
  /** The same for sensors. */
  maxRows?: number;
}

function pool(grid: Grid, rows: StepRange, steps: StepRange, byLargest: boolean): number {
  let largest = NaN;
  let sum = 0;
  let count = 0;
  const stride = grid.stride ?? 1;
  for (let row = rows[0]; row <= rows[1]; row++) {
    for (let step = steps[0] - (steps[0] % stride); step <= steps[1]; step += stride) {
      const value = grid.get(row, step);
      if (Number.isNaN(value)) continue;
      if (!(Math.abs(value) <= Math.abs(largest))) largest = value;
      sum += value;
      count++;
    }
  }
  return byLargest ? largest : sum / count;
}

const widthOf = ([[first, last]]: StepRange[]): number => last - first + 1;
const centreOf = (runs: StepRange[], index: number): number => runs[index][0] + (widthOf(runs) - 1) / 2;

/** Axis settings that make the pointer's label name a whole run. */
function runHover(runs: StepRange[], label: (first: number, last: number) => string): Spec {
  const entries = runs.map((run, index) => [Math.round(centreOf(runs, index)), plotlyText(label(...run))]);
  return { hoverformat: "d", labelalias: Object.fromEntries(entries) };
}

function sensorAxis(runs: StepRange[], names?: readonly string[]): Spec {
  const rows = runs.at(-1)![1] + 1;
  const isNamed = rows <= MOST_NAMED && names !== undefined;
  const decade = 10 ** Math.max(0, Math.ceil(Math.log10(rows)) - 2);
  const stride = isNamed ? 1 : [1, 2, 5, 10].map((size) => size * decade).find((size) => rows <= 10 * size)!;
  const ticks = span(0, rows - 1).filter((row) => row % stride === 0);
  const labels = ticks.map((row) => (isNamed ? plotlyText(shorten(names[row], 16)) : String(row)));
  const name = (row: number): string => names?.[row] ?? `Sensor ${row}`;
  return axis(isNamed ? "" : "Sensor", {
    range: [rows - 0.5, -0.5],
    showgrid: false,
    ...ticksAt(ticks, labels, rows),
    ...runHover(runs, (first, last) => name(first) + (last > first ? ` and the next ${last - first}` : "")),
  });
}

function colourRange(z: (number | null)[][], { diverging, limit }: HeatmapOptions): Spec {
  if (diverging) {
    const size = limit ?? largestSize(z.map(largestSize));
    return { colorscale: DIVERGING, zmin: -size, zmax: size };
  }
  const values = z.flat().filter((value) => value !== null);
  const zmin = values.reduce((low, value) => Math.min(low, value), values[0] ?? 0);
  const zmax = limit ?? values.reduce((high, value) => Math.max(high, value), zmin);
  return { colorscale: SEQUENTIAL, zmin, zmax: zmax > zmin ? zmax : zmin + (Math.abs(zmin) || 1) };
}

/** Sensors down, time across. Gaps are grey. */
export function heatmapFigure(values: Values | Anomalies, options: HeatmapOptions = {}): Figure {
  options = withLabels(
    isResult(values) ? { diverging: true, label: "Anomaly (S)", ...options } : options,
    values,
  );
  const {
    names,
    times,
    title,
    label = "Value",
    diverging = false,
    maxColumns = 2000,
    maxRows = 1000,
  } = options;
  const grid = toGrid(values);
  const { from, to } = stepRange(grid, options);
  checkCounts({ maxColumns, maxRows });
  const rows = runsOf(0, grid.rows - 1, maxRows);
  const columns = runsOf(from, to, maxColumns);
  const z = rows.map((sensors) => columns.map((steps) => compact(pool(grid, sensors, steps, diverging), 4)));
  const cells = widthOf(rows) * Math.max(widthOf(columns), grid.stride ?? 1);
  const pooling = cells > 1 ? `<br>(${diverging ? "largest" : "mean"} of ${cells} cells)` : "";
  const trace = {
    type: "heatmap",
    z,
    x0: centreOf(columns, 0),
    dx: widthOf(columns),
    y0: centreOf(rows, 0),
    dy: widthOf(rows),
    ...colourRange(z, options),
    colorbar: colourBar(plotlyText(label) + pooling),
    hoverongaps: false,
    hovertemplate: "%{y}<br>%{x}<br><b>%{z}</b><extra></extra>",
  };
  const layout = baseLayout({
    title,
    height: Math.min(460, Math.max(240, 110 + 18 * grid.rows)),
    margin: { l: 60, r: 100, t: title ? 40 : 16, b: 48 },
    plot_bgcolor: GAP_COLOUR,
    xaxis: {
      ...timeAxis(times, from, to, options.maxTicks),
      ...(times && runHover(columns, spanLabeller(times))),
    },
    yaxis: sensorAxis(rows, names),
    shapes: breakLines(times, from, to),
  });
  return { data: [trace], layout };
}
