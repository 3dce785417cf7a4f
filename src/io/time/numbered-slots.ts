// Grids number each day's half hours, so the day on which clocks go back has 50.
import { mayChangeClocks } from "../../routine/calendar";
import { commonest } from "../../series/averages";
import { DAY, HOUR } from "../../series/duration";
import type { Dates } from "./steps";

export const SLOTS_IN_DAY = [24, 48, 96, 144, 288];

/** Clocks change at about this time of day. */
const CHANGE = 2 * HOUR;

/** The times of dates and slots' numbers, where a day that is an hour longer or shorter shows that the slots fill the day. */
export function slotDates(
  days: readonly number[],
  slots: readonly number[],
): Pick<Dates, "wall" | "steady"> | undefined {
  const [first, counts] = [slots.includes(0) ? 0 : 1, new Map<number, number>()];
  days.forEach((day, at) => counts.set(day, Math.max(counts.get(day) ?? 0, slots[at] + 1 - first)));
  const usual = commonest([...counts.values()]).value;
  const last = Math.max(...counts.keys());
  const changes = [...counts]
    .map(([day, count]) => ({ day, change: ((count - usual) * DAY) / usual }))
    .filter(({ day }) => mayChangeClocks(day / DAY))
    .filter(({ day, change }) => change === HOUR || (change === -HOUR && day < last));
  if (!SLOTS_IN_DAY.includes(usual) || changes.length === 0) return undefined;
  const passed = slots.map((slot) => ((slot - first) * DAY) / usual);
  const sumOf = (some: typeof changes): number => some.reduce((sum, { change }) => sum + change, 0);
  const changeOn = (own: number): number => sumOf(changes.filter(({ day }) => day === own));
  return {
    wall: days.map((own, at) => own + passed[at] - (passed[at] >= CHANGE ? changeOn(own) : 0)),
    steady: days.map((own, at) => own + passed[at] + sumOf(changes.filter(({ day }) => day < own))),
  };
}
