// How the notebooks run the studies in experiments/, and read their results.
import { DataFrame } from "danfojs-node";
import { loadStudy, runStudy, showProgress } from "htrpca";
import type { Study, StudyResult, StudySummary } from "htrpca";

/** Set by `npm start -- --full`. */
const FULL = process.env.HTRPCA_FULL === "1";

/** One folder for all the notebooks, so that none repeats a run of another. */
const CACHE = "../out/runs";

export const load = (name: string): Study => loadStudy(`../experiments/${name}.yaml`);

/** Runs a study with so many seeds, or with 10 in a full run. A failed run fails the cell. */
export async function run(study: Study, seedCount: number): Promise<StudyResult> {
  const seeds = Array.from({ length: FULL ? 10 : seedCount }, (_, index) => index + 1);
  const result = await runStudy({ ...study, seeds }, { cache: CACHE, onProgress: showProgress() });
  const failed = result.rows.find(({ status }) => status === "failed");
  if (failed) throw new Error(`${failed.label} failed on seed ${failed.seed}: ${failed.message}`);
  return result;
}

/** For a caption. */
export function seedsOf({ seeds }: StudyResult): string {
  return seeds.length === 1 ? "one seed" : `mean of ${seeds.length} seeds`;
}

type Where = Record<string, string | number | boolean | null>;

/** The summaries of a metric that have these settings. */
export function select(result: StudyResult, metric: string, where: Where = {}): StudySummary[] {
  const wanted = Object.entries({ ...where, metric });
  return result.summary.filter((record) => wanted.every(([column, value]) => record[column] === value));
}

/** The one summary of a model's metric at these settings. */
export function one(result: StudyResult, label: string, metric: string, where: Where = {}): StudySummary {
  const found = select(result, metric, { ...where, label });
  if (found.length === 1) return found[0];
  throw new Error(`${found.length} results have ${metric} of ${label} at ${JSON.stringify(where)}`);
}

/** The summary with the lowest mean. */
export const lowest = (records: StudySummary[]): StudySummary =>
  records.reduce((best, record) => (record.mean < best.mean ? record : best));

/** Each combination of these settings that the study has. */
function casesOf(result: StudyResult, settings: string[]): Where[] {
  const cases = result.rows.map((row) =>
    JSON.stringify(Object.fromEntries(settings.map((name) => [name, row[name]]))),
  );
  return [...new Set(cases)].map((text) => JSON.parse(text));
}

/** Means, with a column for each model and a row for each combination of the settings that `headings` names. */
export function pivot(result: StudyResult, metric: string, headings: Record<string, string>): DataFrame {
  const labels = [...new Set(result.rows.map(({ label }) => label))];
  const rows = casesOf(result, Object.keys(headings)).map((where) => [
    ...Object.values(where),
    ...labels.map((label) => one(result, label, metric, where).mean),
  ]);
  return new DataFrame(rows, { columns: [...Object.values(headings), ...labels] });
}

/** A sentence on how often each model is the best, over the combinations of these settings. */
export function describeWinners(result: StudyResult, metric: string, settings: string[]): string {
  const sign = metric === "average_precision" ? -1 : 1;
  const winners = casesOf(result, settings).map(
    (where) => select(result, metric, where).sort((a, b) => sign * (a.mean - b.mean))[0].label,
  );
  const tallies = [...new Set(winners)].map(
    (label) => `${label} is best in ${winners.filter((winner) => winner === label).length}`,
  );
  return `Of the ${winners.length} cases, ${tallies.join(" and ")}.`;
}

/** Three digits, for a sentence. */
export const brief = (value: number): string => value.toPrecision(3);
