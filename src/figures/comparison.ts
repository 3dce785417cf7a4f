// Several models' anomalies at a few sensors, as the paper compares them on metro flows.
import { checkIndex, compact, type Grid, span, toGrid, type Values } from "./grid";
import { panelGrid, TOP_LEGEND } from "./panels";
import { type SeriesOptions, stepRange, withLabels } from "./series-options";
import { axis, baseLayout, type Figure, modelColour, MUTED, plotlyText, type Spec } from "./theme";
import { breakLines, timeAxis, timeHover } from "./time-axis";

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
  ...{ x0: first - 0.5, x1: last + 0.5, y0: 0, y1: 1 },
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

/** A row of panels for each model, with the observed values and that model's S. */
export function comparisonFigure(
  data: Values,
  sparseByModel: Record<string, Values>,
  options: ComparisonOptions,
): Figure {
  options = withLabels(options, data);
  const { sensors, names, times, patches = [], label = "Value", maxTicks = 6 } = options;
  const observed = toGrid(data);
  for (const sensor of sensors) checkIndex("sensor", sensor, observed.rows);
  const { from, to } = stepRange(observed, options);
  const steps = span(from, to);
  const models = Object.keys(sparseByModel);
  const margin = { l: 68, r: 16, t: 76, b: 64 };
  const sizes = { width: 900 - margin.l - margin.r, height: 150, gapAcross: 52, gapDown: 36 };
  const { panels, height } = panelGrid(models.length * sensors.length, sensors.length, sizes);

  const parts = panels.map(({ axes, place, heading, isLeft, isBottom }, index) => {
    const column = index % sensors.length;
    const [model, sensor] = [models[Math.floor(index / sensors.length)], sensors[column]];
    const curve = (name: string, grid: Grid, line: Spec, showlegend: boolean): Spec => ({
      ...{ type: "scatter", mode: "lines", name: plotlyText(name), legendgroup: name, showlegend, line },
      ...{ ...axes, x: steps, y: steps.map((step) => compact(grid.get(sensor, step), 4)) },
    });
    const shading = patches.flatMap(({ covers, colour }) =>
      runsOf(steps.filter((step) => covers(sensor, step))).map((run) => patchShape(run, colour)),
    );
    // A column's panels share both scales, so that the models can be compared by eye.
    const top = panels[column].axes;
    const x = { ...timeAxis(times, from, to, maxTicks), ...timeHover(times, steps) };
    return {
      traces: [
        curve("Observed", observed, { color: MUTED, width: 1 }, index === 0),
        curve(
          `S of ${model}`,
          toGrid(sparseByModel[model]),
          { color: modelColour(model, models), width: 1.6 },
          isLeft,
        ),
      ],
      axes: place(
        {
          ...x,
          ...(!isBottom && { title: undefined, showticklabels: false }),
          ...(axes !== top && { matches: top.xaxis }),
        },
        axis(isLeft ? plotlyText(label) : "", {
          showgrid: false,
          ...(axes !== top && { matches: top.yaxis }),
        }),
      ),
      heading: heading(`${names?.[sensor] ?? `Sensor ${sensor}`}, ${model}`),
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
    legend: TOP_LEGEND,
    hovermode: "x unified",
    annotations: parts.map((part) => part.heading),
    shapes: parts.flatMap((part) => part.shapes),
    ...Object.assign({}, ...parts.map((part) => part.axes)),
  });
  return { data: [...parts.flatMap((part) => part.traces), ...patches.map(patchKey)], layout };
}
