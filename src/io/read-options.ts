import { InputError } from "../errors";
import { quote } from "../models/options";
import type { TimeAxis } from "../series/recording";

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
  /** A number that stands for a gap. */
  missing?: number;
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
  signal?: AbortSignal;
}

export interface ReadOptionRule {
  help: string;
  /** Stands for the value in the command's help; or the only words allowed. */
  takes: string | readonly string[];
}

/** The command's flags and the checks on study files come from here. */
export const READ_OPTIONS: Record<Exclude<keyof ReadOptions, "signal">, ReadOptionRule> = {
  timeAxis: { takes: ["rows", "columns"], help: "what the steps are in the file" },
  time: { takes: "COLUMN", help: "the column of times, or several as in Date,Hour" },
  sensor: { takes: "COLUMN", help: "a long table's column of sensor names" },
  value: { takes: "COLUMN", help: "a long table's column of values, or a wide table's columns to keep" },
  sheet: { takes: "NAME", help: "the sheet of a workbook" },
  variable: { takes: "NAME", help: "the array or table to read, where a file has several" },
  axes: { takes: "LIST", help: "an array's axes in order, as in day,slot,sensor" },
  missing: { takes: "NUMBER", help: "a number that stands for a gap, such as 0" },
  start: { takes: "TIME", help: "the time of the first step, as in 2024-03-01T06:00" },
  interval: { takes: "LENGTH", help: "the length of a step, as in 15min, 1h or 1d" },
  header: { takes: ["yes", "no"], help: "whether the first row holds headings" },
  index: { takes: ["yes", "no"], help: "whether the first column holds labels" },
  decimal: { takes: ["point", "comma"], help: "the decimal mark" },
  dates: { takes: ["day-first", "month-first"], help: "how to read 01/02/2024" },
  duplicates: { takes: ["first", "last", "mean", "sum"], help: "what to do with a time that repeats" },
  encoding: { takes: "NAME", help: "the encoding of a text file, such as gbk" },
};

export function checkReadOptions(options: ReadOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || name === "signal") continue;
    if (!Object.hasOwn(READ_OPTIONS, name)) {
      const known = Object.keys(READ_OPTIONS).join(", ");
      throw new InputError(`there is no reading option \`${name}\`; choose among ${known}`);
    }
    const { takes, help } = READ_OPTIONS[name as keyof typeof READ_OPTIONS];
    const [isRight, wanted] =
      name === "missing"
        ? [Number.isFinite(value), "a finite number, such as 0"]
        : typeof takes === "string"
          ? [typeof value === "string" && value.trim() !== "", `text for ${help}`]
          : [takes.includes(value), `one of ${takes.join(", ")}`];
    if (!isRight) throw new InputError(`\`${name}\` is ${quote(value)}; give ${wanted}`);
  }
}

/** An option that a file of this kind has no use for is a mistake, not something to pass over. */
export function refuseOptions(
  options: ReadOptions,
  names: readonly (keyof ReadOptions)[],
  why: string,
): void {
  const given = names.find((name) => options[name] !== undefined);
  if (given) throw new InputError(`\`${given}\` does not apply, as ${why}; leave it out`);
}

/** One reading of a file: what was asked for, and the account of it so far. */
export interface ReadContext {
  /** The file as messages name it. */
  readonly name: string;
  readonly options: ReadOptions;
  readonly notes: string[];
  readonly warnings: string[];
}
