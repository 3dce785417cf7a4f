// Several models' anomalies at a few sensors, as the paper compares them on metro flows.
import {
  checkIndex,
  checkSameShape,
  compact,
  type Grid,
  largestSize,
  span,
  toGrid,
  type Values,
} from "./grid";
import { panelGrid, TOP_LEGEND } from "./panels";
import { type SeriesOptions, stepRange, withLabels } from "./series-options";
import { axis, baseLayout, type Figure, modelColour, MUTED, plotlyText, type Spec } from "./theme";
import { breakLines, timeAxis, timeHover } from "./time-axis";

const OBSERVED = "#9aa5b1";

/** Shading behind the curves. */
export interface Patches {
  name: string;
  colour: string;
  covers(sensor: number, step: number): boolean;
}

export interface ComparisonOptions extends Omit<SeriesOptions, "title"> {
  /** Rows, a column of panels each. */
  sensors: readonly number[];
  patches?: readonly Patches[];
  /** The size of S at which the magnified panels stop. By default they hold nineteen values in twenty. */
  limit?: number;
}

/** The first and last of each run of consecutive steps. */
function runsOf(steps: number[]): [number, number][] {
  const runs: [number, number][] = [];
  for (const step of steps) {
    const last = runs.at(-1);
    if (last?.[1] === step - 1) last[1] = step;
    else runs.push([step, step]);
  }
  return runs;
}

const patchShape = ([first, last]: [number, number], colour: string): Spec => ({
  type: "rect",
  x0: first - 0.5,
  x1: last + 0.5,
  y0: 0,
  y1: 1,
  fillcolor: colour,
  line: { width: 0 },
  layer: "below",
});

const patchKey = ({ name, colour }: Patches): Spec => ({
  type: "scatter",
  mode: "markers",
  name: plotlyText(name),
  x: [null],
  y: [null],
  marker: { symbol: "square", size: 12, color: colour },
});

/** A size that nineteen in twenty of the values stay under, with room to spare. */
function usualSize(values: number[]): number {
  const sizes = values
    .filter(Number.isFinite)
    .map(Math.abs)
    .sort((a, b) => a - b);
  return 1.5 * sizes[Math.floor(0.95 * sizes.length)] || largestSize(sizes);
}

/**
 * On top, the observed values with every model's S. Large anomalies look alike there, so a row for each model
 * magnifies its S, to show how much it wanders where nothing happens.
 */
export function comparisonFigure(
  data: Values,
  sparseByModel: Record<string, Values>,
  options: ComparisonOptions,
): Figure {
  const { sensors, names, times, patches = [], label = "Value", maxTicks = 6 } = withLabels(options, data);
  const observed = toGrid(data);
  for (const sensor of sensors) checkIndex("sensor", sensor, observed.rows);
  const { from, to } = stepRange(observed, { ...options, times });
  const steps = span(from, to);
  const models = Object.keys(sparseByModel);
  const sparse = Object.values(sparseByModel).map(toGrid);
  for (const grid of sparse) checkSameShape(observed, grid);
  const margin = { l: 68, r: 16, t: 76, b: 64 };
  const sizes = { width: 900 - margin.l - margin.r, height: 116, gapAcross: 52, gapDown: 30 };
  const { panels, height, meta } = panelGrid((models.length + 1) * sensors.length, sensors.length, sizes);

  const parts = panels.map(({ axes, place, heading, isLeft, isBottom }, index) => {
    const [row, column] = [Math.floor(index / sensors.length), index % sensors.length];
    const sensor = sensors[column];
    const along = (grid: Grid): number[] => steps.map((step) => grid.get(sensor, step));
    const curve = (name: string, grid: Grid, settings: Spec): Spec => ({
      type: "scatter",
      mode: "lines",
      name: plotlyText(name),
      legendgroup: name,
      showlegend: index === 0,
      ...axes,
      x: steps,
      y: along(grid).map((value) => compact(value, 4)),
      ...settings,
    });
    const anomalies = (at: number, fill?: string): Spec => {
      const color = modelColour(models[at], models);
      const filled = fill && { fill, fillcolor: `${color}66` };
      return curve(`S of ${models[at]}`, sparse[at], { line: { color, width: fill ? 1 : 1.3 }, ...filled });
    };
    const { limit = usualSize(sparse.flatMap(along)) } = options;
    const shading = patches.flatMap(({ covers, colour }) =>
      runsOf(steps.filter((step) => covers(sensor, step))).map((run) => patchShape(run, colour)),
    );
    return {
      traces:
        row === 0
          ? [
              curve("Observed", observed, { line: { color: OBSERVED, width: 2.2 } }),
              ...models.map((_, at) => anomalies(at)),
            ]
          : [anomalies(row - 1, "tozeroy")],
      axes: place(
        {
          ...timeAxis(times, from, to, maxTicks),
          ...timeHover(times, steps),
          ...(!isBottom && { title: undefined, showticklabels: false }),
          ...(row > 0 && { matches: panels[column].axes.xaxis }),
        },
        axis(isLeft ? (row === 0 ? plotlyText(label) : "S") : "", {
          showgrid: false,
          ...(row > 0 && {
            range: [-limit, limit],
            zeroline: true,
            zerolinecolor: MUTED,
            zerolinewidth: 0.5,
          }),
        }),
      ),
      heading: heading(row === 0 ? (names?.[sensor] ?? `Sensor ${sensor}`) : `${models[row - 1]}, magnified`),
      shapes: [...shading, ...breakLines(times, from, to)].map((shape) => ({
        ...shape,
        xref: axes.xaxis,
        yref: `${axes.yaxis} domain`,
      })),
    };
  });
  const layout = baseLayout({
    height: height + margin.t + margin.b,
    margin,
    meta,
    legend: TOP_LEGEND,
    hovermode: "x unified",
    annotations: parts.map((part) => part.heading),
    shapes: parts.flatMap((part) => part.shapes),
    ...Object.assign({}, ...parts.map((part) => part.axes)),
  });
  return { data: [...parts.flatMap((part) => part.traces), ...patches.map(patchKey)], layout };
}
