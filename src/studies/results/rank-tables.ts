// The models by data sets with their mean ranks, and the tests of pairs, for the study's leading metric.
import { counted } from "../../words";
import type { Cell, Table } from "../../report/table";
import { groupBy } from "../plan/axes";
import { isDataColumn, namer } from "../plan/columns";
import { METRICS, metricTitle, RULE } from "../plan/metrics";
import type { StudyRank, StudyRankTest, StudyResult, StudySummary } from "../types";
import { dataNames, describeData } from "./data-names";
import { fewestToTell, LEVEL } from "./statistics";
import { meanTexts } from "./tables";

/** More models or cases than this fit neither a diagram nor a table's columns. */
export const MOST_RANKED = 20;

export const inSentence = (metric: string): string =>
  metricTitle(metric).replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());

const pText = (p: number): string => (p < 0.001 ? p.toExponential(1) : p.toFixed(3));

const leadOf = ({ metrics }: StudyResult): string | undefined => metrics.find((metric) => metric !== RULE);

export const leadingRanks = (result: StudyResult): StudyRank[] =>
  result.ranks.filter(({ metric }) => metric === leadOf(result));

const leadingTests = (result: StudyResult): StudyRankTest[] =>
  result.rankTests.filter(({ metric }) => metric === leadOf(result));

/** Whether the blocks are settings of the data, some of which come from one source. */
const areCases = (result: StudyResult, { over, n }: StudyRank): boolean =>
  over === "data sets" && dataNames(result).sources < n;

export function overWhat(result: StudyResult, rank: StudyRank): string {
  return `${rank.n} ${areCases(result, rank) ? "cases" : rank.over}`;
}

/** Where every test is against one model, names those that differ from it. */
function againstBaseline(tests: StudyRankTest[], apart: StudyRankTest[]): string[] {
  if (tests.some(({ versus }) => versus !== tests[0].versus)) return [];
  return Object.entries({ Better: 1, Worse: -1 }).flatMap(([word, sign]) => {
    const names = apart
      .filter(({ wins, losses }) => Math.sign(wins - losses) === sign)
      .map(({ name }) => name);
    return names.length > 0 ? `${word} than ${tests[0].versus}: ${names.join("; ")}.` : [];
  });
}

/** What the tests allow one to say, a sentence each. */
export function verdict(result: StudyResult): string[] {
  const [ranks, tests] = [leadingRanks(result), leadingTests(result)];
  if (ranks.length === 0) return [];
  const [{ n, friedman_p: p }] = ranks;
  const [blocks, needed] = [overWhat(result, ranks[0]), fewestToTell(tests.length)];
  const apart = tests.filter(({ p_holm }) => p_holm <= LEVEL);
  return [
    p === null
      ? "The models tie everywhere."
      : `Friedman's test over ${blocks} gives p = ${pText(p)}: ${p <= LEVEL ? "the models are not all alike" : "the order may be chance"}.`,
    n < needed
      ? `${blocks} are too few to tell any two models apart: Wilcoxon's test with Holm's correction for ${counted(tests.length, "pair")} needs at least ${needed}.`
      : `Wilcoxon's test with Holm's correction tells ${apart.length} of ${counted(tests.length, "pair")} apart at 5%.`,
    ...againstBaseline(tests, apart),
    areCases(result, ranks[0]) &&
      "Cases made from one source are not independent, so these p-values are too low.",
    ranks.some(({ missing }) => missing > 0) && "A model ranks last where it has no result.",
  ].filter((sentence) => sentence !== false);
}

/** The models by data sets, the best mean rank first. Undefined where the study has no metric. */
export function modelsByData(result: StudyResult): Table | undefined {
  const metric = leadOf(result);
  if (!metric) return undefined;
  const ranks = leadingRanks(result);
  const data = dataNames(result);
  const nameOf = namer(
    result.summary,
    result.settings.filter((column) => !isDataColumn(column)),
  );
  const byCase = (name: string): StudySummary[][] =>
    groupBy(
      result.summary.filter((record) => record.metric === name),
      data.cellsOf,
    );
  const [all, rules] = [byCase(metric), metric === "average_precision" ? byCase(RULE) : []];
  const columns = (all.length > MOST_RANKED ? [] : all).map((records, at) => {
    const means = records.flatMap(({ mean }) => mean ?? []);
    const best = METRICS[metric].higherIsBetter ? Math.max(...means) : Math.min(...means);
    const texts = meanTexts(records);
    const bestText = texts[records.findIndex(({ mean }) => mean === best)];
    return {
      heading: data.nameOf(records[0]),
      cells: texts.map((value): Cell => ({ value, bold: value === bestText })),
      rule: meanTexts(rules[at] ?? []).find(Boolean) ?? null,
    };
  });
  const ofRanks = (cell: Cell): Cell[] => (ranks.length > 0 ? [cell] : []);
  const rows = all[0]
    .map((record, line) => ({
      line,
      name: nameOf(record),
      rank: ranks.find(({ name }) => name === nameOf(record))?.mean_rank,
    }))
    .sort((one, other) => (one.rank ?? Number.MAX_VALUE) - (other.rank ?? Number.MAX_VALUE))
    .map(({ line, name, rank }) => [
      name,
      ...columns.map(({ cells }) => cells[line]),
      ...ofRanks(rank?.toFixed(2)),
    ]);
  const hasRule = columns.some(({ rule }) => rule !== null);
  if (hasRule) rows.push(["best simple rule", ...columns.map(({ rule }) => rule), ...ofRanks(null)]);
  const seeds = result.seeds.length;
  const caption = [
    `${metricTitle(metric)} on ${describeData(result)}${seeds > 1 ? `, as the mean of ${seeds} seeds` : ""}. Bold marks the best model.`,
    ...(hasRule ? ["The best simple rule is chosen on each set's labels, and is not ranked."] : []),
    ...verdict(result),
  ].join(" ");
  return {
    columns: ["Model", ...columns.map(({ heading }) => heading), ...(ofRanks("Mean rank") as string[])],
    rows,
    caption,
  };
}

/** Only where there are ranks, as the summary has all else. */
export const leaderboard = (result: StudyResult): Table | undefined =>
  leadingRanks(result).length > 0 ? modelsByData(result) : undefined;

export function pairTable(result: StudyResult): Table | undefined {
  const tests = leadingTests(result);
  if (tests.length === 0) return undefined;
  const rows = tests.map(({ name, versus, wins, ties, losses, p_value, p_holm }) => [
    ...[name, versus, wins, ties, losses, pText(p_value)],
    { value: pText(p_holm), bold: p_holm <= LEVEL },
  ]);
  const blocks = overWhat(result, leadingRanks(result)[0]);
  return {
    columns: ["Model", "Versus", "Wins", "Ties", "Losses", "p", "Holm's p"],
    rows,
    caption: `Wilcoxon's two-sided signed-rank test of ${inSentence(tests[0].metric)} over ${blocks}. Bold marks a corrected p of at most ${LEVEL}.`,
  };
}
