import { requireKnown } from "../analysis/checks";
import { axis, baseLayout, type Figure, modelColour, PALETTE, type Spec } from "../figures/theme";
import { distinct, groupBy } from "./axes";
import { rounded, select, spansDecades, type StudyFigureOptions, text } from "./figure-records";
import { metricTitle } from "./metrics";
import { namer } from "./summary";
import type { StudyResult, StudySummary } from "./types";

const DASHES = ["solid", "dash", "dashdot", "longdash", "dot"];
const SYMBOLS = ["circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "x"];

function interval(records: readonly StudySummary[], colour: string): Spec | undefined {
  if (records.every(({ ci_high }) => ci_high === null)) return undefined;
  const array = records.map(({ mean, ci_high }) => (ci_high === null ? 0 : rounded(ci_high - mean!)));
  return { type: "data", array, color: colour, thickness: 1, width: 3 };
}

/** A metric against a setting, with 95% confidence intervals. A model without the setting, or at its default, is a level line. */
export function studyCurves(
  result: StudyResult,
  options: StudyFigureOptions & { logX?: boolean; logY?: boolean },
): Figure {
  requireKnown("studyCurves", options, ["x", "metric", "where", "title", "xTitle", "yTitle", "logX", "logY"]);
  const { x, metric, title, xTitle = x, yTitle } = options;
  const records = select(result, options, { x });
  const nameOf = namer(
    records,
    result.settings.filter((column) => column !== x),
  );
  const byModel = x === "model" || x === "label";
  const placeOf = (record: StudySummary): unknown => (byModel ? nameOf(record) : record[x]);
  const numeric = records.some((record) => typeof placeOf(record) === "number");
  const isLevel = (record: StudySummary): boolean =>
    numeric ? typeof placeOf(record) !== "number" : placeOf(record) === null;
  const places = distinct(records.filter((record) => !isLevel(record)).map(placeOf));
  if (numeric) places.sort((a, b) => Number(a) - Number(b));
  const position = (place: unknown): number => (numeric ? Number(place) : places.indexOf(place));

  const models = distinct(result.summary.map(({ model }) => model));
  const lines = groupBy(records, (record) => [nameOf(record), isLevel(record) && record[x]]);
  const data = lines.map((line, index): Spec => {
    const [first] = line;
    const siblings = lines.filter(([{ model }]) => model === first.model);
    const turn = siblings.indexOf(line);
    // Lines of one model alone are told apart by colour; among several models, colour is the model's.
    const color =
      siblings.length === lines.length && lines.length > 2
        ? PALETTE[index % PALETTE.length]
        : modelColour(first.model, models);
    const name = text(nameOf(first) + (isLevel(first) && first[x] !== null ? `, ${x} ${first[x]}` : ""));
    const style = { type: "scatter", name, line: { color, width: 2, dash: DASHES[turn % DASHES.length] } };
    if (isLevel(first)) {
      const ends = [places[0], places.at(-1)].map((place, end) =>
        numeric ? position(place) : position(place) + end - 0.5,
      );
      return {
        ...style,
        mode: "lines",
        x: ends,
        y: ends.map(() => rounded(first.mean!)),
        line: { ...style.line, width: 1.25 },
      };
    }
    const points = line.toSorted((a, b) => position(placeOf(a)) - position(placeOf(b)));
    // Dots of one category stand side by side.
    const shift = numeric || byModel ? 0 : (0.4 * (index - (lines.length - 1) / 2)) / lines.length;
    return {
      ...style,
      mode: numeric ? "lines+markers" : "markers",
      x: points.map((record) => position(placeOf(record)) + shift),
      y: points.map(({ mean }) => rounded(mean!)),
      error_y: interval(points, color),
      marker: { color, size: 8, symbol: SYMBOLS[turn % SYMBOLS.length] },
      ...(!numeric && { hoverinfo: "y+name" }),
    };
  });

  const {
    logX = numeric && spansDecades(places as number[]),
    logY = spansDecades(records.map(({ mean }) => mean!)),
  } = options;
  const ticks = numeric
    ? {}
    : {
        tickvals: places.map(position),
        ticktext: places.map(text),
        range: [-0.5, places.length - 0.5],
        showgrid: false,
      };
  const scale = (log: boolean): Spec =>
    log ? { type: "log", minorloglabels: "complete" } : { type: "linear" };
  const layout = baseLayout({
    title,
    showlegend: !byModel,
    legend: { x: 1.02, y: 1 },
    xaxis: axis(byModel ? "" : text(xTitle), { ...scale(numeric && logX), ...ticks }),
    yaxis: axis(text(yTitle ?? metricTitle(metric)), scale(logY)),
  });
  return { data, layout };
}
