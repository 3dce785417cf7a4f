// Numbers and events in plain English, whatever the machine's locale. This file also runs in the browser.
import type { AnomalyEvent } from "../../events/event";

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

/** Such as "4,120 below, 310 above expected". */
export function totals({ deficit, surplus, kind }: AnomalyEvent): string {
  const parts = [deficit > 0 && `${amount(deficit)} below`, surplus > 0 && `${amount(surplus)} above`];
  return `${parts.filter(Boolean).join(", ") || "as"} ${kind === "network" ? "the routine" : "expected"}`;
}

/** Which way an event went. The smaller side is worth a word only where it is not dwarfed. */
export function sidesOf({ deficit, surplus }: AnomalyEvent): { isDrop: boolean; isRise: boolean } {
  return { isDrop: deficit > surplus / 4, isRise: surplus >= deficit / 4 };
}

const KINDS = { short: "Short", lasting: "Lasting", spreading: "Spreading", network: "Network-wide" };

/** Such as "Lasting drop". */
export function headline(event: AnomalyEvent): string {
  const { isDrop, isRise } = sidesOf(event);
  return `${KINDS[event.kind]} ${isDrop && isRise ? "drop and rise" : isDrop ? "drop" : "rise"}`;
}
