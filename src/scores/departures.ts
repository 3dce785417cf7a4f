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

/** What holds for each sensor, whatever the step. */
export type Measured = Omit<Departures, keyof Series | "baseline">;

/** More sensors than this would not change a median. */
const ENOUGH_SENSORS = 512;

/** As much of `part` as lies between 0 and `departure`, give or take `margin`. So taking it off invents nothing. */
export function within(part: number, departure: number, margin = 0): number {
  // With no branch on the departure's sign, which would be guessed wrong half the time.
  const low = (departure - Math.abs(departure)) / 2 - margin;
  const high = (departure + Math.abs(departure)) / 2 + margin;
  return part < low ? low : part > high ? high : part;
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
  { sensors, steps, values, baseline, units, idle }: Departures,
  scale: Scale,
  data: Series,
): void {
  const [readings, usual] = [data.values, baseline.values];
  for (let sensor = 0; sensor < sensors; sensor++) {
    for (let cell = sensor * steps, end = cell + steps; cell < end; cell++) {
      if (readings[cell] === 0 && usual[cell] <= idle[sensor]) values[cell] = NaN;
      else values[cell] = (scale.of(readings[cell]) - usual[cell]) / units[sensor];
    }
  }
}

function lessMovement(departures: Departures, movement: Movement): Departures {
  const { sensors, steps, values } = departures;
  const { shares, weight } = movement;
  const moving: number[] = [];
  for (let step = 0; step < steps && weight > 0; step++) if (shares[step] !== 0) moving.push(step);
  for (let sensor = 0; sensor < sensors; sensor++) {
    for (let at = 0; at < moving.length; at++) {
      const cell = sensor * steps + moving[at];
      values[cell] -=
        weight * within(shares[moving[at]] * exposureAt(departures, sensor, cell), values[cell]);
    }
  }
  return { ...departures, movement };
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
  subtract(departures, scale, scale.data);
  for (let sensor = 0; sensor < sensors; sensor++) {
    const [row, usual] = [sensorRow(departures, sensor), sensorRow(baseline, sensor)];
    const unit = (units[sensor] = Math.max(leastUnits[sensor], spread(row)));
    for (let step = 0; step < steps; step++) {
      row[step] /= unit;
      if (usual[step] < -unit) isSigned[sensor] = 1;
    }
  }
  if (sensors < parameters["network.sensors"]) return departures;
  return lessMovement(
    departures,
    findMovement(departures, sampleSensors(scale.data, ENOUGH_SENSORS), parameters),
  );
}

/** For a watch: the departures of further steps, by what was measured before them. */
export function furtherDepartures(
  measured: Measured,
  scale: Scale,
  data: Series,
  baseline: Series,
  parameters: Parameters,
): Departures {
  const departures = { ...measured, ...data, values: new Float64Array(data.values.length), baseline };
  subtract(departures, scale, data);
  const { movement } = measured;
  if (!movement) return departures;
  return lessMovement(departures, {
    ...movement,
    ...measureMovement(movement.sample, departures, parameters),
  });
}

/** With 0 in gaps. */
export function clipped(values: Float64Array, limit: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let cell = 0; cell < values.length; cell++) result[cell] = clamp(orZero(values[cell]), limit);
  return result;
}
