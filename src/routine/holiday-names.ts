// Holidays as users give them: a list, or a place that the date-holidays package knows. That is large, and is loaded on first use.
import type Almanac from "date-holidays" with { "resolution-mode": "import" };
import { InputError } from "../errors";
import { listed } from "../words";
import { DAY, HOUR, isoDate } from "../series/duration";
import { plainName } from "../series/names";
import type { Holiday } from "./calendar";
import { NO_DIAGNOSTICS, type Diagnostics } from "./diagnostics";
import { refuse } from "../checks";

export interface HolidayEntry {
  /** Such as "2024-12-25". */
  date: string;
  /** Dates of one name are expected to be alike. By default, those on the same day of the year are. */
  name?: string;
  /** How many days before and after it are a part of it. */
  before?: number;
  after?: number;
  /** For a day of rest on which people work. */
  working?: boolean;
}

/** A list, or a country or region such as "DE" or "US-MN". */
export type Holidays = string | readonly (string | HolidayEntry)[];

/** A longer break is more likely a mistyped date than a holiday. */
export const MOST_DAYS = 366;

export const isPlaceName = (text: string): boolean => /^[a-z]{2}(-[a-z\d]{1,12}){0,2}$/i.test(text);

const open = (...place: string[]): Almanac => new (require("#libraries/date-holidays"))(...place);

function partsOf([country, state]: string[]): string[] {
  if (!country) return Object.keys(open().getCountries());
  return Object.keys((state ? open().getRegions(country, state) : open().getStates(country)) ?? {});
}

/** The package falls back on the country for a region that it lacks, so each part is checked here. */
function codesOf(name: string): string[] {
  const place: string[] = [];
  for (const part of isPlaceName(name) ? name.split("-") : [name]) {
    const known = partsOf(place);
    const code = known.find((each) => each.toUpperCase() === part.toUpperCase());
    const choice =
      place.length > 0
        ? [place, ...known.map((each) => [...place, each])].map((codes) => codes.join("-")).join(", ")
        : "a country's code such as DE or GB, a region's such as US-MN, or the dates";
    if (code === undefined)
      throw new InputError(
        `\`holidays\` is ${JSON.stringify(name)}, which is no known place; give ${choice}`,
      );
    place.push(code);
  }
  return place;
}

const almanacOf = (name: string): Almanac => open(...codesOf(name));

export const zonesOf = (name: string): string[] => almanacOf(name).getTimezones();

/** The whole days on which offices or banks close. */
function daysOff(almanac: Almanac, first: number, last: number): Holiday[] {
  const days: Holiday[] = [];
  // A holiday of several days may start in the year before.
  for (let year = parseInt(isoDate(first - 7)); year <= parseInt(isoDate(last)); year++) {
    for (const { date, start, end, type, name, substitute } of almanac.getHolidays(year)) {
      const length = type === "public" || type === "bank" ? Math.floor((+end - +start + HOUR) / DAY) : 0;
      const from = Math.round(Date.parse(`${date.slice(0, 19).replace(" ", "T")}Z`) / DAY);
      for (let day = from; day < from + length; day++) {
        const before = days.at(-1);
        const offset = before?.name === name && before.date === day - 1 ? before.offset + 1 : 0;
        days.push({ date: day, offset, name: substitute ? name.replace(/\s*[(（].*/, "") : name });
      }
    }
  }
  return days.filter(({ date }) => first <= date && date <= last);
}

/** Says where a place's list may lack days of the data's last year. */
function describePlace(
  name: string,
  days: readonly Holiday[],
  first: number,
  last: number,
  diagnostics: Diagnostics,
): void {
  const [place, known] = [codesOf(name), new Set(days.map(({ date }) => date))];
  if (place[0] === "CN")
    diagnostics.warn(
      "the list for China has three days of each week-long break, and none of the weekends that are worked for it; give `holidays` a file of the year's official days",
    );
  const further = (place.length === 1 ? partsOf(place) : []).flatMap((state) => {
    const local = daysOff(open(place[0], state), Math.max(first, last - 365), last);
    const own = local.find(({ date }) => !known.has(date));
    return own ? `${place[0]}-${state} (${isoDate(own.date)})` : [];
  });
  if (further.length > 0)
    diagnostics.note(
      `Some regions have further holidays within the data: ${listed(further, 6)}. Give \`holidays\` your region's code.`,
    );
}

function daysOf(given: string | HolidayEntry): Holiday[] {
  const entry: HolidayEntry = typeof given === "string" ? { date: given } : { ...given };
  const { date: text, name, before = 0, after = 0, working } = entry;
  const date = Date.parse(`${text}T00:00Z`) / DAY;
  const isLength = (days: number): boolean => Number.isInteger(days) && days >= 0 && days < MOST_DAYS;
  if (Number.isNaN(date) || isoDate(date) !== text || !isLength(before) || !isLength(after))
    throw new InputError(
      `\`holidays\` holds ${JSON.stringify(given)}; give a list of dates such as "2024-12-25", or of { date, name, before, after, working }`,
    );
  return Array.from({ length: before + 1 + after }, (_, at) => ({
    date: date + at - before,
    offset: at - before,
    name: name ? plainName(String(name)) : text.slice(5),
    working,
  }));
}

/** In order of date. A place's are those from the first of the `times` to the last. */
export function holidaysOf(
  holidays: Holidays = [],
  times?: ArrayLike<number>,
  diagnostics = NO_DIAGNOSTICS,
): Holiday[] {
  const almanac = typeof holidays === "string" && almanacOf(holidays);
  if (!almanac && !Array.isArray(holidays))
    refuse("holidays", holidays, 'a list of dates such as "2024-12-25"');
  const given = typeof holidays === "string" ? [] : holidays.flatMap(daysOf);
  if (holidays.length === 0) return [];
  if (!times)
    throw new InputError("`holidays` are dates, and the data has no times; give it `start` and `interval`");
  // The last step lasts as long as the one before it.
  const { length } = times;
  const end = length > 2 ? 2 * times[length - 1] - times[length - 2] - 1 : times[length - 1];
  const [first, last] = [times[0], end].map((time) => Math.floor(time / DAY));
  const days = almanac ? daysOff(almanac, first, last) : given;
  if (almanac && diagnostics !== NO_DIAGNOSTICS)
    describePlace(String(holidays), days, first, last, diagnostics);
  // A date that two holidays share belongs to the nearer.
  const byDate = new Map(
    days.sort((one, other) => Math.abs(other.offset) - Math.abs(one.offset)).map((day) => [day.date, day]),
  );
  return [...byDate.values()].sort((one, other) => one.date - other.date);
}

/** The days off, as run.json and a user's model have them. */
export const listHolidays = (holidays?: Holidays, times?: ArrayLike<number>): string[] | undefined =>
  holidays === undefined
    ? undefined
    : holidaysOf(holidays, times).flatMap(({ date, working }) => (working ? [] : isoDate(date)));
