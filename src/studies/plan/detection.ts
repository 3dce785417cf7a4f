// What `detect` takes besides the data and the model's options. A further option is one line in DETECTION.
import path from "node:path";
import { InputError } from "../../errors";
import { readCovariates } from "../../io/read/covariates";
import { loadHolidays } from "../../io/read/holidays";
import { RUN_OPTIONS } from "../../io/run-options";
import type { DecomposeOptions } from "../../models/types";
import type { Holidays } from "../../routine/holiday-names";
import { checkZone } from "../../series/time-zone";
import type { Choice, Settings } from "./axes";
import { type Mistakes, plainMessage } from "./mistakes";
import type { Truth } from "./sources";
import type { StudyOptions, StudyValue } from "../types";

interface Reading extends Pick<StudyOptions, "signal" | "log"> {
  folder: string;
}

interface Setting {
  accepts(value: unknown): boolean;
  /** Completes "give ...". */
  wanted: string;
  /** The data may bring it. Then `false` withholds it, and `true` changes nothing. */
  comesWithData?: boolean;
  /** Turns text, such as a file's name, into the option. */
  read?(text: string, reading: Reading): Promise<unknown>;
}

const DATES = /^\d{4}-\d\d-\d\d( \d{4}-\d\d-\d\d)*$/;

async function readDates(text: string, { folder, signal, log }: Reading): Promise<Holidays> {
  if (DATES.test(text)) return text.split(" ");
  const { holidays, warnings } = await loadHolidays(text, { signal }, folder);
  for (const warning of warnings) log?.(warning.replaceAll("`", ""));
  return holidays;
}

const isSwitch = (value: unknown): boolean => typeof value === "boolean";

/** Each may stand with a data or with a model, whose own value wins, and goes into the request under its name. */
export const DETECTION: Record<string, Setting> = {
  links: {
    accepts: isSwitch,
    wanted: "true or false; a file of links is the data's edges",
    comesWithData: true,
  },
  holidays: {
    accepts: (value) => isSwitch(value) || RUN_OPTIONS.holidays.accepts(value),
    wanted: `${RUN_OPTIONS.holidays.wanted}; or a list of dates, or false`,
    comesWithData: true,
    read: readDates,
  },
  timeZone: { ...RUN_OPTIONS.timeZone, read: async (name) => (checkZone("timeZone", name), name) },
  covariates: {
    accepts: (value) => value === false || RUN_OPTIONS.covariates.accepts(value),
    wanted: `${RUN_OPTIONS.covariates.wanted}; or false`,
    read: (file, { folder, signal }) => readCovariates(path.resolve(folder, file), { signal }),
  },
  threshold: RUN_OPTIONS.threshold,
  fdr: RUN_OPTIONS.fdr,
};

/** Plain JSON, as it is part of a run's key. */
export type Detection = Record<string, unknown>;

/** Every other list is an axis, but dates belong together. */
export function withDatesJoined<Section extends object>(section: Section): Section {
  const { holidays } = section as { holidays?: unknown };
  return Array.isArray(holidays) && DATES.test(holidays.join(" "))
    ? { ...section, holidays: holidays.join(" ") }
    : section;
}

/** The settings of the detection, and the rest. A user's model gets every key as an option, so only a `false` acts there. */
export function splitDetection(
  settings: Settings,
  isOwnModel = false,
): [detection: Settings, rest: Settings] {
  const entries = Object.entries(settings);
  const acts = ([name, value]: [string, StudyValue]): boolean =>
    Object.hasOwn(DETECTION, name) &&
    (!isOwnModel || (value === false && DETECTION[name].comesWithData === true));
  return [
    Object.fromEntries(entries.filter(acts)),
    Object.fromEntries(entries.filter((entry) => isOwnModel || !acts(entry))),
  ];
}

export async function readDetection(
  settings: Settings,
  { places }: Choice,
  reading: Reading & { mistakes: Mistakes },
): Promise<Detection> {
  const detection: Detection = {};
  for (const [name, value] of Object.entries(settings)) {
    const { read, comesWithData } = DETECTION[name];
    if (comesWithData && value === true) continue;
    try {
      detection[name] = read && typeof value === "string" ? await read(value, reading) : value;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      reading.mistakes.add(places[name], plainMessage(error));
    }
  }
  return detection;
}

export function requestOf(detection: Detection, truth: Truth): DecomposeOptions & { threshold?: number } {
  const options = Object.entries(DETECTION).map(([name, { comesWithData }]) => [
    name,
    (detection[name] ?? (comesWithData && truth[name as keyof Truth])) || undefined,
  ]);
  return Object.fromEntries(options);
}
