import { checkIndex, compact, type Grid, span, toGrid, type Values } from "./grid";
import { type SeriesOptions, stepRange } from "./series-options";
import { ABOVE, axis, baseLayout, BELOW, type Figure, INK, MUTED, plotlyText, type Spec } from "./theme";
import { breakLines, timeAxis, timeHover } from "./time-axis";
import { timeBreaks } from "./time-labels";

const EXPECTED = "#e69f00";
/** Up to this many steps, each observation has a dot. */
const MOST_DOTS = 160;

/** One sensor: observed and expected (L) above, the anomalies (S) below. */
export function sensorFigure(
  data: Values,
  { lowRank, sparse }: { lowRank: Values; sparse: Values },
  sensor: number,
  options: SeriesOptions = {},
): Figure {
  const { names, times, label = "Value", title = names?.[sensor] ?? `Sensor ${sensor}` } = options;
  const observed = toGrid(data);
  checkIndex("sensor", sensor, observed.rows);
  const { from, to } = stepRange(observed, options);
  const steps = span(from, to);
  // A point with no value between two steps keeps the line from joining an evening to the next morning.
  const breaks = timeBreaks(times, from, to);
  const x = [...steps, ...(breaks.length < steps.length / 3 ? breaks : []).map((step) => step - 0.5)].sort(
    (a, b) => a - b,
  );
  const along = (grid: Grid): (number | null)[] =>
    x.map((step) => (Number.isInteger(step) ? compact(grid.get(sensor, step)) : null));
  const curve = (name: string, y: (number | null)[], settings: Spec): Spec => ({
    type: "scatter",
    mode: "lines",
    name,
    x,
    y,
    hovertemplate: "%{y:.6~r}",
    ...settings,
  });

  const values = along(observed);
  // A value between two gaps has no line to show it.
  const isAlone = values.map(
    (value, at) => value !== null && (values[at - 1] ?? values[at + 1] ?? null) === null,
  );
  const hasDots = steps.length <= MOST_DOTS;
  const anomalies = along(toGrid(sparse));
  const area = (color: string, keep: (value: number) => number): Spec =>
    curve(
      "",
      anomalies.map((value) => keep(value ?? 0)),
      {
        yaxis: "y2",
        fill: "tozeroy",
        fillcolor: color,
        line: { width: 0, shape: "hvh" },
        showlegend: false,
        hovertemplate: "",
        hoverinfo: "skip",
      },
    );
  const traces = [
    curve("Expected (L)", along(toGrid(lowRank)), { line: { color: EXPECTED, width: 2 }, legendrank: 2 }),
    curve("Observed", values, {
      line: { color: INK, width: 1.1 },
      legendrank: 1,
      ...((hasDots || isAlone.includes(true)) && {
        mode: "lines+markers",
        marker: {
          size: hasDots ? 4 : isAlone.map((alone) => (alone ? 3 : 0)),
          opacity: 1,
          line: { width: 0 },
        },
      }),
    }),
    area(ABOVE, (value) => Math.max(value, 0)),
    area(BELOW, (value) => Math.min(value, 0)),
    curve("Anomaly (S)", anomalies, {
      yaxis: "y2",
      line: { color: MUTED, width: 0.4, shape: "hvh" },
      showlegend: false,
    }),
  ];
  const layout = baseLayout({
    title,
    height: 420,
    hovermode: "x unified",
    hoversubplots: "axis",
    xaxis: { ...timeAxis(times, from, to, options.maxTicks), ...timeHover(times, steps), anchor: "y2" },
    yaxis: axis(plotlyText(label), { domain: [0.36, 1] }),
    yaxis2: axis("Anomaly (S)", { domain: [0, 0.29], nticks: 4 }),
    shapes: breakLines(times, from, to),
  });
  return { data: traces, layout };
}
