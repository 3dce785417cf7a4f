import type { AnomalyEvent, ExplainedEvent } from "../events/event";
import { type NamesAndTimes, sensorName, timeLabel } from "../series/recording";
import { counted } from "./detect/wording";
import type { Table } from "./table";

type Extras = Pick<ExplainedEvent, "partOf" | "q">;

/** Shown where an event has them. */
const LAST_COLUMNS: [string, (event: Extras) => number | undefined][] = [
  ["Part of", ({ partOf }) => (partOf === undefined ? partOf : partOf + 1)],
  ["q", ({ q }) => q],
];

/** The first `limit` events, by the data's names and times. */
export function tableOfEvents(
  events: readonly (AnomalyEvent & Extras)[],
  labels: NamesAndTimes,
  limit: number,
): Table {
  const time = (step: number): string => timeLabel(labels, step).replace(/(?<=\d)T(?=\d)/, " ");
  const last = LAST_COLUMNS.filter(([, cellOf]) =>
    events.slice(0, limit).some((event) => cellOf(event) !== undefined),
  );
  return {
    columns: [
      "Event",
      "Start",
      "End",
      "Sensors",
      "Peak at",
      "Peak score",
      "Deficit",
      "Surplus",
      "Kind",
      ...last.map(([name]) => name),
    ],
    rows: events
      .slice(0, limit)
      .map(({ kind, start, end, sensors, peakSensor, peakScore, deficit, surplus, ...event }, rank) => [
        rank + 1,
        time(start),
        time(end),
        sensors.length,
        sensorName(labels, peakSensor),
        peakScore,
        deficit,
        surplus,
        kind,
        ...last.map(([, cellOf]) => cellOf(event) ?? ""),
      ]),
    caption:
      events.length > limit
        ? `The strongest ${limit} of ${counted(events.length, "event")}.`
        : `${counted(events.length, "event")}, strongest first.`,
  };
}
