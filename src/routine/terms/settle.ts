// Limits a covariate to what the history has shown of it.
import { mean } from "../../series/averages";
import { observedValues, quantile } from "../../series/quantile";
import type { Diagnostics } from "../diagnostics";
import type { Covariate } from "./covariates";

/** Rarer words than the commonest so many count as the commonest. */
const MOST_WORDS = 12;

/** A value this many times the usual range beyond it is a fault; and a later one is held within this share of the history's range. */
const [FAR, MARGIN] = [5, 0.1];

/** Limits a covariate to what its first `known` steps show: words by how common they are, and numbers within their range. */
export function settle(covariate: Covariate, known: number, diagnostics: Diagnostics): Covariate {
  const { name, rows, words, label } = covariate;
  const past = observedValues(Float64Array.from(rows.flatMap((row) => [...row.subarray(0, known)])));
  const change = (
    to: (value: number, step: number) => number,
    fault: string,
    cure: string,
    isOdd: (value: number, step: number) => boolean,
  ): Float64Array[] => {
    const odd = rows.flatMap((row) =>
      [...row.keys()].filter((step) => isOdd(row[step], step)).map((step) => ({ step, value: row[step] })),
    );
    if (odd.length > 0) {
      const [{ step, value }] = odd;
      const shown = words ? JSON.stringify(words[value]) : Number(value.toPrecision(6));
      diagnostics.warn(
        `the covariate "${name}" is ${fault} at ${odd.length} of the steps, first with ${shown} at ${label(step)}; ${cure}`,
      );
    }
    return rows.map((row) => row.map(to));
  };
  if (words) {
    const counts = words.map(() => 0);
    for (const code of past) counts[code]++;
    const ranked = [...words.keys()]
      .filter((code) => counts[code] > 0)
      .sort((first, second) => counts[second] - counts[first])
      .slice(0, MOST_WORDS);
    const isOdd = (code: number): boolean => !Number.isNaN(code) && !ranked.includes(code);
    return {
      ...covariate,
      words: ranked.map((code) => words[code]),
      rows: change(
        (code) => (ranked.includes(code) ? ranked.indexOf(code) : NaN),
        "a word that the history has seldom or never",
        "it has no effect there",
        isOdd,
      ),
    };
  }
  // Rain is mostly 0, so its range is that of the other values.
  const usual = quantile(past, 0.5);
  const others = past.filter((value) => value !== usual);
  const [low, high] = [Math.min(usual, quantile(others, 0.05)), Math.max(usual, quantile(others, 0.95))];
  const isFault = (value: number): boolean =>
    value < low - FAR * (high - low) || value > high + FAR * (high - low);
  const sound = past.filter((value) => !isFault(value));
  const [least, most] = [0, 1].map((share) => quantile(sound, share));
  const held = (value: number, step: number): number =>
    step < known && isFault(value)
      ? NaN
      : Math.max(least - MARGIN * (most - least), Math.min(most + MARGIN * (most - least), value));
  const range = [least, most].map((value) => Number(value.toPrecision(4))).join(" to ");
  const isOdd = (value: number, step: number): boolean =>
    !Number.isNaN(value + least) && held(value, step) !== value;
  return {
    ...covariate,
    rows: change(
      held,
      `far outside its range of ${range}`,
      "such a value is a gap in the history, and is held near that range in a forecast",
      isOdd,
    ),
  };
}

/** Two covariates that correlate more than this are one, as in two units. */
const SAME = 0.995;

function correlation(first: Float64Array, second: Float64Array): number {
  const steps = [...first.keys()].filter((step) => !Number.isNaN(first[step] + second[step]));
  const [one, other] = [first, second].map((row) => {
    const middle = mean(steps.map((step) => row[step]));
    return steps.map((step) => row[step] - middle);
  });
  const product = (left: number[], right: number[]): number =>
    mean(left.map((value, at) => value * right[at]));
  return product(one, other) / Math.sqrt(product(one, one) * product(other, other));
}

/** Of those that repeat each other, the one with the most readings and different values stays. */
export function withoutRepeats(covariates: readonly Covariate[], diagnostics: Diagnostics): Covariate[] {
  const detailOf = ({ rows: [row] }: Covariate): number => observedValues(row).length + new Set(row).size;
  const ranked = covariates
    .filter(({ words }) => !words)
    .sort((first, second) => detailOf(second) - detailOf(first));
  return covariates.filter((own) => {
    const twin = ranked
      .slice(0, Math.max(0, ranked.indexOf(own)))
      .find(
        ({ rows }) =>
          rows.length === own.rows.length &&
          rows.every((row, at) => Math.abs(correlation(row, own.rows[at])) > SAME),
      );
    if (twin) diagnostics.note(`The covariate "${own.name}" repeats "${twin.name}", and is left out.`);
    return !twin;
  });
}
