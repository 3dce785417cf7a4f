// How the notebooks run the studies in experiments/, and read their results.
import { DataFrame } from "danfojs-node";
import { loadStudy, runStudy, showProgress } from "htrpca";
import type { Study, StudyResult, StudySummary } from "htrpca";
import { isLowerIn } from "./claims";

/** Set by `npm start -- --full`. */
const FULL = process.env.HTRPCA_FULL === "1";

/** One folder for all the notebooks, so that none repeats a run of another. */
export const CACHE = "../out/runs";

export const load = (name: string): Study => loadStudy(`../experiments/${name}.yaml`);

/** So many seeds, or 10 in a full run. */
export const seedsUpTo = (count: number): number[] =>
  Array.from({ length: FULL ? 10 : count }, (_, index) => index + 1);

/** A failed run fails the cell. */
export async function run(study: Study, seedCount: number): Promise<StudyResult> {
  const seeds = seedsUpTo(seedCount);
  const result = await runStudy({ ...study, seeds }, { cache: CACHE, onProgress: showProgress() });
  const failed = result.rows.find(({ status }) => status === "failed");
  if (failed) throw new Error(`${failed.label} failed on seed ${failed.seed}: ${failed.message}`);
  return result;
}

/** Two parts of one study as a whole, which has the seeds of the second. */
export const joined = (first: StudyResult, second: StudyResult): StudyResult => ({
  ...second,
  rows: [...first.rows, ...second.rows],
  summary: [...first.summary, ...second.summary],
});

/** For the caption of a table that has the spread. */
export function spreadOf({ seeds }: StudyResult): string {
  return seeds.length === 1 ? "one seed" : `mean ± sd over ${seeds.length} seeds`;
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

/** Means, and their spread over several seeds, with a column for each model and a row for each combination of the settings that `headings` names. */
export function pivot(result: StudyResult, metric: string, headings: Record<string, string>): DataFrame {
  const labels = [...new Set(result.rows.map(({ label }) => label))];
  const hasSpread = result.seeds.length > 1;
  const rows = casesOf(result, Object.keys(headings)).map((where) => [
    ...Object.values(where),
    ...labels.flatMap((label) => {
      const { mean, sd } = one(result, label, metric, where);
      return hasSpread ? [mean, sd] : [mean];
    }),
  ]);
  const names = labels.flatMap((label) => (hasSpread ? [label, `${label} sd`] : [label]));
  return new DataFrame(rows, { columns: [...Object.values(headings), ...names] });
}

/** A sentence on how often each model is the best, over the combinations of these settings. */
export function describeWinners(result: StudyResult, metric: string, settings: string[]): string {
  const higherIsBetter = metric === "average_precision";
  const winners = casesOf(result, settings).map((where) => {
    const ranked = select(result, metric, where).sort((a, b) =>
      higherIsBetter ? b.mean - a.mean : a.mean - b.mean,
    );
    return isLowerIn(result, ranked[0], ranked[1]) === "tie" ? undefined : ranked[0].label;
  });
  const tallies = [...new Set(winners)].map((label) => {
    const count = winners.filter((winner) => winner === label).length;
    return label ? `${label} is best in ${count}` : `the best two tie in ${count}`;
  });
  return `Of the ${winners.length} cases, ${new Intl.ListFormat("en-GB").format(tallies)}.`;
}

/** Three digits, for a sentence. */
export const brief = (value: number): string => value.toPrecision(3);
