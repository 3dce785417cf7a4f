// Counters that are read out as they stand, as turnstiles and meters are.
import { observedValues } from "../../series/quantile";
import { sensorRow, type Series } from "../../series/series";
import type { ReadContext } from "./options";
import { counted } from "../../words";

const FEWEST_RISES = 12;
const SAMPLE_SENSORS = 50;
/** A rise this many times a busy step's is a counter that was replaced. */
const LEAP = 1000;

/** It rises by uneven amounts, and falls seldom, or else to about nothing. */
function looksLikeTotals(row: Float64Array): boolean {
  const values = observedValues(row);
  const rises: number[] = [];
  let [falls, resets] = [0, 0];
  for (let step = 1; step < values.length; step++) {
    const change = values[step] - values[step - 1];
    if (change > 0) rises.push(change);
    else if (change < 0 && values[step] >= 0 && values[step] < values[step - 1] / 4) resets++;
    else if (change < 0 && ++falls > values.length / 50) return false;
  }
  const uneven = rises.filter((rise) => Math.abs(rise / rises[rises.length >> 1] - 1) > 0.01);
  return (
    uneven.length >= Math.max(FEWEST_RISES, rises.length / 4) &&
    falls <= rises.length / 50 &&
    resets <= rises.length / 4
  );
}

export function hintAtTotals(series: Series, { name, warnings }: ReadContext): void {
  const stride = Math.ceil(series.sensors / SAMPLE_SENSORS);
  const verdicts: boolean[] = [];
  for (let sensor = 0; sensor < series.sensors; sensor += stride)
    verdicts.push(looksLikeTotals(sensorRow(series, sensor).subarray(0, 10_000)));
  if (verdicts.filter(Boolean).length < verdicts.length / 2) return;
  warnings.push(
    `the values in ${name} hardly ever fall, like running totals; if they are, give \`runningTotals\` to take their differences`,
  );
}

/** Replaces one sensor's totals by their rises, and gives the number of resets whose step is lost. */
function takeRises(row: Float64Array, period = Infinity): number {
  const totals = row.slice();
  const rises = totals.map((total, step) => total - totals[step - 1]);
  const positive = rises.filter((rise) => rise > 0).sort();
  const most = LEAP * positive[Math.floor(0.9 * (positive.length - 1))];
  // A counter that is cleared at the same time each day starts from nothing.
  const isCleared = (step: number): boolean =>
    totals[step] < totals[step - 1] / 2 && (rises[step - period] < 0 || rises[step + period] < 0);
  let lost = 0;
  rises.forEach((rise, step) => {
    // One reading that is too low, or too high, spoils the change on either side of it.
    const recovers = rises[step - 1] < 0 && !isCleared(step - 1) && totals[step] >= totals[step - 2];
    const overshoots = rises[step + 1] < 0 && !isCleared(step + 1) && totals[step + 1] >= totals[step - 1];
    const isLost = !isCleared(step) && (rise < 0 || rise > most || recovers || overshoots);
    row[step] = isCleared(step) ? totals[step] : isLost ? NaN : rise;
    lost += Number(isLost);
  });
  return lost;
}

export function takeDifferences(series: Series, period: number | undefined, { notes }: ReadContext): void {
  let lost = 0;
  for (let sensor = 0; sensor < series.sensors; sensor++)
    lost += takeRises(sensorRow(series, sensor), period);
  const resets = lost > 0 ? `; resets leave ${counted(lost, "gap")}` : "";
  notes.push(`Each value is its total's rise since the step before, so the first step is a gap${resets}.`);
}
