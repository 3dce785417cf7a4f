import { counted, listed, quoted } from "../words";
import { type Recording, sensorName, timeLabel } from "../series/recording";
import { sensorRow } from "../series/series";
import { stepsOfDay, stillRuns } from "../series/stillness";

/** The recording with a warning that names its silent sensors and one for its frozen ones, each by its longest run. */
export function withStillSensors<Data extends Recording>(recording: Data): Data {
  const { series, interval, period } = recording;
  const day = stepsOfDay(period, interval);
  const warnings = (["silent", "frozen"] as const).flatMap((kind) => {
    const found = Array.from({ length: series.sensors }, (_, sensor) =>
      stillRuns(sensorRow(series, sensor), kind, day)
        .runs.slice(0, 1)
        .map((run) => ({ sensor, ...run })),
    ).flat();
    const named = found
      .sort((a, b) => b.length - a.length)
      .map(({ sensor, first, length }) => {
        const from = `${recording.timeLabels ? "" : "step "}${timeLabel(recording, first)}`;
        return `${quoted(sensorName(recording, sensor))} for ${counted(length, "step")} from ${from}`;
      });
    const meaning = kind === "silent" ? "with no values" : "repeating one value";
    return found.length > 0
      ? `${counted(found.length, "sensor")} ${found.length > 1 ? "are" : "is"} ${kind}, ${meaning}: ${listed(named)}`
      : [];
  });
  return { ...recording, warnings: [...recording.warnings, ...warnings] };
}
