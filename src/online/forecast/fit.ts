// Fits the forecast for one distance ahead on the remembered steps, and measures its errors there.
import {
  type Following,
  foretell,
  learnSlopes,
  networkMeans,
  type Surroundings,
} from "../../regression/follow";
import { weighByNoise } from "./noise";
import { bySensor, sensorRow, type Series, sliceSteps } from "../../series/series";
import { ErrorLog, type Errors } from "./intervals";
import type { Residuals } from "./residuals";

export interface Fit {
  /** Sensors x features. */
  slopes: Float64Array;
  errors: Errors;
}

/** A step's weight falls by e over so many days, or steps if that is more. */
const [MEMORY_DAYS, MEMORY_STEPS] = [7, 600];

/** By step: the root of its weight in a fit. */
export const recencyOf = (steps: number, period: number): Float64Array =>
  new Float64Array(steps).map((_, step) =>
    Math.exp((step - steps) / Math.max(MEMORY_DAYS * period, MEMORY_STEPS) / 2),
  );

/** The rates at which a sensor's recent level and its unrest about that level are followed. */
const [QUICK, UNREST_RATE] = [0.3, 0.1];

/** A gap counts as a change with this square, since a forecast has less to go by after it. */
const UNSEEN = 2;

/** An error's variance follows the sensor's recent unrest by the first share, and grows with the square of the second share of a departure. */
const [UNREST_SHARE, DEPARTURE_SHARE] = [0.5, 0.3];

/** By step: the mean square of the sensor's recent changes, in noise levels. */
export function unrestOf(
  calm: Float64Array,
  unrest: Float64Array = new Float64Array(calm.length),
): Float64Array {
  for (let step = 0, level = 0, square = 1; step < calm.length; step++) {
    const change = calm[step] - level;
    const isGap = Number.isNaN(change);
    square += UNREST_RATE * ((isGap ? UNSEEN : change * change) - square);
    if (!isGap) level += QUICK * change;
    unrest[step] = square;
  }
  return unrest;
}

/** The size that an error is likely to have, up to a factor, in noise levels. */
export const errorSize = (unrest: number, departure: number): number =>
  Math.sqrt(1 + UNREST_SHARE * (unrest - 1) + (DEPARTURE_SHARE * departure) ** 2);

/** The remembered steps, as the fits for all distances read them. */
export interface Training extends Record<"calm" | "weights" | "unrest", Series> {
  residuals: Residuals;
  network: Float64Array;
  recency: Float64Array;
}

/** Of the first `steps`. */
export function trainingOf(residuals: Residuals, steps: number, period: number): Training {
  const calm = sliceSteps(residuals.calm, 0, steps);
  const [recency, row] = [recencyOf(steps, period), new Float64Array(steps)];
  const weights = bySensor(calm, (sensor) => {
    weighByNoise(sensorRow(residuals.noise, sensor).subarray(0, steps), row);
    for (let step = 0; step < steps; step++) row[step] *= recency[step];
    return row;
  });
  const unrest = bySensor(calm, (sensor) => unrestOf(sensorRow(calm, sensor), row));
  return { residuals, calm, weights, unrest, recency, network: networkMeans(calm) };
}

export function fitAhead(
  { residuals, calm, weights, unrest, recency, network }: Training,
  ahead: number,
  surroundings: Surroundings,
): Fit {
  const { plan, routine, noise, loud } = residuals;
  const { steps } = calm;
  const training: Following = {
    residuals: calm,
    network,
    ahead,
    write(sensor, arrays) {
      residuals.write(sensor, 0, arrays);
      arrays.targets.set(arrays.loud);
      arrays.weights.set(sensorRow(weights, sensor));
    },
  };
  const slopes = learnSlopes(training, ahead, surroundings);
  const log = new ErrorLog(
    plan.calendar,
    recency.map((root) => root * root),
    calm.sensors,
  );
  const errors = new Float64Array(steps);
  foretell(training, surroundings, [slopes], (sensor, made) => {
    const floor = plan.scale.floors[sensor];
    const ownUnrest = sensorRow(unrest, sensor);
    errors.fill(NaN);
    for (let step = ahead, cell = sensor * loud.steps + step; step < steps; step++, cell++) {
      // Any interval holds the 0 of an hour in which nothing runs, so that says nothing of the others' width.
      if (plan.scale.data.values[cell] === 0 && routine.values[cell] < 0.1 * noise.values[cell]) continue;
      const departure = Math.max(made[step], (floor - routine.values[cell]) / noise.values[cell]);
      errors[step] = (loud.values[cell] - departure) / errorSize(ownUnrest[step - ahead], departure);
    }
    log.add(errors);
  });
  return { slopes, errors: log.finish() };
}
