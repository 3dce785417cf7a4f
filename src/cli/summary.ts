// What the commands say on the terminal.
import type { ExplainedEvent } from "../events/event";
import type { MatchedNetwork, NetworkFiles } from "../io/read/network/read-network";
import { placeName, type Recording, timeLabel } from "../series/recording";
import type { LabelFigures } from "../metrics/label-comparison";
import type { DetectionRun } from "../io/write/results";
import { describeInterval } from "../io/time/interval";
import { counted, listed, quoted } from "../words";
import { headline, INTERVAL_CAVEAT, whereOf } from "../report/detect/wording";
import { countMissing } from "../series/series";

const EVENTS_SHOWN = 5;
const PARTS_SHOWN = 2;
const NAMES_SHOWN = 3;

/** A name from a file must not move the cursor or ring the bell. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, " ");

/** Three digits, but every digit before the point. */
function rounded(value: number): number {
  return Math.abs(value) >= 100 && Math.abs(value) < 1e15 ? Math.round(value) : Number(value.toPrecision(3));
}

export function describeInput({
  series,
  sensorNames,
  timeLabels,
  interval,
  period,
  notes,
}: Recording): string[] {
  const missing = countMissing(series);
  const share = (100 * missing) / series.values.length;
  const time = [
    timeLabels && `${printable(timeLabels[0])} to ${printable(timeLabels[series.steps - 1])}`,
    interval && `every ${describeInterval(interval).replace(/^1 /, "")}`,
    period && `period ${period}`,
  ].filter(Boolean);
  return [
    `Read ${counted(series.sensors, "sensor")} x ${counted(series.steps, "step")}, ${missing} missing (${share < 0.1 ? Number(share.toPrecision(1)) : share.toFixed(1)}%).`,
    ...(time.length > 0 ? [`Time: ${time.join(", ")}.`] : []),
    ...(sensorNames ? [`Sensors: ${listed(sensorNames.map(quoted), NAMES_SHOWN)}.`] : []),
    ...notes,
  ];
}

export function describeNetwork({ stations, links, notes }: MatchedNetwork, files: NetworkFiles): string[] {
  const placed = `${stations.filter(Boolean).length} of ${counted(stations.length, "sensor")} placed, `;
  const source = files.edges === undefined && links.length > 0 ? " along its lines, for the map" : "";
  return [
    `Network: ${files.stations === undefined ? "" : placed}${counted(links.length, "link")}${source}.`,
    ...notes,
  ];
}

function describeEvent({ recording, network }: DetectionRun, event: ExplainedEvent): string {
  const { start, end, peakScore, q, totals = { "": event } } = event;
  const places = recording.series.sensors / (recording.measures?.length ?? 1);
  const name = (sensor: number): string => {
    const [own, station] = [placeName(recording, sensor), network?.stations[sensor % places]?.name];
    return /^\d+$/.test(own) || !recording.sensorNames
      ? `sensor ${own}${station && station !== own ? ` (${station})` : ""}`
      : own;
  };

  const [first, last] = [start, end].map((step) => timeLabel(recording, step));
  const isOneDay = recording.times && first.length > 10 && first.slice(0, 10) === last.slice(0, 10);
  const unit = /^\d+$/.test(first) ? (start === end ? "step " : "steps ") : "";
  const when = unit + (start === end ? first : `${first} to ${isOneDay ? last.slice(11) : last}`);

  const nets = Object.entries(totals).map(
    ([measure, { net, netHigh }]) =>
      `${rounded(net)}${netHigh === undefined ? "" : ` +/- ${rounded(netHigh - net)}`}${measure && ` for ${quoted(measure)}`}`,
  );
  return printable(
    `${headline(event)} ${whereOf(event, { name, places })}, ${when}: net ${nets.join(" and ")}, peak score ${rounded(peakScore)}${q === undefined ? "" : `, q ${Number(q.toPrecision(2))}`}`,
  );
}

/** The strongest events that are part of no other, each with the strongest of its parts. */
function describeEvents(run: DetectionRun): string[] {
  const ranked = run.events.map((event, place) => ({ ...event, place }));
  const line = (event: (typeof ranked)[number]): string => `${event.place + 1}. ${describeEvent(run, event)}`;
  const heads = ranked.filter(({ partOf }) => partOf === undefined).slice(0, EVENTS_SHOWN);
  const lines = heads.flatMap((head) => {
    const parts = ranked.filter(({ partOf }) => partOf === head.place);
    const rest =
      parts.length > PARTS_SHOWN ? [`       and ${parts.length - PARTS_SHOWN} more within it`] : [];
    return [
      `  ${line(head)}`,
      ...parts.slice(0, PARTS_SHOWN).map((part) => `       within it, ${line(part)}`),
      ...rest,
    ];
  });
  const hasInterval = heads.some(({ netLow }) => netLow !== undefined);
  return hasInterval ? [...lines, `+/- is a 90% interval. ${INTERVAL_CAVEAT}`] : lines;
}

function describeLabels({ labels, outcome }: DetectionRun): string[] {
  if (!labels) return [];
  const total = labels.labelled.length;
  const line = (
    name: string,
    { averagePrecision, eventRecall, eventDelay, falseAlarms, falseAlarmsPerDay }: LabelFigures,
  ): string =>
    `  ${name}: average precision ${averagePrecision?.toFixed(3) ?? "unknown"}; found ${Math.round(eventRecall! * total)} of ${total}` +
    (eventDelay === null ? "" : `, on average ${rounded(eventDelay)} steps late`) +
    `; ${counted(falseAlarms, "false alarm")}${falseAlarmsPerDay === null ? "" : `, ${rounded(falseAlarmsPerDay)} a day`}.`;
  const { bestRule } = labels;
  return [
    `Against ${counted(total, "labelled event")}:`,
    line(outcome.options.model, labels),
    bestRule
      ? line(`The best simple rule (${bestRule.name})`, bestRule)
      : "  No simple rule applies without a period.",
  ];
}

/** How the run went, and the strongest events. */
export function describeRun(run: DetectionRun): string[] {
  const { outcome, events, threshold, seconds } = run;
  const { model, tau, gamma } = outcome.options;
  const settings = Object.entries({ tau, gamma })
    .flatMap(([name, value]) => (typeof value === "number" ? [`${name} ${rounded(value)}`] : []))
    .join(", ");
  const ending = outcome.status === "converged" ? "converged in" : "stopped at the limit of";
  const found = `${counted(events.length, "event")} at \`threshold\` ${threshold}${events.length > EVENTS_SHOWN ? "; the strongest" : ""}:`;
  return [
    ...outcome.notes,
    `${model}${settings && ` (${settings})`} ${outcome.iterations > 0 ? `${ending} ${counted(outcome.iterations, "iteration")},` : "ran in"} ${seconds.toFixed(2)} s.`,
    events.length > 0 ? found : `No event at \`threshold\` ${threshold}; a lower one is more sensitive.`,
    ...describeEvents(run),
    ...describeLabels(run),
  ];
}
