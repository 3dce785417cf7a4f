// The week, and which of its days are alike: working days and weekends, as a rule.
import { mean, median } from "../series/averages";
import { quantile } from "../series/quantile";
import { type Calendar, foldRow } from "./calendar";
import { weekdayOf } from "../series/duration";
import type { Parameters } from "./parameters";

export interface Week {
  /** 7, 5, or 1 where there is none. */
  length: number;
  /** By day: its place in the week, and its kind. Days of one kind stand in for each other. */
  placeOf: number[];
  kindOf: number[];
  /** By place. */
  kindAt: number[];
}

/** More sensors than this would not change the answer. */
export const WEEK_SENSORS = 48;

/** Days further apart are not compared. */
const FURTHEST = 28;

/** A kind with fewer days cannot outvote an odd one. */
const ENOUGH_DAYS = 3;

const SATURDAY = 5;

/** Days are compared on the means of this many parts: in finer slots, noise hides how they differ. */
const PARTS_OF_DAY = 24;

/** Days x slots as days x parts. A part with no observation is a gap. */
function coarsen(folded: Float64Array, period: number, parts: number): Float64Array {
  const means = new Float64Array((folded.length / period) * parts);
  for (let part = 0, cell = 0; part < means.length; part++) {
    let sum = 0;
    let count = 0;
    for (const end = Math.floor(((part + 1) * period) / parts); cell < end; cell++) {
      if (Number.isNaN(folded[cell])) continue;
      sum += folded[cell];
      count++;
    }
    means[part] = sum / count;
  }
  return means;
}

/** Adds a sensor's distances from a day to each of the next ones, and their number. */
function addDistances(
  folded: Float64Array,
  period: number,
  perUnit: number,
  day: number,
  { totals, counts }: Record<"totals" | "counts", Float64Array>,
): void {
  for (let lag = 1; lag <= FURTHEST && (day + lag) * period < folded.length; lag++) {
    let total = 0;
    let count = 0;
    for (let cell = day * period, end = cell + period; cell < end; cell++) {
      const distance = Math.abs(folded[cell] - folded[cell + lag * period]) * perUnit;
      if (Number.isNaN(distance)) continue;
      // Capped, so that a few outliers do not make two days differ.
      total += distance < 0.5 ? distance : 0.5;
      count++;
    }
    totals[day * FURTHEST + lag - 1] += total;
    counts[day * FURTHEST + lag - 1] += count;
  }
}

/** The mean distance between two days, over a sample of the sensors; NaN where they share no cell. */
function dayDistances(
  rows: readonly Float64Array[],
  calendar: Calendar,
): (first: number, second: number) => number {
  const { days } = calendar;
  const period = Math.min(PARTS_OF_DAY, calendar.period);
  const [totals, counts] = [0, 1].map(() => new Float64Array(days * FURTHEST));
  const room = new Float64Array(days * calendar.period);
  for (const row of rows) {
    const folded = coarsen(foldRow(row, calendar, room), calendar.period, period);
    const perUnit = 1 / (quantile(folded, 0.9) - quantile(folded, 0.1));
    if (!Number.isFinite(perUnit)) continue;
    for (let day = 0; day < days; day++) addDistances(folded, period, perUnit, day, { totals, counts });
  }
  return (first, second) => {
    const lag = Math.abs(first - second);
    const at = Math.min(first, second) * FURTHEST + lag - 1;
    return lag === 0 || lag > FURTHEST ? NaN : totals[at] / counts[at] + 1e-9;
  };
}

const known = (values: number[]): number[] => values.filter((value) => !Number.isNaN(value));

