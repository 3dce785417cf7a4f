import { type NamesAndTimes, sensorName, timeLabel } from "../../series/recording";
import type { Series } from "../../series/series";
import { csvField, csvLine } from "./table";

const CHUNK_LINES = 2000;

/** A column for each term, and a row for each sensor and step at which some term has an effect. */
export function* effectLines(labels: NamesAndTimes, effects: Record<string, Series>): Generator<string> {
  const parts = Object.values(effects);
  const { sensors = 0, steps = 0 } = parts[0] ?? {};
  let lines = [csvLine(["time", "sensor", ...Object.keys(effects)])];
  const times = Array.from({ length: steps }, (_, step) => csvField(timeLabel(labels, step)));
  for (let sensor = 0; sensor < sensors; sensor++) {
    const name = csvField(sensorName(labels, sensor));
    for (let step = 0; step < steps; step++) {
      const row = parts.map(({ values }) => values[sensor * steps + step] || 0);
      if (row.some(Boolean)) lines.push(`${times[step]},${name},${JSON.stringify(row).slice(1, -1)}\n`);
      if (lines.length < CHUNK_LINES) continue;
      yield lines.join("");
      lines = [];
    }
  }
  yield lines.join("");
}
