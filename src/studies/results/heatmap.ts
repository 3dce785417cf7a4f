import { requireKnown } from "../../checks";
import { InputError } from "../../errors";
import { axis, baseLayout, colourBar, type Figure, SEQUENTIAL, type Spec } from "../../figures/theme";
import { distinct } from "../plan/axes";
import { namer } from "../plan/columns";
import { logTicks, rounded, select, spansDecades, type StudyFigureOptions, text } from "./figure-records";
import { metricTitle } from "../plan/metrics";
import type { StudyResult } from "../types";

const MOST_NUMBERED_CELLS = 120;

/** The mean of a metric over two settings. `where` must leave one record for each cell. */
export function studyHeatmap(
  result: StudyResult,
  options: StudyFigureOptions & { y: string; log?: boolean },
): Figure {
  requireKnown("studyHeatmap", options, ["x", "y", "metric", "where", "title", "xTitle", "yTitle", "log"]);
  const { x, y, metric, title, xTitle = x, yTitle = y } = options;
  const records = select(result, options, { x, y }).filter(
    (record) => record[x] !== null && record[y] !== null,
  );
  if (records.length === 0)
    throw new InputError(`no finished run has both ${x} and ${y}; change \`x\`, \`y\` or \`where\``);
  const nameOf = namer(
    records,
    result.settings.filter((column) => column !== x && column !== y),
  );
  const [across, down] = [x, y].map((column) => {
    const places = records.map((record) => (column === "model" ? nameOf(record) : record[column]));
    const values = distinct(places);
    if (values.every((value) => typeof value === "number")) values.sort((a, b) => Number(a) - Number(b));
    return { indices: places.map((place) => values.indexOf(place)), labels: values.map(text) };
  });

  const means = down.labels.map(() => across.labels.map((): number | null => null));
  records.forEach((record, index) => {
    const [row, column] = [means[down.indices[index]], across.indices[index]];
    if (row[column] !== null) {
      const free = ["label", ...result.settings].filter(
        (name) => name !== x && name !== y && records.some((other) => other[name] !== record[name]),
      );
      throw new InputError(`several records fall in one cell; fix ${free.join(", ")} with \`where\``);
    }
    row[column] = record.mean;
  });
  const values = records.map(({ mean }) => mean!);
  const { log = spansDecades(values) } = options;
  const marks = log ? logTicks(values) : [];
  const ticks = ({ labels }: { labels: string[] }): Spec => {
    const shown = [...labels.keys()].filter((index) => index % Math.ceil(labels.length / 20) === 0);
    return {
      tickvals: shown,
      ticktext: shown.map((index) => labels[index]),
      showgrid: false,
      showline: false,
    };
  };
  const heatmap = {
    type: "heatmap",
    z: means.map((row) => row.map((mean) => (mean === null ? null : rounded(log ? Math.log10(mean) : mean)))),
    text: means.map((row) => row.map((mean) => (mean === null ? "" : String(Number(mean.toPrecision(3)))))),
    texttemplate: records.length <= MOST_NUMBERED_CELLS ? "%{text}" : "",
    hovertemplate: "%{x}, %{y}: %{text}<extra></extra>",
    hoverongaps: false,
    colorscale: SEQUENTIAL,
    colorbar: colourBar(
      metricTitle(metric),
      log ? { tickvals: marks.map(Math.log10), ticktext: marks.map(text) } : {},
    ),
    xgap: 1,
    ygap: 1,
  };
  const layout = baseLayout({
    title,
    // A number in a cell needs 50 pixels, so only a few fit in one column of print.
    width: across.labels.length <= 5 && y !== "model" ? 640 : 900,
    height: Math.min(700, Math.max(260, 130 + 36 * down.labels.length)),
    xaxis: axis(x === "model" ? "" : text(xTitle), ticks(across)),
    yaxis: axis(y === "model" ? "" : text(yTitle), {
      ...ticks(down),
      ...(y === "model" && { autorange: "reversed" }),
    }),
  });
  return { data: [heatmap], layout };
}
