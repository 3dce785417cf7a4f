// The steps that times lie on: a file's, those given to data without any, and those still to come.
// A position counts every step, those of closed days too.
import { DAY, modulo, MONTH, weekdayOf } from "./duration";
import { countBelow } from "./timeline";

export interface Grid {
  /** Milliseconds in a step, and the time of position 0. */
  interval: number;
  origin: number;
  /** Where each day starts afresh: the times of day that have a step. Positions then count from 1970. */
  slots?: number[];
  /** Where steps are whole months: how many. */
  months?: number;
  /** By weekday. One is unknown until it has had a step, or has been passed over. */
  weekdays?: ("open" | "closed" | "unknown")[];
}

/** A time may be this share of a step early or late. */
export const JITTER = 0.25;

export const monthOf = (time: number): number =>
  12 * new Date(time).getUTCFullYear() + new Date(time).getUTCMonth();

export const isMonthEnd = (time: number): boolean => new Date(time + DAY).getUTCDate() === 1;

export function gridFrom(origin: number, interval: number): Grid {
  return { origin, interval, months: interval % MONTH === 0 ? interval / MONTH : undefined };
}

export function timeAt({ interval, origin, slots, months }: Grid, position: number): number {
  if (slots) return Math.floor(position / slots.length) * DAY + slots[modulo(position, slots.length)];
  if (!months) return origin + position * interval;
  const first = new Date(origin);
  const dayOf = (months: number, day: number): number =>
    Date.UTC(first.getUTCFullYear(), first.getUTCMonth() + months, day);
  const last = dayOf(position * months + 1, 0);
  return (
    modulo(origin, DAY) +
    (isMonthEnd(origin) ? last : Math.min(last, dayOf(position * months, first.getUTCDate())))
  );
}

/** Undefined for a time that falls between the steps, or in hours that have none. */
export function positionAt(grid: Grid, time: number): number | undefined {
  const { interval, origin, slots, months } = grid;
  const slack = JITTER * interval;
  let position = Math.round((time - origin) / (months ? months * MONTH : interval));
  if (slots) {
    const date = Math.floor((time + slack - slots[0]) / DAY);
    position = date * slots.length + countBelow(slots, time + slack - date * DAY, true) - 1;
  }
  return Math.abs(timeAt(grid, position) - time) <= slack ? position : undefined;
}

export const statusAt = ({ slots, weekdays }: Grid, position: number): string =>
  slots && weekdays ? weekdays[weekdayOf(Math.floor(position / slots.length))] : "open";

/** The next position that is not on a closed day; with a `way` of -1, the one before. */
export function nextPosition(grid: Grid | undefined, position: number, way = 1): number {
  let next = position + way;
  while (grid && statusAt(grid, next) === "closed") next += way * grid.slots!.length;
  return next;
}
