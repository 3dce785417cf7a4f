import { compact, runsOf } from "./grid";
import { type SeriesOptions, stepRange, withLabels } from "./series-options";
import { ABOVE, axis, baseLayout, BELOW, type Figure, MUTED, type Spec } from "./theme";
import { timeAxis, timeHover } from "./time-axis";

/** With more steps than this, each point stands for the largest of several. */
const MOST_POINTS = 3000;

/** How far most sensors were from their routine, by step, between the lines at which that makes an event. */
export function networkFigure(
  result: { networkScore: ArrayLike<number> },
  options: SeriesOptions & { threshold?: number } = {},
): Figure {
  const {
    times,
    title = "The network against its routine",
    threshold = 6,
    maxTicks,
  } = withLabels(options, result);
  const score = result.networkScore;
  const { from, to } = stepRange(
    { rows: 1, columns: score.length, get: (_, step) => score[step] },
    { ...options, times },
  );
  const x = runsOf(from, to, MOST_POINTS).map(([first, last]) => {
    let largest = first;
    for (let step = first; step <= last; step++)
      if (Math.abs(score[step]) > (Math.abs(score[largest]) || 0)) largest = step;
    return largest;
  });
  const y = x.map((step) => compact(score[step], 3));
  const area = (fillcolor: string, keep: (a: number, b: number) => number): Spec => ({
    type: "scatter",
    mode: "lines",
    x,
    y: y.map((value) => keep(value ?? 0, 0)),
    fill: "tozeroy",
    fillcolor,
    line: { width: 0, shape: "hvh" },
    hoverinfo: "skip",
  });
  const outline = {
    type: "scatter",
    mode: "lines",
    name: "Score",
    x,
    y,
    line: { color: MUTED, width: 0.4, shape: "hvh" },
  };
  const bar = (level: number): Spec => ({
    type: "line",
    xref: "paper",
    x0: 0,
    x1: 1,
    y0: level,
    y1: level,
    line: { color: MUTED, width: 1, dash: "dot" },
  });
  const layout = baseLayout({
    title,
    height: 260,
    showlegend: false,
    hovermode: "x unified",
    xaxis: { ...timeAxis(times, from, to, maxTicks), ...timeHover(times, x) },
    yaxis: axis("Network score", { nticks: 5 }),
    shapes: [bar(threshold), bar(-threshold)],
  });
  return { data: [area(ABOVE, Math.max), area(BELOW, Math.min), outline], layout };
}
