import { requireKnown } from "../../checks";
import { axis, baseLayout, type Figure, modelColour, PALETTE, type Spec } from "../../figures/theme";
import { distinct, groupBy } from "../plan/axes";
import { namer } from "../plan/columns";
import { logTicks, rounded, select, spansDecades, type StudyFigureOptions, text } from "./figure-records";
import { metricTitle } from "../plan/metrics";
import type { StudyResult, StudySummary } from "../types";

const DASHES = ["solid", "dash", "dashdot", "longdash", "dot"];
const SYMBOLS = ["circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "x"];

/** The x axis. Numbers stand at their values, and words at 0, 1, 2 and so on. */
interface Scale {
  numeric: boolean;
  /** Undefined for a record that has no place on it, and so is drawn as a level line. */
  position(record: StudySummary): number | undefined;
  ends: number[];
  settings: Spec;
}

function logAxis(values: readonly number[]): Spec {
  const tickvals = logTicks(values);
  return { type: "log", tickvals, ticktext: tickvals.map(text) };
}

function scaleOf(records: StudySummary[], placeOf: (record: StudySummary) => unknown, log?: boolean): Scale {
  const places = distinct(records.map(placeOf)).filter((place) => place !== null);
  const numbers = places.filter((place) => typeof place === "number").sort((a, b) => a - b);
  if (numbers.length > 0) {
    return {
      numeric: true,
      position: (record) => numbers.find((number) => number === placeOf(record)),
      ends: [numbers[0], numbers.at(-1)!],
      settings: (log ?? spansDecades(numbers)) ? logAxis(numbers) : { type: "linear" },
    };
  }
  const ends = [-0.5, places.length - 0.5];
  return {
    numeric: false,
    position: (record) => (placeOf(record) === null ? undefined : places.indexOf(placeOf(record)!)),
    ends,
    settings: {
      type: "linear",
      tickvals: [...places.keys()],
      ticktext: places.map(text),
      range: ends,
      showgrid: false,
    },
  };
}

function interval(records: readonly StudySummary[], color: string): Spec | undefined {
  if (records.every(({ ci_high }) => ci_high === null)) return undefined;
  const array = records.map(({ mean, ci_high }) => (ci_high === null ? 0 : rounded(ci_high - mean!)));
  return { type: "data", array, color, thickness: 1, width: 3 };
}

/** `turn` tells apart the lines of one colour, and `shift` sets the dots of one category side by side. */
function trace(records: StudySummary[], scale: Scale, color: string, turn: number, shift: number): Spec {
  const line = { color, width: 2, dash: DASHES[turn % DASHES.length] };
  if (scale.position(records[0]) === undefined) {
    const level = rounded(records[0].mean!);
    return { mode: "lines", x: scale.ends, y: [level, level], line: { ...line, width: 1.25 } };
  }
  const points = records.toSorted((a, b) => scale.position(a)! - scale.position(b)!);
  return {
    ...(scale.numeric ? { mode: "lines+markers", line } : { mode: "markers", hoverinfo: "y+name" }),
    x: points.map((record) => scale.position(record)! + shift),
    y: points.map(({ mean }) => rounded(mean!)),
    error_y: interval(points, color),
    marker: { color, size: 8, symbol: SYMBOLS[turn % SYMBOLS.length] },
  };
}

/** A metric against a setting, with 95% confidence intervals. A model without the setting, or at its default, is a level line. */
export function studyCurves(
  result: StudyResult,
  options: StudyFigureOptions & { logX?: boolean; logY?: boolean },
): Figure {
  requireKnown("studyCurves", options, ["x", "metric", "where", "title", "xTitle", "yTitle", "logX", "logY"]);
  const { x, metric, title, xTitle = x, yTitle, logX } = options;
  const records = select(result, options, { x });
  const nameOf = namer(
    records,
    result.settings.filter((column) => column !== x),
  );
  const byModel = x === "model" || x === "label";
  const scale = scaleOf(records, (record) => (byModel ? nameOf(record) : record[x]), logX);
  const levelOf = (record: StudySummary): unknown =>
    scale.position(record) === undefined ? record[x] : null;

  const models = distinct(result.summary.map(({ model }) => model));
  const lines = groupBy(records, (record) => [nameOf(record), levelOf(record)]);
  // Lines of one model alone are told apart by colour; among several models, colour is the model's.
  const ownColours = lines.length > 2 && records.every(({ model }) => model === records[0].model);
  const data = lines.map((line, index): Spec => {
    const [first] = line;
    const color = ownColours ? PALETTE[index % PALETTE.length] : modelColour(first.model, models);
    const turn = lines.filter(([{ model }]) => model === first.model).indexOf(line);
    const shift = scale.numeric || byModel ? 0 : (0.4 * (index - (lines.length - 1) / 2)) / lines.length;
    const name = nameOf(first) + (levelOf(first) === null ? "" : `, ${x} ${first[x]}`);
    return { type: "scatter", name: text(name), ...trace(line, scale, color, turn, shift) };
  });

  const means = records.map(({ mean }) => mean!);
  const { logY = spansDecades(means) } = options;
  const layout = baseLayout({
    title,
    showlegend: !byModel,
    legend: { x: 1.02, y: 1 },
    xaxis: axis(byModel ? "" : text(xTitle), scale.settings),
    yaxis: axis(text(yTitle ?? metricTitle(metric)), logY ? logAxis(means) : {}),
  });
  return { data, layout };
}
