import { InputError } from "../../errors";
import { quote } from "../../models/options";
import { checkZone } from "../../series/time-zone";
import type { TimeAxis } from "../../series/recording";

/** None is needed where the file speaks for itself. A column is given by its heading, or its number from 1. */
export interface ReadOptions {
  /** What the steps are in the file. By default the labels tell, or else the longer axis. */
  timeAxis?: TimeAxis;
  /** The column of times, or several joined by commas, as in "Date,Hour". */
  time?: string;
  /** In a long table, the column of sensor names, or several joined by commas. */
  sensor?: string;
  /** In a long table, the column of values. In a wide one, the columns to keep, joined by commas. */
  value?: string;
  /** A workbook's sheet, by its name or its number from 1. */
  sheet?: string;
  /** One of several arrays or tables in a file. */
  variable?: string;
  /** An array's axes in order, as in "day,slot,sensor". A number takes that index of its axis. */
  axes?: string;
  /** A number or word that stands for a gap, or several, in a list or joined by commas. */
  missing?: number | string | readonly (number | string)[];
  /** The time of the first step, for data without times. */
  start?: string;
  /** The length of a step, as in "15min", "1h" or "1d". */
  interval?: string;
  /** Whether a table's first row holds headings. */
  header?: "yes" | "no";
  /** Whether a table's first column holds labels. */
  index?: "yes" | "no";
  decimal?: "point" | "comma";
  dates?: "day-first" | "month-first";
  /** What to do with several values for one sensor and time. */
  duplicates?: "first" | "last" | "mean" | "sum";
  /** Of a text file, as in "gbk" or "windows-1250". */
  encoding?: string;
  /** With `start`: the steps in each day, where nights are left out. */
  slotsPerDay?: number;
  /** With `start`: Saturdays and Sundays are left out. */
  weekdays?: boolean;
  /** Where dates and times of day stand apart: earlier times than this, as in "04:00", are on the next date. */
  dayStart?: string;
  /** The zone of times that have no offset from UTC, such as "Europe/Berlin" or "UTC". It holds for the side files too. */
  writtenIn?: string;
  /** The values are running totals, so take their differences. */
  runningTotals?: boolean;
  signal?: AbortSignal;
}

export interface ReadOptionRule {
  help: string;
  /** Stands for the value in the command's help; or the only words allowed. A switch has none. */
  takes?: string | readonly string[];
  /** For a value that need not be text. */
  wanted?: string;
  accepts?(value: unknown): boolean;
}

const isText = (value: unknown): boolean => typeof value === "string" && value.trim() !== "";
const SWITCH = { wanted: "true or false", accepts: (value: unknown) => typeof value === "boolean" };

/** The command's flags and the checks on study files come from here. */
export const READ_OPTIONS: Record<Exclude<keyof ReadOptions, "signal">, ReadOptionRule> = {
  timeAxis: { takes: ["rows", "columns"], help: "what the steps are in the file" },
  time: { takes: "COLUMN", help: "the column of times, or several as in Date,Hour" },
  sensor: { takes: "COLUMN", help: "a long table's column of sensor names" },
  value: { takes: "COLUMN", help: "a long table's column of values, or a wide table's columns to keep" },
  sheet: { takes: "NAME", help: "the sheet of a workbook" },
  variable: { takes: "NAME", help: "the array or table to read, where a file has several" },
  axes: { takes: "LIST", help: "an array's axes in order, as in day,slot,sensor" },
  missing: {
    takes: "LIST",
    help: "numbers or words that stand for a gap, as in 0 or -200,closed",
    wanted: "a finite number or a word, or several, as in -200,closed",
    accepts: (value) => [value].flat().every((each) => Number.isFinite(each) || isText(each)),
  },
  start: { takes: "TIME", help: "the time of the first step, as in 2024-03-01T06:00" },
  interval: { takes: "LENGTH", help: "the length of a step, as in 15min, 1h or 1d" },
  header: { takes: ["yes", "no"], help: "whether the first row holds headings" },
  index: { takes: ["yes", "no"], help: "whether the first column holds labels" },
  decimal: { takes: ["point", "comma"], help: "the decimal mark" },
  dates: { takes: ["day-first", "month-first"], help: "how to read 01/02/2024" },
  duplicates: { takes: ["first", "last", "mean", "sum"], help: "what to do with a time that repeats" },
  encoding: { takes: "NAME", help: "the encoding of a text file, such as gbk" },
  slotsPerDay: {
    takes: "N",
    help: "with --start: the steps in each day, where nights are left out",
    wanted: "a whole number above 0, such as 72",
    accepts: (value) => Number.isInteger(value) && Number(value) > 0,
  },
  weekdays: { ...SWITCH, help: "with --start: Saturdays and Sundays are left out" },
  dayStart: { takes: "TIME", help: "times of day before this are on the day after their row's date" },
  writtenIn: {
    takes: "ZONE",
    help: "the zone of times with no offset, in any of the files, such as Europe/Berlin or UTC",
  },
  runningTotals: { ...SWITCH, help: "the values are running totals, so take their differences" },
};

export function checkReadOptions(options: ReadOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || name === "signal") continue;
    if (!Object.hasOwn(READ_OPTIONS, name)) {
      const known = Object.keys(READ_OPTIONS).join(", ");
      throw new InputError(`there is no reading option \`${name}\`; choose among ${known}`);
    }
    const { takes, help, accepts, wanted: other } = READ_OPTIONS[name as keyof typeof READ_OPTIONS];
    const [isRight, wanted] = Array.isArray(takes)
      ? [takes.includes(value), `one of ${takes.join(", ")}`]
      : [(accepts ?? isText)(value), other ?? `text for ${help}`];
    if (!isRight) throw new InputError(`\`${name}\` is ${quote(value)}; give ${wanted}`);
  }
  if (options.writtenIn !== undefined) checkZone("writtenIn", options.writtenIn);
}

/** An option that a file of this kind has no use for is a mistake, not something to pass over. */
export function refuseOptions(
  options: ReadOptions,
  names: readonly (keyof ReadOptions)[],
  why: string,
): void {
  const given = names.find((name) => options[name] !== undefined && options[name] !== false);
  if (given) throw new InputError(`\`${given}\` does not apply, as ${why}; leave it out`);
}

/** One reading of a file: what was asked for, and the account of it so far. */
export interface ReadContext {
  /** May refuse an array from the shape that its file states. */
  readonly checkShape?: (sensors: number, steps: number) => void;
  /** The file as messages name it. */
  readonly name: string;
  readonly options: ReadOptions;
  readonly notes: string[];
  readonly warnings: string[];
}
