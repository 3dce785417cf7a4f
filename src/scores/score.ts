// From departures to scores, which rank, and tested scores, which list. docs/method.md has the formulas.
import type { Shift } from "../routine/shifts";
import type { Calendar } from "../routine/calendar";
import type { Scale } from "../routine/scale";
import type { Link } from "../series/network";
import { spread } from "../series/noise";
import { clamp, quantile } from "../series/quantile";
import { copyCells, sensorRow, sliceSteps, type Series } from "../series/series";
import type { Resources } from "../tensor/thresholder";
import { clipped, type Departures, takeOff } from "./departures";
import { dailyPeakOf } from "./daily-peak";
import { neighbourhoodLevels } from "./neighbourhoods";
import type { Movement } from "./network";
import { spreadsOf, type Scanning, scanRows, windowsFor } from "./scan";
import { type Evidence, type Search, WAYS } from "./search";
import { shrinkInPlace } from "./shrink";
import { usualSizes } from "./usual";

export interface Scoring extends Search, Scanning, Resources {
  scale: Scale;
  calendar: Pick<Calendar, "period" | "slotOf">;
  peakSteps: number;
  links: readonly Link[];
}

export type Scores = Evidence<Series>;

/** A shorter row holds the last steps. */
function divide(row: Float64Array, by: Float64Array): void {
  for (let step = 0, at = by.length - row.length; step < row.length; step++) row[step] /= by[at++];
}

/** The departures less what several sensors share at one step. */
async function lessCommon(departures: Series, scoring: Scoring): Promise<Series> {
  const { sensors, steps, values } = departures;
  if (sensors === 1) return { sensors, steps, values: values.slice() };
  const { "noise.calm": calm, "common.edge": edge, "common.ridge": ridge } = scoring.parameters;
  const common = { sensors, steps, values: clipped(values, calm) };
  await shrinkInPlace(common, { tau: 1, edge, ridge }, scoring);
  takeOff(common.values, values, scoring.parameters);
  return common;
}

/** Puts `sharp` in its own noise levels, in place. Returns those on the scale, with NaN for a constant sensor. */
export function standardize(sharp: Series, { units, leastUnits }: Departures): Float64Array {
  return units.map((unit, sensor) => {
    const row = sensorRow(sharp, sensor);
    const size = Math.max(spread(row), leastUnits[sensor] / unit) || 1;
    for (let step = 0; step < row.length; step++) row[step] /= size;
    return unit < Infinity ? unit * size : NaN;
  });
}

/** The defaults' powers are up to ten times as fast as others. */
function raise(size: number, power: number): number {
  if (power === 0.5) return Math.sqrt(size);
  if (power === 0.75) return Math.sqrt(size * Math.sqrt(size));
  return power === 3 ? size * size * size : size ** power;
}

/** Where `sharp` is noisier than usual, divides it and the others by a power of that. All of it would bury busy hours' events. */
export function evenOut(
  sharp: Series,
  others: Series[],
  baseline: Series,
  units: Float64Array,
  scoring: Scoring,
): void {
  const { "noise.calm": clip, "scan.even": power, "scan.quiet": white } = scoring.parameters;
  usualSizes(sharp, baseline, { white, clip, byPart: false }, scoring, (sensor, factors) => {
    const least = Math.min(1, scoring.scale.leastNoise[sensor] / units[sensor]) || 0;
    for (let step = 0; step < factors.length; step++) {
      const size = Math.max(least, white * factors[step]);
      factors[step] = size <= 1 ? size : raise(size, power);
    }
    for (const matrix of [sharp, ...others]) divide(sensorRow(matrix, sensor), factors);
  });
}

/** Overwrites `sharp` with its scores. */
export function scan(sharp: Series, slow: Series, scoring: Scoring, links: readonly Link[] = []): void {
  const { calendar, parameters, peakSteps, direction = "both", longest = Infinity } = scoring;
  const { sensors, steps, values } = sharp;
  const windows = windowsFor(calendar.period, longest, parameters);
  const sharedWeight = links.length > 0 ? parameters["links.weight"] : 0;
  const first = scoring.trailing?.first ?? 0;
  const near = Math.max(0, first - Math.max(3, ...windows.short));
  const shared =
    sharedWeight > 0 &&
    neighbourhoodLevels(
      near > 0 ? sliceSteps(sharp, near, steps) : sharp,
      links,
      windows.short.slice(1),
      scoring,
    );
  const dailyPeaks = spreadsOf(scoring, "daily peaks", sensors);
  scanRows(
    {
      rows: sensors,
      steps,
      write(row, arrays) {
        copyCells(values, row * steps, steps, arrays.sharp);
        copyCells(slow.values, row * steps, steps, arrays.slow);
        if (shared) arrays.shared.set(sensorRow(shared, row), near);
      },
      read(row, scores) {
        const divisor = (dailyPeaks[row] ||= Math.max(
          1,
          dailyPeakOf(scores, peakSteps) / parameters["scan.habit"] || 0,
        ));
        for (let step = first; step < steps; step++) values[row * steps + step] = scores[step] / divisor;
      },
    },
    { ...scoring, ...windows, sharedWeight, way: WAYS[direction] },
  );
}

