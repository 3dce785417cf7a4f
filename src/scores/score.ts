// One score for every model, from the data and L. docs/events.md describes it.
import { movingMean } from "../routine/across";
import { buildCalendar, type Calendar, DAY_WITHOUT_PERIOD } from "../routine/calendar";
import type { Departures } from "../routine/departures";
import { noiseByStep } from "../routine/noise";
import {
  discountHabit,
  findRuns,
  longestRun,
  proportions,
  reciprocals,
  type LongRun,
  SHORTEST_RUN,
  Windows,
} from "../routine/runs";
import { difference, floorOf, scaledRow, zeroOf } from "../routine/scale";
import { type CountsChoice, takesAsCounts } from "../series/counts";
import type { Link } from "../series/network";
import { robustDeviation } from "../series/quantile";
import { sensorRow, type Series } from "../series/series";
import { roughness } from "./roughness";
import { longestShortRun, poolSteps, scoreShortRuns } from "./short-runs";
import { scoreSpreading } from "./spreading";

export interface ScoreOptions {
  period?: number;
  counts?: CountsChoice;
  links?: readonly Link[];
  /** What a model that reads the routine has found there. */
  departures?: Departures;
}

/** A long run counts from the first score on, and in full from the second. Beyond, it gains only this share. */
const [CHANCE_RUN, FULL_RUN, RUN_GAIN] = [4.5, 6, 0.5];

/** The share of a cell's own squared score that is added to its long run's, so that the run's peak still shows. */
const OWN_SHARE = 0.4;

/** Days are troubled if their deviations are this many times the usual. Each further time adds so much to a squared score. */
const [TROUBLED, TROUBLE_GAIN, MOST_TROUBLE] = [1.15, 5, 1.5];

/** Trouble is measured over this many days either way. */
const TROUBLE_DAYS = 1.25;

/** A score up to this takes no part in an event at the default threshold. */
const SHORT_OF_EVENT = 4;

/** A count that moves more people counts for up to so many times more, and makes an event only from this score of its own. */
const [MOST_WEIGHT, CLEAR_SCORE] = [2.5, 5];

/** Noise counts as high from this share of the median over all cells. */
const HIGH_NOISE = 0.85;

interface Residuals {
  deviations: Float64Array;
  noise: Float64Array;
  fitted: Float64Array;
}

/** A sensor's distance from L, in units of its noise. */
function residualsOf(
  observed: Float64Array,
  fitted: Float64Array,
  counts: boolean,
  calendar?: Calendar,
  opening = 0,
): Residuals {
  const deviations = difference(observed, fitted);
  const floor = floorOf(observed, counts);
  // The paper's models leave most of the noise in L, so the residuals alone would understate it.
  const white = roughness(observed, calendar?.period);
  // Only a sensor with no noise to measure gets the least, since an outlier widens its range.
  const least = white > floorOf(fitted, false).least ? white : floor.least;
  const noise =
    floor.least === 0
      ? new Float64Array(observed.length).fill(Infinity)
      : noiseByStep(
          opening > 0 ? deviations.slice().fill(NaN, 0, opening) : deviations,
          fitted,
          calendar,
          { least: counts ? floor.least : 0, counts },
          least,
        );
  for (let step = 0; step < noise.length; step++) deviations[step] = deviations[step] / noise[step] + 0;
  return { deviations, noise, fitted };
}

/** Averages in the deviations from the routine, each of the two weighted by its precision. */
function addRoutine({ deviations, noise }: Residuals, { survey, turmoil }: Departures, sensor: number): void {
  const [others, theirNoise] = [sensorRow(survey.deviations, sensor), sensorRow(survey.noise, sensor)];
  for (let step = 0; step < noise.length; step++) {
    const own = deviations[step] / turmoil[step];
    const weight = 1 / (1 + (theirNoise[step] / noise[step]) ** 2);
    const mixed = own + weight * (others[step] - own);
    deviations[step] = Number.isNaN(mixed) ? own : mixed;
  }
}

function runsOf({ deviations, noise, fitted }: Residuals, day: number, counts: boolean): LongRun[] {
  const [longest, zero] = [longestRun(day), zeroOf(counts)];
  const runs = findRuns({
    deviations,
    shapes: () => [proportions(fitted, zero, noise), reciprocals(noise)],
    spreads: new Windows(deviations).spreads(longest),
    shortest: SHORTEST_RUN,
    longest,
  });
  return discountHabit(runs, deviations.length / day);
}

