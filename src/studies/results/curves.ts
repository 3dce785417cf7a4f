import { refuse, requireKnown } from "../../checks";
import { axis, baseLayout, DASHES, type Figure, modelColour, PALETTE, type Spec } from "../../figures/theme";
import { distinct, groupBy } from "../plan/axes";
import { namer } from "../plan/columns";
import { logTicks, rounded, select, spansDecades, type StudyFigureOptions, text } from "./figure-records";
import { metricTitle } from "../plan/metrics";
import { valuesBySeed } from "./summary";
import type { StudyResult, StudySummary } from "../types";

/** More of Paul Tol's, which no model has. */
const VARIANT_COLOURS = ["#cc3311", "#117733", "#ee3377", "#997700", "#6699cc"];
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

/** A model's colour goes to the entry of its own name, or else to its first. Its other entries get their own. */
function entryColours({ summary }: StudyResult): (record: StudySummary) => string {
  const entries = groupBy(summary, ({ model, label }) => [model, label]).map(([first]) => first);
  const variants = groupBy(entries, ({ model }) => model).flatMap((same) => {
    const main = same.find(({ model, label }) => model === label) ?? same[0];
    return same.filter((entry) => entry !== main);
  });
  const models = entries.map(({ model }) => model);
  return ({ model, label }) => {
    const turn = variants.findIndex((entry) => entry.model === model && entry.label === label);
    return turn < 0 ? modelColour(model, models) : VARIANT_COLOURS[turn % VARIANT_COLOURS.length];
  };
}

/** The ends of a record's bar, if it has several seeds. */
type Spread = (record: StudySummary) => number[] | undefined;

function spreadOf({ rows, settings }: StudyResult, kind: string): Spread {
  if (kind === "interval")
    return ({ ci_low, ci_high }) => (ci_high === null ? undefined : [ci_low!, ci_high]);
  if (kind !== "range") refuse("spread", kind, "interval or range");
  return (record) => {
    const own = rows.filter((row) =>
      ["model", "label", ...settings].every((column) => row[column] === record[column]),
    );
    const values = [...valuesBySeed(own, record.metric).values()];
    return values.length > 1 ? [Math.min(...values), Math.max(...values)] : undefined;
  };
}

function bars(records: readonly StudySummary[], spread: Spread, color: string): Spec | undefined {
  const ends = records.map(spread);
  if (!ends.some(Boolean)) return undefined;
  const [arrayminus, array] = [0, 1].map((end) =>
    records.map(({ mean }, at) => rounded(Math.abs((ends[at]?.[end] ?? mean!) - mean!))),
  );
  return { type: "data", array, arrayminus, color, thickness: 1, width: 5 };
}

/** `turn` picks the dash and the symbol, and `shift` sets the dots of one category side by side. */
function trace(
  records: StudySummary[],
  scale: Scale,
  spread: Spread,
  color: string,
  turn: number,
  shift: number,
): Spec {
  const line = { color, width: 1.6, dash: DASHES[turn % DASHES.length] };
  if (scale.position(records[0]) === undefined) {
    const level = rounded(records[0].mean!);
    return { mode: "lines", x: scale.ends, y: [level, level], line: { ...line, width: 1.25 } };
  }
  const points = records.toSorted((a, b) => scale.position(a)! - scale.position(b)!);
  return {
    ...(scale.numeric ? { mode: "lines+markers", line } : { mode: "markers", hoverinfo: "y+name" }),
    x: points.map((record) => scale.position(record)! + shift),
    y: points.map(({ mean }) => rounded(mean!)),
    error_y: bars(points, spread, color),
    marker: { color, size: 7, symbol: SYMBOLS[turn % SYMBOLS.length] },
  };
}

/** A metric against a setting, with bars over the seeds. A model without the setting, or at its default, is a level line. */
export function studyCurves(
  result: StudyResult,
  options: StudyFigureOptions & { logX?: boolean; logY?: boolean; spread?: "interval" | "range" },
): Figure {
  requireKnown("studyCurves", options, [
    "x",
    "metric",
    "where",
    "title",
    "xTitle",
    "yTitle",
    "logX",
    "logY",
    "spread",
  ]);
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

  const spread = spreadOf(result, options.spread ?? "interval");
  const colourOf = entryColours(result);
  const lines = groupBy(records, (record) => [nameOf(record), levelOf(record)]);
  // Lines of one model alone are told apart by colour; among several models, colour is the model's.
  const ownColours = lines.length > 2 && records.every(({ model }) => model === records[0].model);
  const data = lines.map((line, index): Spec => {
    const [first] = line;
    const color = ownColours ? PALETTE[index % PALETTE.length] : colourOf(first);
    const shift = scale.numeric || byModel ? 0 : (0.4 * (index - (lines.length - 1) / 2)) / lines.length;
    const name = nameOf(first) + (levelOf(first) === null ? "" : `, ${x} ${first[x]}`);
    return { type: "scatter", name: text(name), ...trace(line, scale, spread, color, index, shift) };
  });

  const means = records.map(({ mean }) => mean!);
  const { logY = spansDecades(means) } = options;
  const layout = baseLayout({
    title,
    width: 700,
    showlegend: !byModel,
    legend: { x: 1.02, y: 1 },
    xaxis: axis(byModel ? "" : text(xTitle), scale.settings),
    yaxis: axis(text(yTitle ?? metricTitle(metric)), logY ? logAxis(means) : {}),
  });
  return { data, layout };
}
