// Operators date the small hours to the day on which service began.
import type { ReadContext } from "../read/options";
import { clockText, parseClock } from "./parse-time";
import { DAY } from "../../series/duration";
import { refuse } from "../../checks";

/** A date and a time of day, in the order of the file. Each sensor has an order of its own. */
export type Visit = (sensor: number, date: number, clock: number) => void;

/** Where times run forward, and on through midnight under one date, the earliest time that starts a day. */
function foundStart(forEach: (visit: Visit) => void): number {
  const runs: { date: number; first: number; last: number; hasWrapped: boolean }[] = [];
  let [start, end, rises, falls] = [Infinity, -1, 0, 0];
  forEach((sensor, date, clock) => {
    const run = runs[sensor];
    if (run?.date !== date)
      return void (runs[sensor] = { date, first: clock, last: clock, hasWrapped: false });
    if (run.last - clock > DAY / 2) run.hasWrapped = true;
    else if (clock < run.last) falls++;
    else rises++;
    if (run.hasWrapped) end = Math.max(end, clock);
    if (clock >= DAY / 2) start = Math.min(start, run.first);
    run.last = clock;
  });
  return end >= 0 && end < start && start < DAY && falls <= rises / 100 ? start : 0;
}

/** Times of day before this, in milliseconds, belong to the date after their row's. */
export function dayStart(forEach: (visit: Visit) => void, { options, notes }: ReadContext): number {
  const start = options.dayStart === undefined ? foundStart(forEach) : parseClock(options.dayStart.trim());
  if (!(start < DAY)) refuse("dayStart", options.dayStart, "a time of day, such as 04:00");
  const advice = options.dayStart === undefined ? "; if they do not, give `dayStart` 00:00" : "";
  if (start > 0)
    notes.push(`Times before ${clockText(start)} fall on the day after their row's date${advice}.`);
  return start;
}

/** A date and a time of day as one text. What cannot be read stays as typed, for the message that follows. */
export function joinDateAndClock(date: string, typed: string, start: number): string {
  if (date === "" || typed === "") return "";
  const clock = parseClock(typed);
  const text = clock >= 0 ? clockText(clock < start ? clock + DAY : clock, /:\d\d:/.test(typed)) : typed;
  return `${date.replace(/[T ]00:00(:00)?$/, "")} ${text}`;
}
