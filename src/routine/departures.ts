// Where a sensor leaves both its routine and the rest of the network for a while. The default model keeps that out of L.
import { NORMAL_MEDIAN, orZero, quantile, quantileInPlace } from "../series/quantile";
import { sensorRow, type Series } from "../series/series";
import { majorityAcross, movingMean, sampleOf } from "./across";
import { commonMovement } from "./common";
import {
  CLEAR_RUN,
  discountHabit,
  findRuns,
  longestRun,
  reciprocals,
  type LongRun,
  SHORTEST_RUN,
  spreadAt,
  Windows,
} from "./runs";
import type { Survey } from "./survey";

export interface Departures {
  /** Its deviations and noise are now those about `expected`. */
  survey: Survey;
  /** The routine, moved by what the other sensors did at that step. */
  expected: Series;
  /** By step: the share of the routine by which a network event or a holiday moved every sensor. */
  change: Float64Array;
  /** By step: how much further the sensors scatter than usual; 1 or more. The deviations are divided by it. */
  turmoil: Float64Array;
  /** By sensor. */
  runs: LongRun[][];
}

/** With fewer sensors, their scatter says little. More than the second number would not change it. */
const [LEAST_CROWD, ENOUGH_CROWD] = [8, 48];

/** A scatter of up to this many times the usual one is no turmoil. */
const ORDINARY_SCATTER = 1.15;

/** Runs of this score that together cover this share of a day have bent the routine of the days around them. */
const [BENDING_SCORE, BENDING_LENGTH] = [4, 0.25];

/** The 0.85 quantile of |x|, for a standard normal x. */
const NORMAL_TAIL = 1.44;

function addProducts(target: Float64Array, first: Float64Array, second: Float64Array): void {
  for (let step = 0; step < target.length; step++) target[step] += orZero(first[step] * second[step]);
}

function followNetwork(survey: Survey, expected: Series): void {
  const { change } = survey.network;
  for (let sensor = 0; sensor < expected.sensors && change.some(Boolean); sensor++) {
    const fitted = sensorRow(expected, sensor);
    addProducts(fitted, survey.extent(sensor), change);
    survey.measure(sensor, survey.row(sensor), fitted);
  }
  const predict = commonMovement(survey.deviations);
  for (let sensor = 0; predict && sensor < expected.sensors; sensor++) {
    const fitted = sensorRow(expected, sensor);
    addProducts(fitted, predict(sensor), sensorRow(survey.noise, sensor));
    const row = survey.row(sensor);
    survey.measure(sensor, row, fitted, row);
  }
}

const crowdSizes = new Float64Array(ENOUGH_CROWD);

/** How widely the sensors scatter, where 1 is normal noise. NaN if too few report. */
function scatterOf<Member>(crowd: readonly Member[], valueOf: (member: Member) => number): number {
  let count = 0;
  for (const member of crowd) {
    const value = valueOf(member);
    if (!Number.isNaN(value)) crowdSizes[count++] = Math.abs(value);
  }
  if (count < Math.max(LEAST_CROWD, crowd.length / 2)) return NaN;
  const sizes = crowdSizes.subarray(0, count);
  // A holiday shows in the tail. The median bounds it, so that a closed line is not taken for turmoil.
  return Math.min(
    quantileInPlace(sizes, 0.85) / NORMAL_TAIL,
    (2 * quantileInPlace(sizes, 0.5)) / NORMAL_MEDIAN,
  );
}

/** Sensors answer a storm or a holiday each in their own way, so a sensor must stand out from the others to count. */
function turmoilOf({ deviations, calendar }: Survey): Float64Array {
  const { sensors, steps } = deviations;
  const sizes = sampleOf(sensors, ENOUGH_CROWD).map((sensor) => sensorRow(deviations, sensor).map(Math.abs));
  if (sensors >= LEAST_CROWD) {
    const means = new Float64Array(steps).map((_, step) => scatterOf(sizes, (row) => row[step]));
    const scatter = movingMean(means, Math.ceil(calendar.period / 24));
    const ordinary = ORDINARY_SCATTER * Math.max(1, quantile(scatter, 0.5));
    return scatter.map((size) => (size > ordinary ? size / ordinary : 1));
  }
  // With few sensors, only a holiday's own scatter can say how much it is expected to differ.
  const turmoil = new Float64Array(steps).fill(1);
  for (let start = calendar.holiday.indexOf(1), end; start >= 0; start = calendar.holiday.indexOf(1, end)) {
    for (end = start; calendar.holiday[end];) end++;
    const scatter = Math.max(...sizes.map((row) => quantile(row.subarray(start, end), 0.85) || 0));
    turmoil.fill(Math.max(1, scatter / NORMAL_TAIL), start, end);
  }
  return turmoil;
}

