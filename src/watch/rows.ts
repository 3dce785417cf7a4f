// A live stream's rows as positions and values.
import { type Moment, timeAt } from "../online/clock";
import type { Engine } from "../online/engine";
import { parseDecimal } from "../io/decimal";
import { gapMarks } from "../io/read/gap-marks";
import type { ReadOptions } from "../io/read/options";
import { roleOf } from "../io/read/table/headings";
import { NumberReader } from "../io/read/table/numbers";
import { type DateOrder, parseClock } from "../io/time/parse-time";
import { joinDateAndClock } from "../io/time/service-day";
import { quoted } from "../io/words";
import { ownTime, readStamp, type Stamps } from "./stamps";

/** Why a row cannot be read. */
export class RowFault extends Error {}

/** Returns a function that gives a cell's number, NaN for a gap, and undefined for other text. */
export function valueReader(options: ReadOptions): (cell: string) => number | undefined {
  const marks = gapMarks(options).numbers;
  // A file's decimal mark is settled at its end. A stream has none, so each cell is read alone, by a point if it can be.
  const readers = (options.decimal ? [options.decimal] : (["point", "comma"] as const)).map(
    (decimal) =>
      new NumberReader({ name: "standard input", options: { ...options, decimal }, notes: [], warnings: [] }),
  );
  return (cell) => {
    const value = readers[0].read(cell, 0, false) ?? readers[1]?.read(cell, 0, false);
    return marks.length > 0 && marks.includes(value!) ? NaN : value;
  };
}

/** One text from the cells that hold a time's parts. */
export function joinTime(
  cells: readonly string[],
  headings: readonly string[],
  { dayStart }: ReadOptions,
): string {
  const texts = cells.map((cell) => cell.trim());
  if (texts.length === 1) return texts[0];
  const isSplitDate = roleOf(headings[0]) === "year" && texts.length >= 3;
  const [date, ...clock] = isSplitDate ? [texts.slice(0, 3).join("-"), ...texts.slice(3)] : texts;
  // A whole time needs no other column.
  if (clock.length === 0 || /[1-9]\d?:\d\d|:(0[1-9]|[1-5]\d)/.test(date)) return date;
  const typed = /^\d+$/.test(clock[0]) ? `${clock[0]}:${(clock[1] ?? "0").padStart(2, "0")}` : clock[0];
  return joinDateAndClock(date, typed, dayStart === undefined ? 0 : parseClock(dayStart));
}

const ORDERS: DateOrder[] = ["day-first", "month-first"];

/** Throws a RowFault for a text that is no step's. The first date that could be read two ways settles `options.dates`. */
export function momentOfText(text: string, engine: Engine, stamps: Stamps, options: ReadOptions): Moment {
  const { clock, position: last } = engine.state;
  if (!clock) {
    const exact = (parseDecimal(text) - stamps.first) / stamps.stride;
    if (Math.abs(exact - Math.round(exact)) < 0.05) return { position: Math.round(exact) };
    throw new RowFault(`${quoted(text)} is not the number of a step`);
  }
  const stamp = readStamp(text);
  const distance = (order: DateOrder): number => Math.abs(stamp!.wall[order] - timeAt(clock, last));
  const orders = stamp
    ? (options.dates ? [options.dates] : ORDERS).filter((order) => !Number.isNaN(stamp.wall[order]))
    : [];
  if (!stamp || orders.length === 0) throw new RowFault(`${quoted(text)} is not a time`);
  const [order] = orders.sort((first, second) => distance(first) - distance(second));
  const { time, lead } = ownTime(clock, stamp.wall[order], stamp.offset);
  const position = engine.positionOf(time);
  if (position === undefined)
    throw new RowFault(`${quoted(text)} falls between the steps, or at a time that the history never has`);
  if (stamp.wall["day-first"] !== stamp.wall["month-first"]) options.dates = order;
  return { position, lead };
}
