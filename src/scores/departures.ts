// Departures from the routine, split into the network's movement, what some sensors share, and each sensor's own.
import type { Scale } from "../routine/scale";
import { spread } from "../series/noise";
import { clamp, NORMAL_MEDIAN, orZero, quantileInPlace } from "../series/quantile";
import { bySensor, difference, evenSample, sensorRow, type Series } from "../series/series";
import type { Resources } from "../tensor/thresholder";
import type { Parameters } from "./parameters";
import { shrinkInPlace } from "./shrink";

export interface Departures {
  /** On each sensor's scale. */
  routine: Series;
  /** By sensor: the spread of its departures, on its scale. */
  units: Float64Array;
  /** By step: the median sensor's departure in noise levels; all 0 where the sensors are too few. */
  movement: Float64Array;
  /** A sensor's routine with its share of the network's movement, on its scale. */
  expected(sensor: number): Float64Array;
  /** In noise levels: the departure from that, less what other sensors share at the same step. NaN in gaps. */
  own: Series;
}

/** More sensors than this would not change a median. */
const ENOUGH_SENSORS = 512;

/** The standard error of a median, over that of a mean. */
const MEDIAN_ERROR = 1.25;

/** A storm takes a share of each flow. A sensor that can be negative has no such level, and is shifted instead. */
function exposureOf(routine: Float64Array, unit: number): Float64Array {
  const exposure = new Float64Array(routine.length);
  for (let step = 0; step < routine.length; step++) {
    if (routine[step] < -unit) return exposure.fill(1);
    exposure[step] = Math.max(0, routine[step] / unit);
  }
  return exposure;
}

/** By step: the median sensor's departure over its exposure, as a share and in noise levels. */
function networkMovement(
  sample: number[],
  steps: number,
  rowsOf: (sensor: number) => Record<"departures" | "exposure", Float64Array>,
  calm: number,
): Record<"shares" | "movement", Float64Array> {
  const [shares, movement, noises] = [0, 1, 2].map(() => new Float64Array(steps));
  const [byStep, counts] = [new Float64Array(steps * sample.length), new Uint32Array(steps)];
  for (const sensor of sample) {
    const { departures, exposure } = rowsOf(sensor);
    for (let step = 0; step < steps; step++) {
      if (!(exposure[step] >= 1) || Number.isNaN(departures[step])) continue;
      byStep[step * sample.length + counts[step]++] = departures[step] / exposure[step];
      noises[step] += 1 / exposure[step];
    }
  }
  for (let step = 0; step < steps; step++) {
    const count = counts[step];
    if (count < 3) continue;
    const ratios = byStep.subarray(step * sample.length, step * sample.length + count);
    const share = quantileInPlace(ratios, 0.5);
    movement[step] = (share * count) / noises[step];
    // Only a movement beyond chance counts towards what is expected. Chance is larger where the sensors disagree.
    const chance = (calm * MEDIAN_ERROR) ** 2 / count / movement[step] ** 2;
    if (chance >= 1) continue;
    for (let index = 0; index < count; index++) ratios[index] = Math.abs(ratios[index] - share);
    const disagreement = (quantileInPlace(ratios, 0.5) * count) / noises[step] / NORMAL_MEDIAN;
    shares[step] = share * Math.max(0, 1 - chance * Math.max(1, disagreement) ** 2);
  }
  return { shares, movement };
}

export async function findDepartures(
  scale: Scale,
  routine: Series,
  parameters: Parameters,
  resources: Resources,
): Promise<Departures> {
  const { sensors, steps } = routine;
  const calm = parameters["noise.calm"];
  const units = scale.leastNoise.map((least, sensor) =>
    Math.max(least, spread(scale.row(sensor), sensorRow(routine, sensor))),
  );
  const exposure = (sensor: number): Float64Array => exposureOf(sensorRow(routine, sensor), units[sensor]);
  const { shares, movement } =
    sensors < parameters["network.sensors"]
      ? { shares: undefined, movement: new Float64Array(steps) }
      : networkMovement(
          evenSample(sensors, ENOUGH_SENSORS),
          steps,
          (sensor) => ({
            departures: difference(scale.row(sensor), sensorRow(routine, sensor), units[sensor]),
            exposure: exposure(sensor),
          }),
          calm,
        );
  const expected = (sensor: number): Float64Array => {
    const [usual, unit] = [sensorRow(routine, sensor), units[sensor]];
    if (!shares || unit === Infinity) return usual;
    const row = exposure(sensor);
    for (let step = 0; step < steps; step++) row[step] = usual[step] + shares[step] * row[step] * unit;
    return row;
  };
  const departuresOf = (sensor: number): Float64Array =>
    difference(scale.row(sensor), expected(sensor), units[sensor]);

  const own = bySensor(routine, departuresOf);
  if (sensors === 1) return { routine, units, movement, expected, own };
  const common = { sensors, steps, values: clipped(own.values, calm) };
  await shrinkInPlace(
    common,
    { tau: 1, edge: parameters["common.edge"], ridge: parameters["common.ridge"] },
    resources,
  );
  difference(own.values, common.values, 1, own.values);
  return { routine, units, movement, expected, own };
}

/** With 0 in gaps. */
export function clipped(values: Float64Array, limit: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let cell = 0; cell < values.length; cell++) result[cell] = clamp(orZero(values[cell]), limit);
  return result;
}
