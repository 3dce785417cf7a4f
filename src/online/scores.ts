// Scores a step: how far each sensor is from what the routine, the other sensors and its own last steps suggest.
import { countOfRoot } from "../series/counts";
import { clamp, orZero } from "../series/quantile";
import { type Components, project, signalShares, startComponents } from "./components";
import { type Day, even, type Memory } from "./routine/memory";

/** In standard deviations: what lies beyond this moves neither the other sensors nor the sensor's own level. */
const CALM = 2.5;

/** The longest run of steps that a score adds up. */
const RUN = 6;

/** The rates at which a sensor's level and the size of its surprises are followed. */
const [LEVEL_RATE, SIZE_RATE] = [0.05, 0.003];

/** The share of its recent level that a sensor is expected to keep, and the weight of its latest surprises in their size. */
const [LEVEL_SHARE, LATELY_SHARE] = [0.6, 0.25];

/** A run counts in full from this surprise at its last step, and an earlier step counts at most the second times that one. */
const [UNUSUAL, MOST_LENT] = [2, 2];

const RANK = 8;

export interface Scorer {
  components: Components;
  /** By sensor: its recent level, and the mean square of its surprises, for long and of late, in units of its noise. */
  levels: Float64Array;
  sizes: Float64Array;
  lately: Float64Array;
  /** Sensors x RUN: the last surprises, the newest first. */
  surprises: Float64Array;
}

export interface Scored {
  /** In held units. */
  expected: Float64Array;
  /** This step's own distance from that, and the score, which adds up a run of them. Both are NaN in a gap. */
  surprises: Float64Array;
  scores: Float64Array;
}

export const startScorer = (sensors: number): Scorer => ({
  components: startComponents(sensors, RANK),
  levels: new Float64Array(sensors),
  sizes: new Float64Array(sensors).fill(1),
  lately: new Float64Array(sensors).fill(1),
  surprises: new Float64Array(sensors * RUN),
});

/** From the routine, in units of noise. */
export function deviationAt({ counts }: Memory, { values, usual, noise }: Day, cell: number): number {
  return (even(values[cell], counts) - even(usual[cell], counts)) / noise[cell];
}

/** Each step's deviations, capped, with 0 in gaps. The array is used again. */
export function* calmSteps(memory: Memory, days: readonly Day[]): Generator<Float64Array> {
  const { sensors, period } = memory;
  const calm = new Float64Array(sensors);
  for (const day of days) {
    for (let slot = 0; slot < period; slot++) {
      for (let sensor = 0; sensor < sensors; sensor++)
        calm[sensor] = orZero(clamp(deviationAt(memory, day, sensor * period + slot), CALM));
      yield calm;
    }
  }
}

/** Replaces each deviation by what the other sensors' say of it: the conditional mean under the components. */
function inferFromOthers(components: Components, calm: Float64Array): void {
  const { rank, basis } = components;
  const [factors, shares] = [new Float64Array(rank), signalShares(components)];
  project(components, calm, factors);
  for (let sensor = 0, at = 0; sensor < calm.length; sensor++) {
    let fitted = 0;
    let leverage = 0;
    for (let column = 0; column < rank; column++, at++) {
      fitted += shares[column] * basis[at] * factors[column];
      leverage += shares[column] * basis[at] * basis[at];
    }
    calm[sensor] = (fitted - leverage * calm[sensor]) / (1 - leverage);
  }
}

/** The strongest run that ends now. It counts in full only while the present step is itself unusual. */
function scoreOfRun(surprises: Float64Array, first: number): number {
  const now = surprises[first];
  const sign = Math.sign(now);
  let best = 0;
  let sum = 0;
  for (let back = 0; back < RUN; back++) {
    // A huge step must not lend its size to an ordinary one after it.
    sum += Math.min(sign * surprises[first + back], MOST_LENT * sign * now);
    best = Math.max(best, sum / Math.sqrt(back + 1));
  }
  return sign * best * Math.min(1, (sign * now) / UNUSUAL);
}

/** `isDisturbed` tells of the sensors whose level stands still, as they are in an anomaly. */
export function scoreStep(
  scorer: Scorer,
  memory: Memory,
  day: Day,
  slot: number,
  isDisturbed: (sensor: number) => boolean,
): Scored {
  const { sensors, period, counts } = memory;
  const { levels, sizes, lately } = scorer;
  const [expected, surprises, scores, common] = [0, 1, 2, 3].map(() => new Float64Array(sensors));
  for (let sensor = 0; sensor < sensors; sensor++) {
    surprises[sensor] = deviationAt(memory, day, sensor * period + slot);
    common[sensor] = orZero(clamp(surprises[sensor], CALM));
  }
  inferFromOthers(scorer.components, common);
  for (let sensor = 0; sensor < sensors; sensor++) {
    const cell = sensor * period + slot;
    const shift = common[sensor] + LEVEL_SHARE * levels[sensor];
    const centre = even(day.usual[cell], counts) + orZero(shift * day.noise[cell]);
    expected[sensor] = counts ? countOfRoot(centre) : centre;
    const rest = surprises[sensor] - shift;
    const size = Math.sqrt(
      Math.max(0.25, (1 - LATELY_SHARE) * sizes[sensor] + LATELY_SHARE * lately[sensor]),
    );
    const surprise = (surprises[sensor] = rest / size);
    const first = sensor * RUN;
    for (let back = RUN - 1; back > 0; back--)
      scorer.surprises[first + back] = scorer.surprises[first + back - 1];
    scorer.surprises[first] = orZero(surprise);
    scores[sensor] = Number.isNaN(surprise) ? NaN : scoreOfRun(scorer.surprises, first) + 0;
    if (Number.isNaN(surprise) || (memory.robust && isDisturbed(sensor))) continue;
    const calm = clamp(rest, CALM * size);
    levels[sensor] += LEVEL_RATE * (calm - (1 - LEVEL_SHARE) * levels[sensor]);
    sizes[sensor] += SIZE_RATE * (calm * calm - sizes[sensor]);
    lately[sensor] += LEVEL_RATE * (calm * calm - lately[sensor]);
  }
  return { expected, surprises, scores };
}
