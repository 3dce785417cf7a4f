// Numbers and events in plain English, whatever the machine's locale. This file also runs in the browser.
import type { AnomalyEvent, ExplainedEvent, NetTotal } from "../../events/event";

/** Three digits, but every digit before the point, in groups. Not by Intl, which is slow to start. */
export function amount(value: number): string {
  if (Math.abs(value) < 1000 || Math.abs(value) >= 1e15) return String(Number(value.toPrecision(3)));
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function signed(value: number): string {
  return `${value < 0 ? "−" : "+"}${amount(Math.abs(value))}`;
}

export function counted(count: number, noun: string): string {
  return `${amount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function nameOf(names: readonly string[] | undefined, sensor: number): string {
  return names?.[sensor] ?? `Sensor ${sensor}`;
}

/** An event as the report holds it. */
export type ListedEvent = Omit<ExplainedEvent, "onsets" | "ends" | "parts" | "strength">;

/** Each local event goes right after the network event that it is part of, if that is in the list. Otherwise the order stays. */
export function underParents<Event extends { rank: number; partOf?: number }>(
  events: readonly Event[],
): Event[] {
  const parts = new Map(events.map(({ rank }) => [rank, [] as Event[]]));
  const heads = events.filter(
    (event) => event.partOf === undefined || !parts.get(event.partOf + 1)?.push(event),
  );
  return heads.flatMap((event) => [event, ...parts.get(event.rank)!]);
}

/** Where an interval of `net` is shown. */
export const INTERVAL_CAVEAT =
  "An event is chosen for its size, so its interval is no test of whether it is real.";

/** Which way an event went. The smaller side is worth a word only where it is not dwarfed. */
export function sidesOf({ deficit, surplus }: Pick<AnomalyEvent, "deficit" | "surplus">): {
  isDrop: boolean;
  isRise: boolean;
} {
  return { isDrop: deficit > surplus / 4, isRise: surplus >= deficit / 4 };
}

export const KINDS = { short: "Short", lasting: "Lasting", spreading: "Spreading", network: "Network-wide" };

/** Such as "Lasting drop". */
export function headline(event: ListedEvent): string {
  const { isDrop, isRise } = sidesOf(event);
  return `${KINDS[event.kind]} ${isDrop && isRise ? "drop and rise" : isDrop ? "drop" : "rise"}`;
}

/** How an event's sensors and steps are put in words. */
export interface Words {
  name(sensor: number): string;
  time(step: number): string;
  /** Rows of one place differ by a multiple of this. */
  places: number;
}

/** Such as "at 12 sensors, beginning at Market, strongest at Castle". The peak is named as such, since it is seldom the origin. */
export function whereOf(
  { kind, sensors, origin, peakSensor }: ListedEvent,
  { name, places }: Omit<Words, "time">,
): string {
  const { size } = new Set(sensors.map((sensor) => sensor % places));
  if (size === 1) return `at ${name(peakSensor)}`;
  const from = origin === undefined ? "" : `, beginning at ${name(origin)}`;
  const peak = kind === "network" || origin === peakSensor ? "" : `, strongest at ${name(peakSensor)}`;
  return `at ${counted(size, "sensor")}${from}${peak}`;
}

function netText({ net, netLow, netHigh }: NetTotal): string {
  return (
    signed(net) + (netLow === undefined ? "" : ` (90% interval ${signed(netLow)} to ${signed(netHigh!)})`)
  );
}

function beginningOf(event: ListedEvent, { name, time, places }: Words, hasLinks: boolean): string {
  const { kind, start, origin, stepsPerLink, kmPerHour, sensors } = event;
  const began = `It began at ${time(start)}`;
  const speed = kmPerHour ? `, or ${amount(kmPerHour)} km/h` : "";
  if (origin !== undefined)
    return `${began} and spread from ${name(origin)} at ${counted(stepsPerLink!, "step")} a link${speed}.`;
  if (kind === "network" || sensors.every((sensor) => sensor % places === sensors[0] % places))
    return `${began}.`;
  return hasLinks
    ? `${began}; its onsets show no spread from one place, so it has no origin or pace.`
    : `${began}; without links, its origin and pace are unknown.`;
}

/** All that is known of an event, in a few sentences. */
export function storyOf(event: ListedEvent, words: Words, hasLinks: boolean): string {
  const { recovered, gained, totals, measure, partOf, q, netLow } = event;
  const nets = totals
    ? Object.entries(totals).map(([name, total]) => `${netText(total)} for “${name}”`)
    : [netText(event)];
  return (
    `${headline(event)} ${whereOf({ ...event, origin: undefined }, words)}. ` +
    `${beginningOf(event, words, hasLinks)} ` +
    `The net change was ${nets.join(" and ")}` +
    (gained > 0
      ? `, while sensors nearby gained ${amount(gained)}${measure ? ` for “${measure}”` : ""}. `
      : ". ") +
    (recovered === undefined ? "No return to normal was seen." : `It was over by ${words.time(recovered)}.`) +
    (partOf === undefined
      ? ""
      : ` It is part of the network-wide event ${partOf + 1}, whose total leaves it out.`) +
    (q === undefined ? "" : ` The shortest list that holds it has a false discovery rate of ${amount(q)}.`) +
    (netLow === undefined ? "" : ` ${INTERVAL_CAVEAT}`)
  );
}
