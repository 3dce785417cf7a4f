import { InputError } from "../errors";
import type { NamesAndTimes } from "../series/recording";
import { checkIndex, compact, type Grid, span, toGrid, type Values } from "./grid";
import { type FigureLabels, withLabels } from "./series-options";
import { axis, baseLayout, type Figure, INK, MUTED, plotlyText, type Spec } from "./theme";
import { breakLines, timeAxis, timeHover } from "./time-axis";

const FORECAST = "#0072b2";

interface Interval {
  lower: Values;
  upper: Values;
  /** The share that it holds, for the legend. */
  level?: number;
}

/** What `forecast` returns, or a monitor's `forecast`. */
export interface Fan extends Interval {
  forecast: Values;
  routine?: Values;
  times?: ArrayLike<number>;
  /** A narrower interval, drawn darker. */
  inner?: Interval;
}

export interface ForecastFigureOptions extends FigureLabels {
  /** The step of the first forecast; by default the one after the data's last. */
  first?: number;
  /** The first step to show; by default, three times as many come before the forecast as it has, and at least 48. */
  from?: number;
}

/** The values of each of the figure's traces in turn, over the steps `from` to the last forecast. */
export function fanValues(
  data: Values,
  fan: Fan,
  sensor: number,
  first: number,
  from: number,
): (number | null)[][] {
  const observed = toGrid(data);
  const end = first + toGrid(fan.forecast).columns;
  const row = (grid: Grid, start: number, stop: number): (number | null)[] =>
    span(start, stop - 1).map((step) => compact(grid.get(sensor, step), 5));
  const ahead = [fan.lower, fan.upper, fan.inner?.lower, fan.inner?.upper, fan.routine, fan.forecast].flatMap(
    (values) => (values ? [toGrid(values)] : []),
  );
  return [
    ...ahead.map((grid) => row(grid, 0, grid.columns)),
    row(observed, from, Math.min(end, observed.columns)),
  ];
}

function band({ level }: Interval, opacity: number, isPoint: boolean): Spec[] {
  const name = level === undefined ? "Interval" : `${Math.round(1000 * level) / 10}% interval`;
  // One step has no area to fill, so its bounds are marks.
  const edge = {
    line: { width: 0 },
    ...(isPoint && {
      mode: "markers",
      marker: { symbol: "line-ew-open", size: 12, color: FORECAST, opacity: 3 * opacity },
    }),
  };
  return [
    { ...edge, name: `${name}, lower`, showlegend: false },
    { ...edge, name, fill: "tonexty", fillcolor: `rgba(0,114,178,${opacity})`, legendrank: 4 },
  ];
}

/** One sensor's last steps, and its forecast as a fan. Data that goes on past `first` is drawn over the fan. */
export function forecastFigure(
  data: Values,
  fan: Fan,
  sensor: number,
  options: ForecastFigureOptions = {},
): Figure {
  const { names, times: known, label = "Value", ...rest } = withLabels(options, data);
  const [observed, { rows, columns: horizon }] = [toGrid(data), toGrid(fan.forecast)];
  const {
    first = observed.columns,
    title = (names ?? (fan as NamesAndTimes).sensorNames)?.[sensor] ?? `Sensor ${sensor}`,
  } = rest;
  const { from = Math.max(0, first - Math.max(48, 3 * horizon)) } = rest;
  if (rows !== observed.rows)
    throw new InputError(
      `the forecast has ${rows} sensors and the data has ${observed.rows}; give the data that it was made from`,
    );
  checkIndex("sensor", sensor, rows);
  checkIndex("step", first, observed.columns + 1);
  checkIndex("step", from, first + 1);
  const to = first + horizon - 1;
  const isNumeric = typeof known?.[0] === "number" && fan.times;
  const times =
    known && known.length > to
      ? known
      : isNumeric
        ? [...Array.from(known as ArrayLike<number>).slice(0, first), ...Array.from(fan.times!)]
        : undefined;

  const styles = [
    ...[fan, fan.inner].flatMap((interval, index) =>
      interval ? band(interval, 0.18 + 0.1 * index, horizon === 1) : [],
    ),
    ...(fan.routine
      ? [{ name: "Routine", line: { color: MUTED, width: 1.2, dash: "dot" }, legendrank: 3 }]
      : []),
    {
      name: "Forecast",
      line: { color: FORECAST, width: 2 },
      legendrank: 2,
      ...(horizon <= 24 && { mode: "lines+markers", marker: { size: 4 } }),
    },
    {
      name: "Observed",
      line: { color: INK, width: 1.1 },
      legendrank: 1,
      mode: "lines+markers",
      marker: { size: to - from < 110 ? 3.5 : 1.5 },
    },
  ];
  const traces = fanValues(data, fan, sensor, first, from).map((y, index) => {
    const start = index === styles.length - 1 ? from : first;
    return {
      type: "scatter",
      mode: "lines",
      x: span(start, start + y.length - 1),
      y,
      hovertemplate: "%{y:.5~g}",
      ...styles[index],
    };
  });
  const layout = baseLayout({
    title,
    height: 340,
    hovermode: "x unified",
    xaxis: { ...timeAxis(times, from, to), ...timeHover(times, span(from, to)) },
    yaxis: axis(plotlyText(label)),
    shapes: breakLines(times, from, to),
  });
  return {
    data: traces,
    layout: { ...layout, legend: { ...(layout.legend as Spec), traceorder: "normal" } },
  };
}
