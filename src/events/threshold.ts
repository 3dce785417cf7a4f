// The default threshold. Noise with heavy tails makes lone spikes at any height, and they are no events.
import { DAY_WITHOUT_PERIOD } from "../routine/calendar";
import { dailyPeaks } from "../scores/score";
import { quantile } from "../series/quantile";
import { evenSample, sensorRow } from "../series/series";
import type { Scored } from "./event";

/** Normal noise reaches this score in about one of a million cells. */
export const LEAST_THRESHOLD = 6;

/** The tail is read where the first two shares of the sensors' days have a spike, and followed to where the last has. */
const [COMMON, UNCOMMON, RARE] = [0.5, 0.2, 0.01];

/** With fewer days, over all sensors, their events could pass for the tail. More sensors would not change it. */
const [LEAST_DAYS, ENOUGH_SENSORS] = [20, 512];

/** A sensor's scores before any weight for volume. */
export function surpriseRow({ score, search }: Scored, sensor: number): Float64Array {
  const [row, weight] = [sensorRow(score, sensor), search?.weights?.[sensor]];
  return weight ? row.map((value) => value / weight) : row;
}

/** How far each score stands above those beside it. An event that lasts two steps or more has little of this. */
function spikesOf(row: Float64Array): Float64Array {
  const spikes = new Float64Array(row.length);
  for (let step = 1; step < row.length - 1; step++)
    spikes[step] = Math.max(
      0,
      Math.abs(row[step]) - Math.max(Math.abs(row[step - 1]), Math.abs(row[step + 1])),
    );
  return spikes;
}

/** Fits a power law to the tail of each sensor's daily spikes. `note` says what was chosen, and why. */
export function chooseThreshold(scored: Scored): { threshold: number; note: string } {
  const { score, routinePeriod = DAY_WITHOUT_PERIOD } = scored;
  const peaks = Float64Array.from(
    evenSample(score.sensors, ENOUGH_SENSORS).flatMap((sensor) => [
      ...dailyPeaks(spikesOf(surpriseRow(scored, sensor)), routinePeriod),
    ]),
  );
  const [low, high] = [COMMON, UNCOMMON].map((share) => quantile(peaks, 1 - share));
  // Spikes on few days, and none on the others, have no slope to follow.
  const slope = Math.min(1, Math.log(high / low) / Math.log(COMMON / UNCOMMON));
  const rare = peaks.length < LEAST_DAYS ? 0 : high * (UNCOMMON / RARE) ** slope;
  if (!(rare > LEAST_THRESHOLD + 0.5))
    return {
      threshold: LEAST_THRESHOLD,
      note: `The threshold is ${LEAST_THRESHOLD}, which normal noise almost never reaches.`,
    };
  const threshold = Math.round(rare);
  return {
    threshold,
    note:
      `The threshold is ${threshold} rather than ${LEAST_THRESHOLD}, because the data has heavy tails: ` +
      `lone spikes reach it on about one day in ${1 / RARE} at each sensor.`,
  };
}
