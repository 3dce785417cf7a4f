// The statistics of a study, as SciPy defines them.
import { mean, sum } from "../../series/averages";
import { chiSquareTail, rangeQuantile, studentQuantile } from "./distributions";

/** Of every test, and 1 less the confidence of every interval. */
export const LEVEL = 0.05;

/** Up to so many pairs Wilcoxon's p is exact: without ties or zeros, and with them. */
const [MOST_EXACT, MOST_EXACT_TIED] = [50, 13];

/** The two-sided 95% point of Student's t. */
export function criticalValue(freedom: number): number {
  return studentQuantile(1 - LEVEL / 2, freedom);
}

/** Null for what the sample is too small to tell. */
export function describeSample(
  values: readonly number[],
): Record<"mean" | "sd" | "low" | "high", number | null> {
  const count = values.length;
  if (count < 2) return { mean: values[0] ?? null, sd: null, low: null, high: null };
  const centre = mean(values);
  const sd = Math.sqrt(values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (count - 1));
  const margin = (criticalValue(count - 1) * sd) / Math.sqrt(count);
  return { mean: centre, sd, low: centre - margin, high: centre + margin };
}

/** From 1 for the lowest. Equal values share the mean of their ranks. */
export function averageRanks(values: readonly number[]): number[] {
  const [first, last] = [new Map<number, number>(), new Map<number, number>()];
  Float64Array.from(values)
    .sort()
    .forEach((value, place) => {
      if (!first.has(value)) first.set(value, place);
      last.set(value, place);
    });
  return values.map((value) => 1 + (first.get(value)! + last.get(value)!) / 2);
}

/** The two-sided p of the signed-rank test. Differences of 0 are left out. */
export function wilcoxon(differences: readonly number[]): number {
  const signed = differences.filter((difference) => difference !== 0);
  if (signed.length === 0) return 1;
  const ranks = averageRanks(signed.map(Math.abs));
  const [above, total] = [sum(ranks.filter((_, at) => signed[at] > 0)), sum(ranks)];
  const isPlain = new Set(ranks).size === differences.length;
  if (differences.length > (isPlain ? MOST_EXACT : MOST_EXACT_TIED))
    return chiSquareTail((2 * above - total) ** 2 / sum(ranks.map((rank) => rank ** 2)), 1);
  // Counts the choices of signs by their sum of ranks, doubled to make it whole.
  const ways = new Float64Array(2 * Math.min(above, total - above) + 1).fill(1, 0, 1);
  for (const rank of ranks)
    for (let at = ways.length - 1; at >= 2 * rank; at--) ways[at] += ways[at - 2 * rank];
  return Math.min(1, (2 * sum([...ways])) / 2 ** ranks.length);
}

/** Holm's correction of a family of p-values, in their order. */
export function holm(values: readonly number[]): number[] {
  const corrected = [...values];
  let highest = 0;
  [...values.keys()]
    .sort((a, b) => values[a] - values[b])
    .forEach(
      (at, place) =>
        (corrected[at] = highest = Math.max(highest, Math.min(1, (values.length - place) * values[at]))),
    );
  return corrected;
}

/** The fewest data sets on which one of so many pairs can differ significantly, by winning on all. */
export const fewestToTell = (pairs: number): number => Math.ceil(1 + Math.log2(pairs / LEVEL));

/** From each block's ranks, corrected for ties. Null where every block is one tie. */
export function friedman(blocks: readonly number[][]): Record<"statistic" | "p", number | null> {
  const count = blocks[0].length;
  const centred = blocks.map((ranks) => ranks.map((rank) => rank - (count + 1) / 2));
  const within = sum(centred.flat().map((rank) => rank ** 2));
  if (within === 0) return { statistic: null, p: null };
  const between = sum(centred[0].map((_, model) => sum(centred.map((ranks) => ranks[model])) ** 2));
  const statistic = ((count - 1) * between) / within;
  return { statistic, p: chiSquareTail(statistic, count - 1) };
}

/** Nemenyi's: mean ranks that are further apart than this differ significantly. */
export function criticalDifference(models: number, blocks: number): number {
  const range = rangeQuantile(1 - LEVEL, models);
  return range * Math.sqrt((models * (models + 1)) / (12 * blocks));
}
