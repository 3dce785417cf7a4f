// Which events the list shows, and in what order.
import { dateParts, toMilliseconds } from "../../figures/time-labels";
import type { ReportData, ReportEvent } from "../detect/data";
import { sidesOf, underParents } from "../detect/wording";
import { control, element, make } from "./elements";
import type { Explorer, Stretch } from "./explorer";

export const FILTERS = ["search", "kind", "direction", "date"];

export const eventsAt = ({ events }: ReportData, sensor: number): ReportEvent[] =>
  events.filter(({ sensors }) => sensors.includes(sensor));

const plain = (text: string): string => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().trim();

/** The sensor or the place of that very name, or else all whose names hold the text, whatever the case and the accents. */
export function sensorsNamed({ data, words }: Explorer, text: string): number[] {
  const names = Array.from({ length: data.sensors }, (_, sensor) => plain(words.name(sensor)));
  const wanted = plain(text);
  const fits = [
    (name: string) => name === wanted,
    (name: string) => data.places < data.sensors && name.startsWith(`${wanted}:`),
    (name: string) => name.includes(wanted),
  ].find((test) => names.some(test));
  return names.flatMap((name, sensor) => (fits?.(name) ? sensor : []));
}

/** Shows a sensor's whole record, on which its events are marked. */
function showSensor(explorer: Explorer, sensor: number): void {
  const { event } = explorer.choice;
  explorer.choose({ sensor, ...explorer.whole, event: event?.sensors.includes(sensor) ? event : undefined });
}

export function listEventsAt(explorer: Explorer, sensor: number): void {
  for (const name of explorer.data.events.length > 0 ? FILTERS : [])
    control(name).value = name === "search" ? explorer.words.name(sensor) : "";
  showSensor(explorer, sensor);
}

/** Each month and each day, by its value in the address. Without dates, each period. */
function datesOf({ data, times, words }: Explorer): Map<string, Stretch & { text: string }> {
  const dates = new Map<string, Stretch & { text: string }>();
  const milliseconds = toMilliseconds(times);
  if (!milliseconds) {
    const length = data.period > 1 ? data.period : Math.ceil(data.steps / 20);
    for (let from = 0; from < data.steps; from += length) {
      const to = Math.min(from + length, data.steps) - 1;
      dates.set(String(from), { from, to, text: words.when(from, to) });
    }
    return dates;
  }
  const dayOf = (step: number): number => Math.floor(milliseconds[step] / 86_400_000);
  for (let from = 0, to = 0; from < data.steps; from = ++to) {
    while (dayOf(to + 1) === dayOf(from)) to++;
    const date = new Date(milliseconds[from]).toISOString().slice(0, 10);
    const { weekday, day, month, year } = dateParts(milliseconds[from]);
    dates.set(date.slice(0, 7), {
      from,
      text: `All of ${month} ${year}`,
      ...dates.get(date.slice(0, 7)),
      to,
    });
    dates.set(date, { from, to, text: `${weekday} ${day} ${month} ${year}` });
  }
  return dates;
}

/** The plots follow the list: to its first event, or to its date if it has none. */
function followList(explorer: Explorer): void {
  const { events, from, to } = explorer.listed();
  if (events.includes(explorer.choice.event!)) return;
  if (events.length > 0) chooseListed(explorer, events[0]);
  else explorer.choose({ event: undefined, ...explorer.stretch(from, to) });
}

/** Who goes through one sensor's events stays at that sensor. */
export function chooseListed(explorer: Explorer, event: ReportEvent): void {
  const [sensor, another] = sensorsNamed(explorer, control("search").value);
  explorer.chooseEvent(event, another === undefined ? sensor : undefined);
}

/** Fills the controls, and tells the explorer what they let through. */
export function addFilters(explorer: Explorer): void {
  const { data, words } = explorer;
  const dates = datesOf(explorer);
  for (const [value, { text }] of dates) control("date").append(make("option", { value }, text));
  for (let sensor = 0; sensor < data.sensors; sensor++)
    element("sensor-names").append(make("option", { value: words.name(sensor) }));
  control("search").oninput = () => {
    const [sensor, another] = sensorsNamed(explorer, control("search").value);
    if (sensor !== undefined && another === undefined) showSensor(explorer, sensor);
  };
  for (const name of FILTERS.slice(1)) control(name).oninput = () => followList(explorer);
  element("all-events").onclick = () => {
    for (const name of FILTERS) control(name).value = "";
    void explorer.refresh();
  };
  const { compare } = new Intl.Collator("en", { numeric: true });
  const orders: Record<string, (one: ReportEvent, other: ReportEvent) => number> = {
    "": () => 0,
    date: (one, other) => one.start - other.start,
    loss: (one, other) => one.net - other.net,
    gain: (one, other) => other.net - one.net,
    kind: (one, other) => compare(one.kind, other.kind),
    sensor: (one, other) => compare(words.name(one.peakSensor), words.name(other.peakSensor)),
    width: (one, other) => other.sensors.length - one.sensors.length,
    length: (one, other) => other.end - other.start - (one.end - one.start),
  };
  explorer.listed = () => {
    const [search, kind, direction, date] = FILTERS.map((name) => control(name).value);
    const named = new Set(sensorsNamed(explorer, search));
    const { from, to } = dates.get(date) ?? explorer.whole;
    const events = data.events
      .filter((event) => event.start <= to && from <= event.end && (!kind || event.kind === kind))
      .filter((event) => !direction || sidesOf(event)[direction === "drop" ? "isDrop" : "isRise"])
      .filter(({ sensors }) => sensors.some((sensor) => named.has(sensor)))
      .sort(orders[control("order").value]);
    return { from, to, events: control("order").value ? events : underParents(events) };
  };
}
