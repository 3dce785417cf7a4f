// The summary as tables to read: a line for each model and setting, a column for each metric.
import { refuse, requireKnown } from "../../checks";
import type { Cell, Table } from "../../report/table";
import { distinct, groupBy } from "../plan/axes";
import { isDataColumn, namer } from "../plan/columns";
import { METRICS, metricTitle, RULE } from "../plan/metrics";
import { dataNames, describeData } from "./data-names";
import { LEVEL } from "./statistics";
import type { StudyResult, StudySummary } from "../types";

/** On one seed, a result within this share of the best is as good. */
const TIE = 0.02;

const placesFor = (size: number): number => Math.max(0, 2 - Math.floor(Math.log10(size)));

/** Numbers to the same decimal place: that of the third digit of the largest, or up to two more to reach `wanted`. */
function alike(values: number[], wanted = 0): string[] {
  const size = Math.max(...values.map(Math.abs));
  if (size === 0) return values.map(String);
  if (size < 1e-4 || size >= 1e7) return values.map((value) => value.toExponential(2));
  const places = Math.max(placesFor(size), Math.min(wanted, placesFor(size) + 2));
  return values.map((value) => value.toFixed(places));
}

/** The means of one metric's records, to like places. Every metric where higher is better is a share, and gets three. */
export function meanTexts(rivals: readonly StudySummary[], withSpread = false): (string | null)[] {
  const least = Math.min(...rivals.map(({ mean }) => mean ?? Infinity));
  return rivals.map(({ metric, mean, sd }) => {
    if (mean === null) return null;
    const values = withSpread && sd !== null ? [mean, sd] : [mean];
    const texts = METRICS[metric].higherIsBetter
      ? values.map((value) => value.toFixed(3))
      : alike(values, least > 0 ? placesFor(least) : 0);
    return texts.join(" ± ");
  });
}

function differenceCell({
  difference,
  difference_ci_low: low,
  difference_ci_high: high,
  p_holm,
}: StudySummary): Cell {
  if (difference === null || low === null || high === null)
    return difference === null ? null : alike([difference])[0];
  const [centre, ...ends] = alike([difference, low, high]);
  return { value: `${centre} [${ends.join(", ")}]`, bold: p_holm !== null && p_holm <= LEVEL };
}

/** `cellsOf` gets one metric's records for all the models on one data, and gives a cell for each. */
function tabulate(
  result: StudyResult,
  records: readonly StudySummary[],
  cellsOf: (rivals: StudySummary[]) => Cell[],
): Table {
  const { headings, cellsOf: dataCells } = dataNames(result);
  const nameOf = namer(
    result.summary,
    result.settings.filter((column) => !isDataColumn(column)),
  );
  const incomplete = records.some(({ failed }) => failed > 0);
  const rows = groupBy(records, (record) => dataCells(record)).flatMap((onOneData) => {
    const byMetric = groupBy(onOneData, ({ metric }) => metric);
    const cells = byMetric.map(cellsOf);
    return byMetric[0].map((record, line) => [
      ...dataCells(record),
      nameOf(record),
      ...cells.map((column) => column[line]),
      ...(incomplete ? [record.failed] : []),
    ]);
  });
  const metrics = distinct(records.map(({ metric }) => metric)).map(metricTitle);
  return { columns: [...headings, "Model", ...metrics, ...(incomplete ? ["Runs missing"] : [])], rows };
}

/** Mean and spread over the seeds, a line for each model and setting. */
export function studyTable(result: StudyResult, options: { metrics?: readonly string[] } = {}): Table {
  requireKnown("studyTable", options, ["metrics"]);
  const known = [...result.metrics, "iterations"];
  const { metrics = result.chosen ?? known } = options;
  if (!Array.isArray(metrics) || !metrics.every((metric) => known.includes(metric)))
    refuse("metrics", metrics, `a list of any of ${known.join(", ")}`);
  const records = metrics.flatMap((name) => result.summary.filter(({ metric }) => metric === name));
  const seeds = result.seeds.length;
  const table = tabulate(result, records, (rivals) => {
    const metric = METRICS[rivals[0].metric];
    const means = rivals.flatMap(({ mean }) => mean ?? []).sort((a, b) => a - b);
    const best = metric && means[0] !== means.at(-1) ? means.at(metric.higherIsBetter ? -1 : 0) : undefined;
    // A count needs no decimals.
    if (!metric) return rivals.map(({ mean }) => mean && Math.round(mean));
    const isBest = ({ mean }: StudySummary): boolean =>
      best !== undefined && mean !== null && Math.abs(mean - best) <= (seeds > 1 ? 0 : TIE * Math.abs(best));
    return meanTexts(rivals, true).map((value, at) => ({ value, bold: isBest(rivals[at]) }));
  });
  const method = seeds > 1 ? `mean ± standard deviation over ${seeds} seeds` : "one seed";
  const best =
    seeds > 1 ? "mean for each data set" : `result for each data set, and any within ${100 * TIE}% of it`;
  return {
    ...table,
    caption: `${result.title}. On ${describeData(result)}; ${method}. Bold marks the best ${best}.`,
  };
}

/** Undefined where there is nothing to compare. */
export function differenceTable(result: StudyResult): Table | undefined {
  const records = result.summary.filter(
    ({ versus, metric }) => versus !== null && metric in METRICS && metric !== RULE,
  );
  if (records.length === 0) return undefined;
  const method =
    result.seeds.length > 1
      ? "the mean over seeds and its 95% confidence interval. Each interval stands alone, and is no test. " +
        "Bold marks a difference that Wilcoxon's test with Holm's correction finds at 5%"
      : "one seed gives no interval";
  const caption = `Each model minus ${records[0].versus} on the same data: ${method}.`;
  return { ...tabulate(result, records, (rivals) => rivals.map(differenceCell)), caption };
}
