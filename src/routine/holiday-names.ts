// Public holidays by the name of a place, from the date-holidays package. It is large, and is loaded on first use.
import { InputError } from "../errors";
import { DAY } from "../series/duration";

/** Dates such as "2024-12-25", or a country or region such as "DE" or "US-MN". */
export type Holidays = string | readonly string[];

interface Almanac {
  getCountries(): object;
  getStates(country: string): object | undefined;
  getRegions(country: string, state: string): object | undefined;
  getHolidays(year: number): { date: string; start: Date; end: Date; type: string }[];
}

export const isPlaceName = (text: string): boolean => /^[a-z]{2}(-[a-z\d]{1,12}){0,2}$/i.test(text);

/** The package falls back on the country for a region that it lacks, so each part is checked here. */
export function almanacOf(name: string): Almanac {
  const Almanac: new (...place: string[]) => Almanac = require("date-holidays");
  const [all, place] = [new Almanac(), [] as string[]];
  for (const part of isPlaceName(name) ? name.split("-") : [name]) {
    const [country, state] = place;
    const known = Object.keys(
      (state ? all.getRegions(country, state) : country ? all.getStates(country) : all.getCountries()) ?? {},
    );
    const code = known.find((each) => each.toUpperCase() === part.toUpperCase());
    const choice = country
      ? [place, ...known.map((each) => [...place, each])].map((codes) => codes.join("-")).join(", ")
      : "a country's code such as DE or GB, a region's such as US-MN, or the dates";
    if (code === undefined)
      throw new InputError(
        `\`holidays\` is ${JSON.stringify(name)}, which is no known place; give ${choice}`,
      );
    place.push(code);
  }
  return new Almanac(...place);
}

/** A place's public holidays from the first of the `times` to the last, or a list as it is. */
export function listHolidays(
  holidays: Holidays | undefined,
  times: ArrayLike<number> | undefined,
): readonly string[] | undefined {
  if (typeof holidays !== "string") return holidays;
  const almanac = almanacOf(holidays);
  if (!times)
    throw new InputError("`holidays` are dates, and the data has no times; give it `start` and `interval`");
  const [first, last] = [times[0], times[times.length - 1]].map((time) => Math.floor(time / DAY));
  const yearOf = (date: number): number => new Date(date * DAY).getUTCFullYear();
  const dates = new Set<number>();
  // A holiday of several days may start in the year before.
  for (let year = yearOf(first - 7); year <= yearOf(last); year++) {
    for (const { date, start, end, type } of almanac.getHolidays(year)) {
      // One that takes only an afternoon rounds to no day.
      const days = type === "public" ? Math.round((+end - +start) / DAY - 0.1) : 0;
      for (let day = 0; day < days; day++) dates.add(Date.parse(date.slice(0, 10)) / DAY + day);
    }
  }
  return [...dates]
    .filter((date) => first <= date && date <= last)
    .sort((a, b) => a - b)
    .map((date) => new Date(date * DAY).toISOString().slice(0, 10));
}
