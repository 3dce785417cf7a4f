import { checkIndex, checkSameShape, compact, type Grid, runsOf, span, toGrid, type Values } from "./grid";
import { type SeriesOptions, stepRange, withLabels } from "./series-options";
import { ABOVE, axis, baseLayout, BELOW, type Figure, INK, MUTED, plotlyText, type Spec } from "./theme";
import { breakLines, timeAxis, timeHover } from "./time-axis";
import { timeBreaks } from "./time-labels";

const EXPECTED = "#e69f00";
const ROUTINE = { color: "#0072b2", width: 1.2, dash: "dot" };
/** Up to this many steps, each observation has a dot. */
const MOST_DOTS = 110;
/** More steps than this are thinned, as SVG gets slow. */
const MOST_POINTS = 6000;

/** The steps at which a grid is lowest and highest in each short run. A line through them looks the same. */
function extremeSteps(grid: Grid, sensor: number, from: number, to: number): number[] {
  return runsOf(from, to, MOST_POINTS / 4).flatMap(([first, last]) => {
    let [lowStep, highStep, low, high] = [first, first, Infinity, -Infinity];
    for (let step = first; step <= last; step += grid.stride ?? 1) {
      const value = grid.get(sensor, step);
      if (value < low) [lowStep, low] = [step, value];
      if (value > high) [highStep, high] = [step, value];
    }
    return [lowStep, highStep];
  });
}

function curve(name: string, x: number[], y: (number | null)[], settings: Spec): Spec {
  return { type: "scatter", mode: "lines", name, x, y, hovertemplate: "%{y:.10~g}", ...settings };
}

function observedTrace(x: number[], values: (number | null)[]): Spec {
  // A value between two gaps has no line to show it.
  const isAlone = values.map(
    (value, at) => value !== null && (values[at - 1] ?? values[at + 1] ?? null) === null,
  );
  const hasDots = x.length <= MOST_DOTS;
  return curve("Observed", x, values, {
    line: { color: INK, width: 1.1 },
    legendrank: 1,
    ...((hasDots || isAlone.includes(true)) && {
      mode: "lines+markers",
      marker: {
        size: hasDots ? 3.5 : isAlone.map((alone) => (alone ? 3 : 0)),
        opacity: 1,
        line: { width: 0 },
      },
    }),
  });
}

function anomalyTraces(x: number[], values: (number | null)[]): Spec[] {
  const common = { yaxis: "y2", showlegend: false };
  const area = (fillcolor: string, keep: (a: number, b: number) => number): Spec =>
    curve(
      "",
      x,
      values.map((value) => keep(value ?? 0, 0)),
      {
        ...common,
        fill: "tozeroy",
        fillcolor,
        line: { width: 0, shape: "hvh" },
        hovertemplate: "",
        hoverinfo: "skip",
      },
    );
  const outline = curve("Anomaly (S)", x, values, {
    ...common,
    line: { color: MUTED, width: 0.4, shape: "hvh" },
  });
  return [area(ABOVE, Math.max), area(BELOW, Math.min), outline];
}

/** One sensor: observed, expected (L) and the routine above, the anomalies (S) below. */
export function sensorFigure(
  data: Values,
  result: { lowRank: Values; sparse: Values; routine?: Values },
  sensor: number,
  options: SeriesOptions = {},
): Figure {
  options = withLabels(options, data, result);
  const { names, times, label = "Value", title = names?.[sensor] ?? `Sensor ${sensor}` } = options;
  const [observed, lowRank, sparse] = [data, result.lowRank, result.sparse].map(toGrid);
  for (const part of [lowRank, sparse]) checkSameShape(observed, part);
  checkIndex("sensor", sensor, observed.rows);
  const { from, to } = stepRange(observed, options);
  const steps =
    to - from < MOST_POINTS
      ? span(from, to)
      : [...new Set([observed, sparse].flatMap((grid) => extremeSteps(grid, sensor, from, to)))];
  // A point with no value between two steps keeps the line from joining an evening to the next morning.
  const breaks = timeBreaks(times, from, to).map((step) => step - 0.5);
  const x = [...steps, ...(breaks.length < steps.length / 3 ? breaks : [])].sort((a, b) => a - b);
  const along = (grid: Grid, digits: number): (number | null)[] =>
    x.map((step) => (Number.isInteger(step) ? compact(grid.get(sensor, step), digits) : null));

  const traces = [
    curve("Expected (L)", x, along(lowRank, 6), { line: { color: EXPECTED, width: 2 }, legendrank: 2 }),
    ...(result.routine
      ? [curve("Routine", x, along(toGrid(result.routine), 5), { line: ROUTINE, legendrank: 3 })]
      : []),
    observedTrace(x, along(observed, 6)),
    ...anomalyTraces(x, along(sparse, 4)),
  ];
  const layout = baseLayout({
    title,
    height: 420,
    hovermode: "x unified",
    hoversubplots: "axis",
    xaxis: { ...timeAxis(times, from, to, options.maxTicks), ...timeHover(times, steps), anchor: "y2" },
    yaxis: axis(plotlyText(label), { domain: [0.36, 1] }),
    yaxis2: axis("Anomaly (S)", { domain: [0, 0.29], nticks: 5 }),
    shapes: breakLines(times, from, to),
  });
  return { data: traces, layout };
}
