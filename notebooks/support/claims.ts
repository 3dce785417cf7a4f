// How the notebooks judge a claim that one result beats another.
import type { Claim, StudyResult, StudySummary } from "htrpca";

type Verdict = Claim["held"];

/** On one seed, results within this share of each other are a tie. */
export const TIE = 0.02;

/** Whether `own` is the lower of two results that rest on one seed. For a score, swap the two. */
export function isLower(own: number, rival: number, tie = TIE): Verdict {
  return Math.abs(own - rival) <= tie * Math.max(Math.abs(own), Math.abs(rival)) ? "tie" : own < rival;
}

/** One loss refutes a claim about several cases, and one tie leaves it open. */
export const allOf = (verdicts: Verdict[]): Verdict =>
  verdicts.includes(false) ? false : verdicts.includes("tie") ? "tie" : true;

/** A summary's value on each seed: the mean of that seed's repeats. */
function bySeed({ rows, settings }: StudyResult, record: StudySummary): number[] {
  const own = rows.filter((row) => ["label", ...settings].every((column) => row[column] === record[column]));
  return [...new Set(own.map(({ seed }) => seed))].map((seed) => {
    const values = own.filter((row) => row.seed === seed).map((row) => Number(row[record.metric]));
    return values.reduce((sum, value) => sum + value) / values.length;
  });
}

/** The same within a study. With several seeds, it is a tie when they disagree. */
export function isLowerIn(result: StudyResult, own: StudySummary, rival: StudySummary): Verdict {
  const theirs = bySeed(result, rival);
  if (theirs.length === 1) return isLower(own.mean, rival.mean);
  const gaps = bySeed(result, own).map((value, seed) => value - theirs[seed]);
  return gaps.every((gap) => gap < 0) ? true : gaps.every((gap) => gap > 0) ? false : "tie";
}
