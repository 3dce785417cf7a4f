import type { AnomalyEvent } from "../events/event";
import { type NamesAndTimes, sensorName, timeLabel } from "../series/recording";
import { counted } from "./detect/wording";
import type { Table } from "./table";

/** The first `limit` events, by the data's names and times. */
export function tableOfEvents(events: readonly AnomalyEvent[], labels: NamesAndTimes, limit: number): Table {
  const time = (step: number): string => timeLabel(labels, step).replace(/(?<=\d)T(?=\d)/, " ");
  return {
    columns: ["Event", "Start", "End", "Sensors", "Peak at", "Peak score", "Deficit", "Surplus", "Kind"],
    rows: events
      .slice(0, limit)
      .map(({ kind, start, end, sensors, peakSensor, peakScore, deficit, surplus }, rank) => [
        rank + 1,
        time(start),
        time(end),
        sensors.length,
        sensorName(labels, peakSensor),
        peakScore,
        deficit,
        surplus,
        kind,
      ]),
    caption:
      events.length > limit
        ? `The strongest ${limit} of ${counted(events.length, "event")}.`
        : `${counted(events.length, "event")}, strongest first.`,
  };
}