function subdue(deviations: Float64Array, turmoil: Float64Array): void {
  for (let step = 0; step < turmoil.length; step++) deviations[step] /= turmoil[step];
}

/** Fits the sensor's routine and noise again, without these runs and the network's events. Returns the spreads of what is left. */
function refit({ survey, expected, change, turmoil }: Departures, sensor: number, runs: LongRun[]): number[] {
  const row = survey.row(sensor);
  const calm = row.slice();
  for (const { start, end } of runs) calm.fill(NaN, start, end + 1);
  const [routine, fitted, own] = [survey.routine, expected, survey.deviations].map((each) =>
    sensorRow(each, sensor),
  );
  const ordinary = calm.slice();
  for (let step = 0; step < row.length; step++) if (change[step] !== 0) ordinary[step] = NaN;
  const better = survey.routineOf(sensor, ordinary);
  for (let step = 0; step < row.length; step++) {
    if (Number.isNaN(better[step] + routine[step])) continue;
    fitted[step] += better[step] - routine[step];
    routine[step] = better[step];
  }
  survey.measure(sensor, row, fitted, calm);
  subdue(own, turmoil);
  for (let step = 0; step < row.length; step++) if (!Number.isNaN(calm[step])) calm[step] = own[step];
  return new Windows(calm).spreads(longestRun(survey.calendar.period));
}

function searchRuns(departures: Departures): LongRun[][] {
  const { survey } = departures;
  const { deviations, calendar } = survey;
  const longest = longestRun(calendar.period);
  const sample = sampleOf(deviations.sensors, ENOUGH_CROWD);
  const crowd = sample.map((sensor) => new Windows(sensorRow(deviations, sensor)));
  const typical = [...majorityAcross(crowd.map((windows) => windows.spreads(longest)))];
  const standingOut = ({ start, end, score }: LongRun): LongRun => {
    const width = end - start + 1;
    if (crowd.length < LEAST_CROWD)
      return { start, end, score: calendar.holiday[(start + end) >> 1] ? 0 : score };
    const spread = spreadAt(typical, width);
    const scatter = scatterOf(crowd, (windows) => windows.strength(start, width) / spread);
    return { start, end, score: score / Math.max(1, scatter / ORDINARY_SCATTER || 1) ** 2 };
  };

  return Array.from({ length: deviations.sensors }, (_, sensor) => {
    const own = sensorRow(deviations, sensor);
    const search = (spreads: number[]): LongRun[] =>
      findRuns({
        deviations: own,
        shapes: () => [survey.proportions(sensor), reciprocals(sensorRow(survey.noise, sensor))],
        // A sensor has few long windows of its own, so the others' spreads count for half.
        spreads:
          crowd.length > 2
            ? spreads.map((spread, index) => Math.hypot(spread, typical[index]) / Math.SQRT2)
            : spreads,
        shortest: SHORTEST_RUN,
        longest,
      }).map(standingOut);
    const runs = search(new Windows(own).spreads(longest));
    const strong = runs.filter(
      ({ start, end, score }) => Math.abs(score) >= BENDING_SCORE && end - start >= SHORTEST_RUN,
    );
    const covered = strong.reduce((sum, { start, end }) => sum + end - start + 1, 0);
    const bending = covered >= BENDING_LENGTH * calendar.period ? strong : [];
    return discountHabit(
      bending.length > 0 ? search(refit(departures, sensor, bending)) : runs,
      calendar.days,
    );
  });
}

/** Takes the survey further, in place. `network` and `runs` can be switched off. */
export function findDepartures(survey: Survey, parts: { network: boolean; runs: boolean }): Departures {
  const { routine, deviations } = survey;
  const expected = { ...routine, values: routine.values.slice() };
  if (parts.network) followNetwork(survey, expected);
  const turmoil = parts.network ? turmoilOf(survey) : new Float64Array(routine.steps).fill(1);
  for (let sensor = 0; sensor < routine.sensors; sensor++) subdue(sensorRow(deviations, sensor), turmoil);
  const change = parts.network ? survey.network.change : new Float64Array(routine.steps);
  const departures: Departures = { survey, expected, change, turmoil, runs: [] };
  departures.runs = parts.runs ? searchRuns(departures) : Array.from({ length: routine.sensors }, () => []);
  return departures;
}

/** By step: what the network's events added to a sensor, on its scale. */
export function networkPart(
  { survey, change }: Pick<Departures, "survey" | "change">,
  sensor: number,
): Float64Array {
  const part = survey.extent(sensor);
  for (let step = 0; step < part.length; step++) part[step] *= change[step];
  return part;
}

/** The runs to keep out of L. The fit withstands the shortest ones unaided. */
export const clearRuns = (runs: readonly LongRun[]): LongRun[] =>
  runs.filter(({ start, end, score }) => Math.abs(score) >= CLEAR_RUN && end - start >= SHORTEST_RUN);
