// Offsets from UTC, in milliseconds ahead of it. Node's own zone data is as old as its release, so they come from moment-timezone.
import type { MomentTimezone } from "moment-timezone";
import { refuse } from "../checks";
import { memoized } from "../memoized";
import { HOUR } from "./duration";

/** A name such as "Europe/Berlin", an offset such as "+08:00", or milliseconds ahead of UTC. */
export type Zone = string | number;

const FIXED = /^(UTC|GMT|Z|(UTC)?[+-]\d\d:?\d\d)$/i;

const database = (): MomentTimezone => require("#libraries/moment-timezone").tz;

export const isZone = (name: string): boolean => FIXED.test(name) || database().zone(name) !== null;

const ruleOf = memoized((name: string): ((instant: number) => number) => {
  const zone = FIXED.test(name) ? undefined : database().zone(name);
  const [, sign, hours = "0", minutes = "0"] = /([+-])(\d\d):?(\d\d)/.exec(name) ?? [];
  const fixed = (sign === "-" ? -1 : 1) * (60 * Number(hours) + Number(minutes));
  return (instant) => Math.round(60_000 * (zone ? -zone.utcOffset(instant) : fixed)) + 0;
});

export function offsetIn(zone: Zone, instant: number): number {
  return typeof zone === "number" ? zone : ruleOf(zone)(instant);
}

/** When a zone's clock shows a time. */
export const instantOf = (zone: Zone, wall: number): number =>
  wall - offsetIn(zone, wall - offsetIn(zone, wall));

/**
 * The offset of the wall clock, after times have gone from one offset to another between two instants.
 * The new one may be a change of the clocks, or only another way to write the time, as UTC often is.
 */
export function offsetAfter(from: number, to: number, before: number, after: number): number {
  // Summer time moves a clock by at most an hour.
  if (to === from || Math.abs(to - from) > HOUR) return from;
  const isChanged = (zone: string): boolean =>
    offsetIn(zone, before) === from && offsetIn(zone, after) === to;
  return to !== 0 || database().names().some(isChanged) ? to : from;
}

/** An abbreviation may stand for several zones, or for one that ignores summer time. */
export function checkZone(option: string, name: string): void {
  const isAbbreviation = /^[a-z]{3,4}$/i.test(name) && !FIXED.test(name);
  if (typeof name === "string" && !isAbbreviation && isZone(name)) return;
  const likely = database()
    .names()
    .map((each) => database().zone(each)!)
    .filter((zone) => zone.population > 0 && zone.abbrs.slice(-2).includes(String(name).toUpperCase()))
    .sort((a, b) => b.population - a.population || b.countries().length - a.countries().length);
  // A zone's other names share its population.
  const [first, second] = likely.filter((zone, at) => zone.population !== likely[at - 1]?.population);
  const example = (first?.name ?? "Europe/Berlin") + (second ? ` or ${second.name}` : "");
  refuse(option, name, `the name of a zone, such as ${example}`);
}
