// The data less a baseline, in noise levels and with a part of the network's movement taken off.
import type { Parameters } from "../routine/parameters";
import type { Scale } from "../routine/scale";
import { spread } from "../series/noise";
import { clamp, orZero, quantile } from "../series/quantile";
import { sampleSensors } from "../series/sample";
import { sensorRow, type Series } from "../series/series";
import { type Exposed, exposureAt, findMovement, measureMovement, type Movement } from "./network";

export interface Departures extends Exposed {
  /** By sensor: the least that its noise may be taken to be, and the baseline up to which a reading of 0 is idle. */
  leastUnits: Float64Array;
  idle: Float64Array;
  /** Absent where the sensors are too few. */
  movement?: Movement;
}

/** More sensors than this would not change a median. */
const ENOUGH_SENSORS = 512;

/** As much of `part` as lies between 0 and `departure`, give or take `margin`. So taking it off invents nothing. */
export function within(part: number, departure: number, margin = 0): number {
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

/** Where the data and the baseline are both about 0, as at night, a sensor is idle: it has no noise to measure, and gets NaN. */
function subtract(
  departures: Departures,
  scale: Scale,
  { values: data }: Series,
  from: number,
  to: number,
): void {
  const { sensors, steps, values, baseline, units, idle } = departures;
  for (let sensor = 0; sensor < sensors; sensor++) {
    for (let cell = sensor * steps + from, end = sensor * steps + to; cell < end; cell++) {
      const isIdle = data[cell] === 0 && baseline.values[cell] <= idle[sensor];
      values[cell] = isIdle ? NaN : (scale.of(data[cell]) - baseline.values[cell]) / units[sensor];
    }
  }
}

function takeOffMovement(
  departures: Departures,
  { shares, weight }: Movement,
  from: number,
  to: number,
): void {
  const { sensors, steps, values } = departures;
  for (let sensor = 0; sensor < sensors && weight > 0; sensor++) {
    for (let step = from, cell = sensor * steps + from; step < to; step++, cell++)
      if (shares[step] !== 0)
        values[cell] -= weight * within(shares[step] * exposureAt(departures, sensor, cell), values[cell]);
  }
}

/** NaN in gaps, and where a sensor is idle. */
export function findDepartures(
  scale: Scale,
  baseline: Series,
  parameters: Parameters,
  leastUnits = scale.leastNoise,
): Departures {
  const { sensors, steps } = baseline;
  const idle = scale.floors.map((floor, sensor) => {
    const data = sensorRow(scale.data, sensor);
    const high = floor === 0 && data.includes(0) ? quantile(data, HIGH) : 0;
    return high > 0 ? scale.of(parameters["noise.idle"] * high) : -Infinity;
  });
  const [values, units, isSigned] = [
    new Float64Array(sensors * steps),
    new Float64Array(sensors).fill(1),
    new Uint8Array(sensors),
  ];
  const departures: Departures = { sensors, steps, values, baseline, units, leastUnits, idle, isSigned };
  subtract(departures, scale, scale.data, 0, steps);
  for (let sensor = 0; sensor < sensors; sensor++) {
    const [row, usual] = [sensorRow(departures, sensor), sensorRow(baseline, sensor)];
    const unit = (units[sensor] = Math.max(leastUnits[sensor], spread(row)));
    for (let step = 0; step < steps; step++) {
      row[step] /= unit;
      if (usual[step] < -unit) isSigned[sensor] = 1;
    }
  }
  if (sensors < parameters["network.sensors"]) return departures;
  const movement = findMovement(departures, sampleSensors(scale.data, ENOUGH_SENSORS), parameters);
  takeOffMovement(departures, movement, 0, steps);
  return { ...departures, movement };
}

/** For a watch: adds the departures of a step that `data` has gained, by what was measured before it. */
export function addDepartures(
  departures: Departures,
  scale: Scale,
  data: Series,
  step: number,
  parameters: Parameters,
): void {
  subtract(departures, scale, data, step, step + 1);
  if (!departures.movement) return;
  measureMovement(departures.movement, departures, step, step + 1, parameters);
  takeOffMovement(departures, departures.movement, step, step + 1);
}

/** With 0 in gaps. */
export function clipped(values: Float64Array, limit: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let cell = 0; cell < values.length; cell++) result[cell] = clamp(orZero(values[cell]), limit);
  return result;
}
