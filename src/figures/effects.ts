import { InputError } from "../errors";
import { checkIndex, compact, type Grid, runsOf, span, toGrid, type Values } from "./grid";
import { type SeriesOptions, stepRange, withLabels } from "./series-options";
import { axis, baseLayout, type Figure, MUTED, plotlyText } from "./theme";
import { breakLines, timeAxis, timeHover } from "./time-axis";

/** With more steps than this, each point is the mean of several. */
const MOST_POINTS = 1000;

const COLOURS = ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

function meanOver(grid: Grid, sensor: number, first: number, last: number): number {
  return span(first, last).reduce((sum, step) => sum + grid.get(sensor, step), 0) / (last - first + 1);
}

/** What each term adds to one sensor's routine or forecast, in the data's units. */
export function effectsFigure(
  result: { effects?: Record<string, Values> },
  sensor: number,
  options: SeriesOptions = {},
): Figure {
  const terms = Object.entries(result?.effects ?? {}).map(([name, values]) => ({
    name,
    grid: toGrid(values),
  }));
  if (terms.length === 0)
    throw new InputError("the result has no effects, as no term was kept; its `notes` say what was tried");
  options = withLabels(options, result);
  const { names, times, label = "Effect", title = names?.[sensor] ?? `Sensor ${sensor}` } = options;
  checkIndex("sensor", sensor, terms[0].grid.rows);
  const { from, to } = stepRange(terms[0].grid, options);
  const runs = runsOf(from, to, MOST_POINTS);
  const x = runs.map(([first, last]) => (first + last) >> 1);
  const traces = terms.map(({ name, grid }, index) => ({
    type: "scatter",
    mode: x.length > 1 ? "lines" : "markers",
    name: plotlyText(name),
    x,
    y: runs.map(([first, last]) => compact(meanOver(grid, sensor, first, last), 4)),
    line: {
      color: COLOURS[index % COLOURS.length],
      width: 1.4,
      dash: index < COLOURS.length ? "solid" : "dot",
    },
    hovertemplate: "%{y:+.4~g}",
  }));
  const width = runs[0][1] - runs[0][0] + 1;
  const layout = baseLayout({
    title,
    height: 300,
    showlegend: true,
    hovermode: "x unified",
    xaxis: { ...timeAxis(times, from, to, options.maxTicks), ...timeHover(times, x) },
    yaxis: axis(plotlyText(width > 1 ? `${label}, mean of ${width} steps` : label), {
      zeroline: true,
      zerolinecolor: MUTED,
    }),
    shapes: breakLines(times, from, to),
  });
  return { data: traces, layout };
}
