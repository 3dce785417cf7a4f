// What most sensors do together against their routines, as in a storm.
import { clamp, quantile, robustDeviation } from "../series/quantile";
import { sensorRow, type Series } from "../series/series";
import { straightLine } from "../series/straight-line";
import { majorityAcross, movingMean, sampleOf } from "./across";
import type { Calendar } from "./calendar";
import { noiseByStep } from "./noise";
import { CLEAR_RUN, findRuns, longestRun, reciprocals, type LongRun, Windows } from "./runs";

export interface NetworkMovement {
  /** By step: how far most sensors are from their routine, against how far they usually are. NaN in a blackout. */
  score: Float64Array;
  /** By step: the share by which they are off, in a clear run of that score or on a holiday; otherwise 0. */
  change: Float64Array;
}

/** Fewer sensors have no majority. */
export const LEAST_NETWORK = 3;

/** A step says nothing of the network unless this many sensors report, or half of them. */
const QUORUM = 8;

/** In noise levels: a shift of the median sensor by this much is no news, however many sensors make it sure. */
const LEAST_SPREAD = 0.12;

/** Sensors that show the shape of the network's day. */
const TYPICAL_SENSORS = 32;

/** Among few sensors, one that is closed moves the median by a little. The least spread is this, over their number. */
const ONE_SENSOR = 0.75;

/** The standard error of a median, over that of a mean. */
const MEDIAN_ERROR = 1.25;

/** A run of this score is not taken for noise. */
const SUSPECT = 3.5;

/** The network is one series where the sensors are many, so chance gives it fewer high scores. This evens that out. */
const GAIN = 1.2;

/** The network's level wanders over this many days either way, and that is no event. */
const WANDER_DAYS = 2;

function search(
  middle: Float64Array,
  calm: Float64Array,
  level: Float64Array,
  calendar: Calendar,
  sensors: number,
): { score: Float64Array; runs: LongRun[] } {
  const usual = Math.max(LEAST_SPREAD, robustDeviation(calm));
  const wander = movingMean(
    calm.map((value) => clamp(value, 1.5 * usual)),
    WANDER_DAYS * calendar.period,
  );
  const [rest, calmRest] = [middle, calm].map((each) =>
    each.map((value, step) => value - (wander[step] || 0)),
  );
  const noise = noiseByStep(calmRest, level, calendar, {
    least: Math.max(LEAST_SPREAD, MEDIAN_ERROR / Math.sqrt(sensors)),
    counts: false,
  });
  const [score, calmScore] = [rest, calmRest].map((each) => each.map((value, step) => value / noise[step]));
  const [longest, least] = [
    longestRun(calendar.period),
    Math.max(LEAST_SPREAD, ONE_SENSOR / sensors) / quantile(noise, 0.5),
  ];
  const runs = findRuns({
    deviations: score,
    shapes: () => [level.map((size, step) => size / noise[step]), reciprocals(noise)],
    spreads: new Windows(calmScore)
      .spreads(longest)
      .map((spread, index) => Math.max(spread, least * Math.SQRT2 ** index)),
    shortest: 1,
    longest,
  });
  return { score, runs: runs.map((run) => ({ ...run, score: GAIN * run.score })) };
}

export function networkMovement(
  deviations: Series,
  proportionsOf: (sensor: number) => Float64Array,
  calendar: Calendar,
): NetworkMovement {
  const { sensors, steps } = deviations;
  const sample = sampleOf(sensors);
  const quorum = Math.min(sensors, Math.max(LEAST_NETWORK, Math.min(QUORUM, sensors / 2)));
  const middle = majorityAcross(
    sample.map((sensor) => sensorRow(deviations, sensor)),
    quorum,
  );
  const level = majorityAcross(sampleOf(sensors, TYPICAL_SENSORS).map(proportionsOf));
  const ordinary = middle.map((value, step) => (calendar.holiday[step] ? NaN : value));
  // Events swell the noise that they are measured against, so a second search leaves out those of the first.
  const calm = ordinary.slice();
  for (const { start, end, score } of search(ordinary, calm, level, calendar, sample.length).runs)
    if (Math.abs(score) > SUSPECT) calm.fill(NaN, start, end + 1);
  const { score, runs } = search(ordinary, calm, level, calendar, sample.length);
  const moved = calendar.holiday.slice();
  for (const run of runs) {
    for (let step = run.start; step <= run.end; step++)
      if (!Number.isNaN(score[step])) score[step] = run.score;
    // A run of fewer cells than one sensor has in a day floods nothing, and stays with the sensors.
    const isLarge = sensors * (run.end - run.start + 1) > calendar.period;
    if (isLarge && Math.abs(run.score) >= CLEAR_RUN) moved.fill(1, run.start, run.end + 1);
  }
  calendar.holiday.forEach((flag, step) => flag && !Number.isNaN(middle[step]) && (score[step] = 0));

  const change = new Float64Array(steps);
  const movedSteps = sensors < LEAST_NETWORK ? [] : [...moved.keys()].filter((step) => moved[step]);
  if (movedSteps.length === 0) return { score, change };
  const shares = sample.map((sensor) => {
    const [sizes, own] = [proportionsOf(sensor), sensorRow(deviations, sensor)];
    // A sensor whose routine is within its noise of 0 cannot show a share.
    return movedSteps.map((step) => (sizes[step] > 1 ? own[step] / sizes[step] : NaN));
  });
  // The storm goes on through a blackout.
  straightLine(majorityAcross(shares, quorum)).forEach((share, index) => (change[movedSteps[index]] = share));
  return { score, change };
}
