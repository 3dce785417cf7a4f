// The data less a baseline, in noise levels and with a part of the network's movement taken off.
import type { Parameters } from "../routine/parameters";
import type { Scale } from "../routine/scale";
import { spread } from "../series/noise";
import { clamp, orZero, quantile } from "../series/quantile";
import { sampleSensors } from "../series/sample";
import { bySensor, difference, sensorRow, type Series } from "../series/series";
import { agreementOf, exposureOf, type Movement, movementOf, type Rows } from "./network";

export interface Departures extends Series {
  /** On the scale. */
  baseline: Series;
  /** By sensor: its noise level, on the scale, and the least that it may be taken to be. */
  units: Float64Array;
  leastUnits: Float64Array;
  /** Absent where the sensors are too few. */
  movement?: Movement;
}

/** More sensors than this would not change a median. */
const ENOUGH_SENSORS = 512;

/** As much of `part` as lies between 0 and `departure`, give or take `margin`. So taking it off invents nothing. */
function within(part: number, departure: number, margin = 0): number {
  return Math.max(Math.min(departure, 0) - margin, Math.min(part, Math.max(departure, 0) + margin));
}

/** Overwrites `shared`, which other cells predict of the departures, with what it leaves of them. */
export function takeOff(
  shared: Float64Array,
  departures: Float64Array,
  { "noise.margin": margin }: Parameters,
): void {
  for (let cell = 0; cell < shared.length; cell++)
    shared[cell] = departures[cell] - within(shared[cell], departures[cell], margin);
}

/** The quantile that stands for a sensor's high values. */
const HIGH = 0.9;

/** A sensor's data less its baseline. Where both are about 0, as at night, it is idle: it has no noise to measure, and gets NaN. */
function busyDepartures(scale: Scale, sensor: number, baseline: Float64Array, idle: number): Float64Array {
  const data = sensorRow(scale.data, sensor);
  const departures = difference(scale.row(sensor), baseline);
  const high = scale.floors[sensor] === 0 && data.includes(0) ? quantile(data, HIGH) : 0;
  const most = high > 0 ? scale.of(idle * high) : -Infinity;
  for (let step = 0; step < data.length; step++)
    if (data[step] === 0 && baseline[step] <= most) departures[step] = NaN;
  return departures;
}

/** NaN in gaps, and where a sensor is idle. */
export function findDepartures(
  scale: Scale,
  baseline: Series,
  parameters: Parameters,
  leastUnits = scale.leastNoise,
): Departures {
  const { sensors, steps } = baseline;
  const units = new Float64Array(sensors);
  const departures = bySensor(baseline, (sensor) => {
    const row = busyDepartures(scale, sensor, sensorRow(baseline, sensor), parameters["noise.idle"]);
    const unit = (units[sensor] = Math.max(leastUnits[sensor], spread(row)));
    for (let step = 0; step < steps; step++) row[step] /= unit;
    return row;
  });
  if (sensors < parameters["network.sensors"]) return { ...departures, baseline, units, leastUnits };

  const rowsOf = (sensor: number): Rows => ({
    departures: sensorRow(departures, sensor),
    exposure: exposureOf(sensorRow(baseline, sensor), units[sensor]),
  });
  const sample = sampleSensors(scale.data, ENOUGH_SENSORS);
  const movement = movementOf(sample, steps, rowsOf, parameters);
  const weight = parameters["network.share"] * agreementOf(sample, rowsOf, movement, parameters);
  for (let sensor = 0; sensor < sensors && weight > 0; sensor++) {
    const { departures: row, exposure } = rowsOf(sensor);
    for (let step = 0; step < steps; step++)
      row[step] -= weight * within(movement.shares[step] * exposure[step], row[step]);
  }
  return { ...departures, baseline, units, leastUnits, movement };
}

/** With 0 in gaps. */
export function clipped(values: Float64Array, limit: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let cell = 0; cell < values.length; cell++) result[cell] = clamp(orZero(values[cell]), limit);
  return result;
}