/** Divides the `matrices` by the usual size of the scores. */
export function test(score: Series, matrices: Series[], baseline: Series, scoring: Scoring): void {
  const { "test.white": white, "test.clip": clip } = scoring.parameters;
  usualSizes(score, baseline, { white, clip, byPart: true }, scoring, (row, factors) => {
    for (const matrix of matrices) divide(sensorRow(matrix, row), factors);
  });
}

/** The median sensor's departures and level, as matrices of one row. `unit` is its noise. */
export function medianSensor({
  departures,
  levels,
}: Movement): Record<"sharp" | "baseline", Series> & { unit: number } {
  const unit = Math.max(1, spread(departures));
  const rowOf = (values: Float64Array): Series => ({ sensors: 1, steps: values.length, values });
  return { unit, sharp: rowOf(departures.map((value) => value / unit)), baseline: rowOf(levels) };
}

/** The same scan and test, of the median sensor. */
function scoreNetwork(
  { movement, steps }: Departures,
  scoring: Scoring,
): Pick<Scores, "networkScore" | "networkResidual"> {
  if (!movement) return { networkScore: new Float64Array(steps), networkResidual: new Float64Array(steps) };
  const { sharp: residual, baseline } = medianSensor(movement);
  const tested = sliceSteps(residual, 0, steps);
  scan(tested, residual, scoring);
  test(tested, [tested, residual], baseline, scoring);
  return { networkScore: tested.values.map((value) => value || 0), networkResidual: residual.values };
}

/** A shift counts as one more window, the less the more of the record it covers. */
function addShift(scores: Float64Array, { start, change }: Shift, unit: number, scoring: Scoring): void {
  const { parameters, direction = "both", longest = Infinity } = scoring;
  if (change.length > longest) return;
  const { "noise.loud": loud, "scan.power": power } = parameters;
  const rarity = 1 - change.length / scores.length;
  for (let at = 0; at < change.length; at++) {
    const score = scores[start + at];
    const level = rarity * clamp(change[at] / unit, loud);
    if (level * WAYS[direction] < 0) continue;
    const total = raise(raise(Math.abs(score), power) + raise(Math.abs(level), power), 1 / power);
    scores[start + at] = Math.sign(Math.abs(level) > Math.abs(score) ? level : score) * total;
  }
}

/** An idle cell was left out like a gap, but it is as expected. */
export function settleIdle(data: Series, matrices: Series[]): void {
  const [{ values: first }] = matrices;
  for (let cell = 0; cell < first.length; cell++) {
    if (!Number.isNaN(first[cell]) || Number.isNaN(data.values[cell])) continue;
    for (const { values } of matrices) values[cell] = 0;
  }
}

function weighByVolume(score: Series, units: Float64Array): void {
  const typical = quantile(units, 0.5);
  units.forEach((unit, sensor) => {
    const row = sensorRow(score, sensor);
    for (let step = 0; step < row.length; step++) row[step] *= unit / typical || 1;
  });
}

/** The short windows read `sharp`, which is in the departures' noise levels. Both become parts of the result. */
export async function scoreDepartures(
  departures: Departures,
  sharp: Series,
  scoring: Scoring,
  shifts: readonly Shift[] = [],
): Promise<Scores> {
  const { sensors, steps, values, baseline } = departures;
  const slow = await lessCommon(departures, scoring);
  const units = standardize(sharp, departures);
  evenOut(sharp, [slow, departures], baseline, units, scoring);
  scan(sharp, slow, scoring, scoring.links);
  const cells = { score: sharp, tested: slow, residual: { sensors, steps, values } };
  slow.values.set(sharp.values);
  test(sharp, [cells.tested, cells.residual], baseline, scoring);
  settleIdle(scoring.scale.data, Object.values(cells));
  for (const shift of shifts)
    addShift(sensorRow(sharp, shift.sensor), shift, departures.units[shift.sensor], scoring);
  if (scoring.rankBy === "volume") weighByVolume(sharp, units);
  return { ...cells, ...scoreNetwork(departures, scoring) };
}
