import { quoted } from "../words";
import { type Recording, sensorName } from "../series/recording";
import { countZeros, sensorRow } from "../series/series";

/** A total may be rounded by this share of itself, and be off at this share of the steps. */
const [ROUNDING, MOST_OFF] = [0.005, 0.05];

/** The recording with a warning if one sensor is the sum of the others, since events would then count twice. */
export function withTotalNamed<Data extends Recording>(recording: Data): Data {
  const { series } = recording;
  if (series.sensors < 3) return recording;
  const [sums, hasGap] = [new Float64Array(series.steps), new Uint8Array(series.steps)];
  for (let sensor = 0; sensor < series.sensors; sensor++) {
    const row = sensorRow(series, sensor);
    for (let step = 0; step < row.length; step++)
      if (Number.isNaN(row[step])) hasGap[step] = 1;
      else sums[step] += row[step];
  }
  const telling = series.steps - countZeros(sums);
  const isTotal = (sensor: number): boolean => {
    const row = sensorRow(series, sensor);
    let [off, equal] = [0, 0];
    for (let step = 0; step < row.length && off <= MOST_OFF * telling; step++) {
      if (sums[step] === 0) continue;
      const excess = 2 * row[step] - sums[step];
      if (Math.abs(excess) <= ROUNDING * Math.abs(row[step])) equal++;
      // A total may count what a gap hides.
      else if (!(hasGap[step] && excess > 0)) off++;
    }
    return off < MOST_OFF * Math.min(telling, equal + off);
  };
  const totals = [...Array(series.sensors).keys()].filter(isTotal);
  // Two copies beside sensors that are all 0 are each the sum of the others.
  if (totals.length !== 1) return recording;
  const warning = `sensor ${quoted(sensorName(recording, totals[0]))} is the sum of the others, so an event's totals may count a change twice; leave it out`;
  return { ...recording, warnings: [...recording.warnings, warning] };
}