function addLongRuns(scores: Float64Array, runs: readonly LongRun[], day: number): void {
  for (const { start, end, score } of runs) {
    const size = Math.abs(score);
    if (size <= CHANCE_RUN || end - start + 1 < Math.min(longestShortRun(day) + 1, Math.max(4, day / 6)))
      continue;
    const shared =
      size > FULL_RUN
        ? FULL_RUN + RUN_GAIN * (size - FULL_RUN)
        : (size * (size - CHANCE_RUN)) / (FULL_RUN - CHANCE_RUN);
    for (let step = start; step <= end; step++) {
      const raised = Math.sqrt(shared ** 2 + OWN_SHARE * scores[step] ** 2);
      if (raised > Math.abs(scores[step])) scores[step] = Math.sign(score) * raised;
    }
  }
}

/** Trouble comes in spells, so a deviation on a troubled day is likelier to be part of it. This alone makes no event. */
function addTrouble(scores: Float64Array, deviations: Float64Array, day: number): void {
  const sizes = new Float64Array(scores.length);
  for (let step = 0; step < sizes.length; step++) sizes[step] = Math.min(Math.abs(deviations[step]), 6);
  const unrest = movingMean(sizes, Math.round(TROUBLE_DAYS * day));
  const usual = Math.max(0.8, robustDeviation(unrest));
  for (let step = 0; step < scores.length; step++) {
    const trouble = Math.min(MOST_TROUBLE, unrest[step] / usual - TROUBLED);
    if (trouble > 0 && Math.abs(scores[step]) < SHORT_OF_EVENT)
      scores[step] =
        (deviations[step] < 0 ? -1 : 1) *
        Math.min(SHORT_OF_EVENT, Math.sqrt(scores[step] ** 2 + TROUBLE_GAIN * trouble));
  }
}

/** Counts share a scale. Where they are noisier than most, the same deviation stands for more people. */
function addVolume(
  scores: Float64Array,
  deviations: Float64Array,
  noise: Float64Array,
  typical: number,
): void {
  for (let step = 0; step < scores.length; step++) {
    if (!(noise[step] > typical)) continue;
    const size = Math.abs(deviations[step]);
    const most =
      size < CLEAR_SCORE
        ? SHORT_OF_EVENT + ((FULL_RUN - SHORT_OF_EVENT) * size) / CLEAR_SCORE
        : FULL_RUN + (size - CLEAR_SCORE) * MOST_WEIGHT;
    const weighed = Math.min(most, size * Math.min(MOST_WEIGHT, noise[step] / typical));
    if (weighed > Math.abs(scores[step])) scores[step] = Math.sign(deviations[step]) * weighed;
  }
}

/** Each cell's signed deviation in units of its noise, raised where it lasts or its neighbours share it. NaN in gaps. */
export function scoreCells(
  data: Series,
  lowRank: Float64Array,
  { period, counts: choice, links = [], departures }: ScoreOptions = {},
): Float64Array {
  const { sensors, steps } = data;
  const counts = takesAsCounts(data, choice);
  const calendar =
    departures?.survey.calendar ?? (period === undefined ? undefined : buildCalendar(steps, period));
  const day = calendar && calendar.period > 1 ? calendar.period : DAY_WITHOUT_PERIOD;
  const typicalNoise = departures && counts ? robustDeviation(departures.survey.noise.values) : Infinity;
  const score = { sensors, steps, values: new Float64Array(sensors * steps) };
  const evidence = { sensors, steps, values: new Float64Array(links.length > 0 ? sensors * steps : 0) };
  for (let sensor = 0; sensor < sensors; sensor++) {
    const observed = scaledRow(data, sensor, counts);
    const residuals = residualsOf(
      observed,
      scaledRow({ sensors, steps, values: lowRank }, sensor, counts),
      counts,
      calendar,
      departures?.survey.openings[sensor],
    );
    const plain = residuals.deviations.slice();
    poolSteps(plain, day);
    if (departures) addRoutine(residuals, departures, sensor);
    const { deviations } = residuals;
    const scores = sensorRow(score, sensor);
    scoreShortRuns(deviations, scores, day);
    addLongRuns(scores, departures ? departures.runs[sensor] : runsOf(residuals, day, counts), day);
    addVolume(scores, plain, residuals.noise, HIGH_NOISE * typicalNoise);
    addTrouble(scores, deviations, day);
    if (links.length > 0) sensorRow(evidence, sensor).set(deviations);
  }
  if (links.length > 0) scoreSpreading(evidence, links, score.values, day);
  return score.values;
}