/** From the rows of up to WEEK_SENSORS sensors. Only the first `days` have come. */
export function findWeek(
  sample: readonly Float64Array[],
  calendar: Calendar,
  parameters: Parameters,
  days = calendar.days,
): Week {
  const { period, dates, cellOf, holiday } = calendar;
  const distance = dayDistances(sample, calendar);
  const holidays = new Set<number>();
  if (dates) holiday.forEach((flag, step) => flag && holidays.add(Math.floor(cellOf[step] / period)));
  const all = Array.from({ length: calendar.days }, (_, day) => day);
  const ordinary = all.filter((day) => day < days && !holidays.has(day));

  // Medians throughout: with means, one odd day hides the week.
  const between = (some: number[], others: number[], share = 0.5): number => {
    const wanted = new Uint8Array(days);
    for (const day of others) wanted[day] = 1;
    const distances: number[] = [];
    for (const day of some)
      for (let other = Math.max(0, day - FURTHEST); other < Math.min(days, day + FURTHEST + 1); other++)
        if (wanted[other]) distances.push(distance(day, other));
    return quantile(new Float64Array(distances), share);
  };
  // One odd day in four spoils half of their pairs, so days are compared among themselves by a lower quantile.
  const among = (own: number[]): number => between(own, own, 0.4);
  const byPlace = (placeOf: number[], length: number): number[][] =>
    Array.from({ length }, (_, place) => ordinary.filter((day) => placeOf[day] === place));
  const gainOf = (length: number): number => {
    if (days < length + 3) return 0;
    const places = byPlace(
      all.map((day) => day % length),
      length,
    );
    return mean(known(places.map((own) => Math.log(between(own, ordinary) / among(own)))));
  };
  const [five, seven] = dates ? [0, Infinity] : [5, 7].map((length) => gainOf(length) || 0);
  const length = Math.max(five, seven) < parameters["week.gain"] ? 1 : seven >= five ? 7 : 5;
  const placeOf = all.map((day) => (dates ? weekdayOf(dates[day]) : day % length));
  const places = byPlace(placeOf, length);

  const daysOf = (kind: number[]): number[] => kind.flatMap((place) => places[place]);
  const within = median(known(places.map((own) => among(own))));
  let kinds = places.map((_, place) => [place]);
  if (dates && (days < 2 * length || Number.isNaN(within))) {
    // Too few days to compare, so the calendar's own kinds stand.
    kinds = [kinds.slice(0, SATURDAY).flat(), kinds.slice(SATURDAY).flat()];
  } else {
    for (;;) {
      const pairs = kinds.flatMap((first, index) =>
        kinds.slice(0, index).map((second) => {
          const [fewer, more] = [daysOf(first), daysOf(second)].sort((a, b) => a.length - b.length);
          // Days that differ as much among themselves as from the others are no kind of their own.
          const apart = between(fewer, more) / Math.max(within, among(fewer) || 0);
          return {
            first,
            second,
            apart,
            joins: apart < parameters[fewer.length < ENOUGH_DAYS ? "week.rareAlike" : "week.alike"],
          };
        }),
      );
      const [nearest] = pairs.filter(({ joins }) => joins).sort((a, b) => a.apart - b.apart);
      if (!nearest) break;
      nearest.second.push(...nearest.first);
      kinds = kinds.filter((kind) => kind !== nearest.first);
    }
  }
  const kindAt = places.map((_, place) => kinds.findIndex((kind) => kind.includes(place)));
  const kindOf = placeOf.map((place) => kindAt[place]);
  const inUse = places.filter((own) => own.length > 0).length;
  return {
    length: dates && days >= 7 ? inUse : length,
    placeOf,
    kindOf,
    kindAt,
  };
}

const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/** A sentence or two on what the routine rests on, and on what it cannot know. */
export function describeWeek({ length, placeOf, kindOf, kindAt }: Week, { days, dates }: Calendar): string {
  const kinds = [...new Set(kindOf)].sort((first, second) => kindAt.indexOf(first) - kindAt.indexOf(second));
  const nameOf = (kind: number): string =>
    WEEKDAYS.filter((_, place) => kindAt[place] === kind && placeOf.includes(place)).join(" ");
  const source = dates
    ? kinds.length === 1
      ? "The routine compares all days alike: no weekday differs much from the others."
      : `The routine compares days of one kind: ${kinds.map(nameOf).join("; ")}.`
    : length > 1
      ? `The routine follows a week of ${length} periods, found in the data.`
      : `The routine compares all periods alike: ${days < 10 ? `${days} are too few to` : "they do not"} show a week.`;
  const scarce = kinds.filter(
    (kind) => kindOf.filter((each, day) => day < days && each === kind).length < ENOUGH_DAYS,
  );
  if (scarce.length === 0) return source;
  const which = dates ? scarce.map(nameOf).join(" and ") : "some kinds of day";
  return `${source} It cannot tell what is usual on ${which}, with fewer than ${ENOUGH_DAYS} such days.`;
}
