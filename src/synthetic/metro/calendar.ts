// The paper's calendar: 20 weekdays of July 2017, in quarters of an hour from 06:00 to midnight.
import type { Timetable } from "../../series/timetable";

export const DAYS = 20;
export const SLOTS = 72;
export const STEPS = DAYS * SLOTS;

const OPENING_HOUR = 6;
const SLOTS_PER_HOUR = 4;

export const TIMETABLE: Timetable = {
  start: "2017-07-03T06:00",
  days: DAYS,
  slots: SLOTS,
  minutes: 60 / SLOTS_PER_HOUR,
  weekends: false,
};

/** The hour at which a slot begins, as in 17.5 for 17:30. */
export function hourOf(slot: number): number {
  return OPENING_HOUR + slot / SLOTS_PER_HOUR;
}

export function stepAt(day: number, hour: number): number {
  return day * SLOTS + (hour - OPENING_HOUR) * SLOTS_PER_HOUR;
}
