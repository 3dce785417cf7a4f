// Events as a watch writes them: JSON lines, and a replay's alarms.csv.
import type { EventChange } from "../online/alarms";
import { type NamesAndTimes, sensorName } from "../series/recording";
import { escapeBars } from "../io/write/results";
import { csvTable } from "../io/write/table";
import { type Stamps, stepText, timeTexts } from "./stamps";

const rounded = (score: number): number => Number(score.toPrecision(4));

function labelsOf(change: EventChange, stamps: Stamps): Record<"step" | "start" | "raised" | "end", string> {
  const keys = ["step", "start", "raised", "end"] as const;
  const { times } = change;
  const [step, start, raised, end] = keys.map((key) =>
    times ? timeTexts(stamps, [times[key]])[0] : stepText(stamps, change[key]),
  );
  return { step, start, raised, end };
}

export function alarmLine(change: EventChange, labels: NamesAndTimes, stamps: Stamps): string {
  const { event, status, step, sensors, scores, reason } = change;
  const { step: time, start, raised, end } = labelsOf(change, stamps);
  const names = sensors.map((sensor) => sensorName(labels, sensor));
  return `${JSON.stringify({ event, status, time, step, sensors: names, scores: scores.map(rounded), start, raised, end, reason })}\n`;
}

const COLUMNS = "event,raised,start,end,closed,sensors,peak_sensor,peak_score".split(",");

/** `events` holds each one's last state. */
export function alarmsCsv(events: readonly EventChange[], labels: NamesAndTimes, stamps: Stamps): string {
  const rows = events.map((change) => {
    const { step, start, raised, end } = labelsOf(change, stamps);
    const names = change.sensors.map((sensor) => sensorName(labels, sensor));
    return [
      change.event,
      raised,
      start,
      end,
      change.status === "closed" ? step : "",
      names.map(escapeBars).join("|"),
      names[0],
      change.scores[0],
    ];
  });
  return csvTable(COLUMNS, rows);
}
