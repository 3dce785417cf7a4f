// What a live stream's header says of its columns. It cannot wait for rows to tell, so it goes by the sensors' names.
import { InputError } from "../errors";
import type { ReadOptions } from "../io/read/options";
import { isTimeRole, plainHeading, roleOf } from "../io/read/table/headings";
import { counted, listed, quoted } from "../io/words";

export interface Columns {
  count: number;
  /** None, one, or the parts of a time, in the order in which they are joined. */
  time: number[];
  /** Of long rows. */
  long?: { sensor: number[]; value: number };
  /** Of wide rows: each sensor's column, or -1. */
  wide?: number[];
  warnings: string[];
}

export interface Sensors {
  names: readonly string[];
  /** False where the history only numbered them. */
  areNamed: boolean;
}

/** Returns a function that gives the sensor of a name, or -1. Capitals and punctuation count only where they tell two apart. */
export function sensorFinder(names: readonly string[]): (name: string) => number {
  const exact = new Map(names.map((name, sensor) => [name, sensor]));
  const loose = new Map<string, number>();
  names.map(plainHeading).forEach((name, sensor) => loose.set(name, loose.has(name) ? -1 : sensor));
  return (name) => exact.get(name) ?? exact.get(name.trim()) ?? loose.get(plainHeading(name)) ?? -1;
}

/** The columns that an option names, if the header has them all: it may have been meant for the history alone. */
function named(headings: readonly string[], given: string | undefined): number[] | undefined {
  const find = (text: string): number => {
    const column = headings.findIndex((heading) => plainHeading(heading) === plainHeading(text));
    return column < 0 && /^\d+$/.test(text) && Number(text) <= headings.length ? Number(text) - 1 : column;
  };
  if (given === undefined) return undefined;
  const columns = find(given) >= 0 ? [find(given)] : given.split(",").map(find);
  return columns.includes(-1) ? undefined : columns;
}

const PARTS = ["year", "month", "day", "time", "hour", "minute"];

function timeColumns(headings: readonly string[], others: number[]): number[] {
  const roleAt = (column: number): string => roleOf(headings[column]) ?? "";
  const timed = others.filter((column) => isTimeRole(roleOf(headings[column])));
  const whole = timed.find((column) => /stamp|date ?time/i.test(headings[column]));
  if (whole !== undefined) return [whole];
  // Beside a date, a month or a day only repeats it.
  const parts = timed.some((column) => roleAt(column) === "time")
    ? timed.filter((column) => PARTS.indexOf(roleAt(column)) >= 3)
    : timed;
  if (parts.length > 0)
    return parts.sort((first, second) => PARTS.indexOf(roleAt(first)) - PARTS.indexOf(roleAt(second)));
  return others[0] === 0 && roleAt(0) === "index" ? [0] : [];
}

function longColumns(
  headings: readonly string[],
  others: number[],
  time: number[],
  options: ReadOptions,
): Columns["long"] {
  const rest = others.filter((column) => !time.includes(column));
  const withRole = (role: string): number[] => rest.filter((column) => roleOf(headings[column]) === role);
  const sensor =
    named(headings, options.sensor) ??
    (withRole("sensor").length > 0 ? withRole("sensor") : rest).slice(0, 1);
  const values = rest.filter((column) => !sensor.includes(column));
  const [value] = named(headings, options.value) ?? (values.length === 1 ? values : withRole("value"));
  return value === undefined || sensor.length === 0 ? undefined : { sensor, value };
}

export function readHeader(
  headings: readonly string[],
  { names, areNamed }: Sensors,
  options: ReadOptions,
): Columns {
  const count = headings.length;
  const find = sensorFinder(names);
  const wide = names.map(() => -1);
  // Twins take the columns of their name in order.
  const twins = new Set(names).size < names.length;
  const others = [...headings.keys()].filter((column) => {
    const name = headings[column].trim();
    const sensor = twins ? names.findIndex((each, at) => each === name && wide[at] < 0) : find(name);
    if (sensor < 0 || wide[sensor] >= 0) return true;
    wide[sensor] = column;
    return false;
  });
  let time = named(headings, options.time) ?? timeColumns(headings, others);
  const rest = (): number[] => [...headings.keys()].filter((column) => !time.includes(column));
  const matched = count - others.length;
  const hasSensorColumn =
    named(headings, options.sensor) !== undefined ||
    others.some((column) => roleOf(headings[column]) === "sensor");
  if (
    time.length === 0 &&
    others[0] === 0 &&
    (matched > 0 ? areNamed || matched === names.length : count === 3 && (areNamed || hasSensorColumn))
  )
    time = [0];

  // One sensor may be called "value", and still come in long rows.
  const mayBeLong = matched === 0 || (hasSensorColumn && names.length === 1);
  if (!areNamed && matched < names.length && !hasSensorColumn && rest().length === names.length)
    return { count, time, wide: rest(), warnings: [] };
  const long =
    mayBeLong && time.length > 0 && (hasSensorColumn || count === time.length + 2)
      ? longColumns(headings, rest(), time, options)
      : undefined;
  if (long) return { count, time, long, warnings: [] };
  if (matched === 0) {
    throw new InputError(
      `the first line of standard input (${listed(headings.map(quoted), 4)}) names none of the sensors (${listed(names.map(quoted), 4)}); ` +
        "send a header first, with a time and either the sensors' names or a sensor and a value",
    );
  }
  const unknown = others.filter((column) => !time.includes(column) && headings[column] !== "");
  const absent = names.filter((_, sensor) => wide[sensor] < 0);
  const warnings = [
    unknown.length > 0 &&
      `the header has ${counted(unknown.length, "unknown or repeated sensor")}, left out: ${listed(
        unknown.map((column) => quoted(headings[column])),
        20,
      )}`,
    absent.length > 0 &&
      `the header lacks ${counted(absent.length, "sensor")}, taken as silent: ${listed(absent.map(quoted), 20)}`,
  ].filter((warning) => warning !== false);
  return { count, time, wide, warnings };
}
