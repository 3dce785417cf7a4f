// From departures to scores, which rank, and tested scores, which list. docs/method.md has the formulas.
import type { Shift } from "../routine/shifts";
import type { Calendar } from "../routine/calendar";
import type { Scale } from "../routine/scale";
import type { Link } from "../series/network";
import { spread } from "../series/noise";
import { clamp, quantile } from "../series/quantile";
import { sensorRow, type Series } from "../series/series";
import type { Resources } from "../tensor/thresholder";
import { clipped, type Departures, takeOff } from "./departures";
import { habitOf } from "./habit";
import { neighbourhoodLevels } from "./neighbourhoods";
import { type Scanning, scanRows, windowsFor } from "./scan";
import { type Evidence, type Search, WAYS } from "./search";
import { shrinkInPlace } from "./shrink";
import { usualSizes, type Yardstick } from "./usual";

export interface Scoring extends Search, Scanning, Resources {
  scale: Scale;
  calendar: Pick<Calendar, "period" | "slotOf">;
  habitSteps: number;
  links: readonly Link[];
}

export type Scores = Evidence<Series>;

function divide(row: Float64Array, by: Float64Array): void {
  for (let step = 0; step < row.length; step++) row[step] /= by[step];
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
function standardize(sharp: Series, { units, leastUnits }: Departures): Float64Array {
  return units.map((unit, sensor) => {
    const row = sensorRow(sharp, sensor);
    const size = Math.max(spread(row), leastUnits[sensor] / unit) || 1;
    for (let step = 0; step < row.length; step++) row[step] /= size;
    return unit < Infinity ? unit * size : NaN;
  });
}

/** Where `sharp` is noisier than usual, divides it and the others by a power of that. All of it would bury busy hours' events. */
function evenOut(sharp: Series, others: Series[], baseline: Series, scoring: Scoring): void {
  const { "noise.calm": clip, "scan.even": power } = scoring.parameters;
  usualSizes(sharp, baseline, { white: 1, clip, byPart: false }, scoring, (sensor, factors) => {
    for (let step = 0; step < factors.length; step++)
      factors[step] = power === 0.5 ? Math.sqrt(factors[step]) : factors[step] ** power;
    for (const matrix of [sharp, ...others]) divide(sensorRow(matrix, sensor), factors);
  });
}

/** Overwrites `sharp` with its scores. */
function scan(sharp: Series, slow: Series, scoring: Scoring, links: readonly Link[] = []): void {
  const { calendar, parameters, habitSteps, direction = "both", longest = Infinity } = scoring;
  const windows = windowsFor(calendar.period, longest, parameters);
  const sharedWeight = links.length > 0 ? parameters["links.weight"] : 0;
  const shared = sharedWeight > 0 && neighbourhoodLevels(sharp, links, windows.short.slice(1), scoring);
  scanRows(
    {
      rows: sharp.sensors,
      steps: sharp.steps,
      write(row, arrays) {
        arrays.sharp.set(sensorRow(sharp, row));
        arrays.slow.set(sensorRow(slow, row));
        if (shared) arrays.shared.set(sensorRow(shared, row));
      },
      read(row, scores) {
        const own = sensorRow(sharp, row);
        const habit = Math.max(1, habitOf(scores, habitSteps) / parameters["scan.habit"] || 0);
        for (let step = 0; step < own.length; step++) own[step] = scores[step] / habit;
      },
    },
    { ...scoring, ...windows, sharedWeight, way: WAYS[direction] },
  );
}

/** Writes the scores over their usual size to `tested`, and divides the residuals by the same. */
function test(
  { score, tested, residual }: Pick<Scores, "score" | "tested" | "residual">,
  baseline: Series,
  scoring: Scoring,
): void {
  const { "test.white": white, "test.clip": clip } = scoring.parameters;
  const yardstick: Yardstick = { white, clip, byPart: true };
  usualSizes(score, baseline, yardstick, scoring, (row, factors) => {
    sensorRow(tested, row).set(sensorRow(score, row));
    for (const matrix of [tested, residual]) divide(sensorRow(matrix, row), factors);
  });
}

/** The same scan and test, of the median sensor. */
function scoreNetwork(
  { movement, steps }: Departures,
  scoring: Scoring,
): Pick<Scores, "networkScore" | "networkResidual"> {
  if (!movement) return { networkScore: new Float64Array(steps), networkResidual: new Float64Array(steps) };
  const unit = Math.max(1, spread(movement.departures));
  const rowOf = (values: Float64Array): Series => ({ sensors: 1, steps, values });
  const [score, tested, residual] = [0, 1, 2].map(() =>
    rowOf(movement.departures.map((value) => value / unit)),
  );
  scan(score, score, scoring);
  test({ score, tested, residual }, rowOf(movement.levels), scoring);
  return { networkScore: tested.values.map((value) => value || 0), networkResidual: residual.values };
}

/** A shift counts as one more window, the less the more of the record it covers. */
function addShift(scores: Float64Array, { start, change }: Shift, unit: number, scoring: Scoring): void {
  const { parameters, direction = "both", longest = Infinity } = scoring;
  if (change.length > longest) return;
  const { "noise.loud": loud, "scan.power": power } = parameters;
  const rarity = 1 - change.length / scores.length;
  change.forEach((size, at) => {
    const [score, level] = [scores[start + at], rarity * clamp(size / unit, loud)];
    if (level * WAYS[direction] < 0) return;
    const total = (Math.abs(score) ** power + Math.abs(level) ** power) ** (1 / power);
    scores[start + at] = Math.sign(Math.abs(level) > Math.abs(score) ? level : score) * total;
  });
}

/** An idle cell was left out like a gap, but it is as expected. */
function settleIdle(data: Series, matrices: Series[]): void {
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
  evenOut(sharp, [slow, departures], baseline, scoring);
  scan(sharp, slow, scoring, scoring.links);
  const cells = { score: sharp, tested: slow, residual: { sensors, steps, values } };
  test(cells, baseline, scoring);
  settleIdle(scoring.scale.data, Object.values(cells));
  for (const shift of shifts)
    addShift(sensorRow(sharp, shift.sensor), shift, departures.units[shift.sensor], scoring);
  if (scoring.rankBy === "volume") weighByVolume(sharp, units);
  return { ...cells, ...scoreNetwork(departures, scoring) };
}
