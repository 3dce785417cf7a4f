// The false discovery rate of the list at each threshold: the events that noise alone gives, over those in the data.
import { refuse } from "../checks";
import { InputError } from "../errors";
import { THRESHOLD } from "../scores/search";
import type { Series } from "../series/series";
import { Random } from "../tensor/random";
import type { FalseDiscoveries, Scored } from "./event";
import { type Finding, groupEvents } from "./events";
import { noiseLike } from "./noise";

/** Those that are tried, from the top down. */
const THRESHOLDS = [
  20, 15, 12, 10, 9, 8, 7, 6.5, 6, 5.75, 5.5, 5.25, 5, 4.75, 4.5, 4.25, 4, 3.75, 3.5, 3.25, 3,
];

/** Runs go on until this many false events would be expected in all, at the rate that was asked for. */
const ENOUGH_EVENTS = 20;

const [LEAST_RUNS, MOST_RUNS] = [5, 20];

/** The two ways to choose the events. */
export const EVENT_CHOICE = {
  threshold: {
    wanted: `a number above 0, such as ${THRESHOLD}`,
    accepts: (value: unknown) => Number.isFinite(value) && Number(value) > 0,
  },
  fdr: {
    wanted: "a share between 0 and 1, such as 0.05",
    accepts: (value: unknown) => typeof value === "number" && value > 0 && value < 1,
  },
};

export function checkChoice({ threshold, fdr }: { threshold?: number; fdr?: number }): void {
  for (const [name, value] of [
    ["threshold", threshold],
    ["fdr", fdr],
  ] as const)
    if (value !== undefined && !EVENT_CHOICE[name].accepts(value))
      refuse(name, value, EVENT_CHOICE[name].wanted);
  if (threshold !== undefined && fdr !== undefined)
    throw new InputError("`threshold` and `fdr` both choose the events; give one of them");
}

/** `fit` scores other data as `scored` was. */
export async function estimateFalseDiscoveries(
  data: Series,
  scored: Scored,
  fit: (data: Series) => Promise<Scored>,
  fdr: number,
  finding: Finding,
): Promise<FalseDiscoveries> {
  const countIn = (each: Scored, threshold: number): number =>
    groupEvents(each, { ...finding, threshold }).length;
  const listed = groupEvents(scored, { ...finding, threshold: THRESHOLD });
  const draw = noiseLike(data, scored, listed);
  const [inData, inNoise]: number[][] = [[], []];
  // With one event in the data, no fewer runs could show a rate so low.
  const mostRuns = Math.max(MOST_RUNS, Math.ceil(1 / fdr));
  const wanted = Math.min(mostRuns, Math.max(LEAST_RUNS, Math.ceil(ENOUGH_EVENTS / fdr / listed.length)));
  let tried = THRESHOLDS.length;
  for (let run = 1; run <= wanted; run++) {
    const noise = await fit(draw(new Random(run, "false discoveries")));
    for (let at = 0; at < tried; at++) {
      inData[at] ??= countIn(scored, THRESHOLDS[at]);
      inNoise[at] = (inNoise[at] ?? 0) + countIn(noise, THRESHOLDS[at]);
      // Lower thresholds are slow, and their lists mostly false.
      if (inNoise[at] / run > ENOUGH_EVENTS + Math.min(1, 3 * fdr) * inData[at]) tried = at + 1;
    }
  }
  const rows = THRESHOLDS.slice(0, tried).map((threshold, at) => ({
    threshold,
    events: inData[at],
    noiseEvents: inNoise[at] / wanted,
    // The data counts as one more run, with one false event, so that no estimate is 0.
    q: Math.min(1, (inNoise[at] + 1) / (wanted + 1) / inData[at]),
  }));
  for (let at = rows.length - 2; at >= 0; at--) rows[at].q = Math.min(rows[at].q, rows[at + 1].q);
  const highest = listed.reduce((most, { level }) => Math.max(most, level), THRESHOLD);
  return { fdr, runs: wanted, thresholds: rows.reverse(), aboveAll: Math.floor(highest) + 1 };
}

/** The least rate of a list that holds an event of this level. */
export function qAt({ thresholds }: FalseDiscoveries, level: number): number {
  return thresholds.findLast(({ threshold }) => threshold <= level)?.q ?? 1;
}

/** The lowest threshold whose list has at most this rate. */
export function thresholdFor({ thresholds, aboveAll }: FalseDiscoveries, fdr: number): number {
  return thresholds.find(({ q }) => q <= fdr)?.threshold ?? aboveAll;
}

export function describeFalseDiscoveries(found: FalseDiscoveries): string {
  const { fdr, runs, thresholds } = found;
  const chosen = thresholdFor(found, fdr);
  const shown = thresholds
    .filter(({ threshold }) => threshold === chosen || (Number.isInteger(threshold) && threshold <= 8))
    .map(
      ({ threshold, events, noiseEvents }) =>
        `${Number(noiseEvents.toFixed(1))} at ${threshold} (the data has ${events})`,
    );
  const choice = thresholds.some(({ q }) => q <= fdr)
    ? `The threshold is ${chosen}, the lowest with a false discovery rate of at most ${fdr}.`
    : `No threshold gives a list with a false discovery rate of at most ${fdr}, so none is listed.`;
  return `${choice} Events in noise alone, as the mean of ${runs} runs, by threshold: ${shown.join(", ")}.`;
}
