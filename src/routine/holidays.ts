// A holiday is left out of the routine, and is expected to be like a weekend, a quiet working day or the other holidays.
import { median } from "../series/averages";
import { orZero } from "../series/quantile";
import { type Calendar, foldRow } from "./calendar";
import type { Week } from "./week";

/** The shares of a usual day's level that a holiday may have, down to about a third. */
const SHARES = Array.from({ length: 41 }, (_, index) => (1 - index / 100) ** 2);

/** By day: whether it is a holiday. */
export function holidayDays({ days, period, cellOf, holiday }: Calendar): number[] {
  const listed = new Uint8Array(days);
  holiday.forEach((flag, step) => flag && (listed[Math.floor(cellOf[step] / period)] = 1));
  return [...listed.keys()].filter((day) => listed[day]);
}

/**
 * The routine with each holiday's day replaced by the pattern that misses the fewest of its cells. A miss is capped at
 * `calm`, so a closure, which no pattern fits, does not pull the choice. One with no reading, as in a forecast, is like the others.
 */
export function withHolidays(
  usual: Float64Array,
  folded: Float64Array,
  holidays: readonly number[],
  { kindOf }: Week,
  calm: number,
): Float64Array {
  const slots = folded.length / kindOf.length;
  const dayOf = (values: Float64Array, day: number): Float64Array =>
    values.subarray(day * slots, (day + 1) * slots);
  const totalOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);
  const isEmpty = (day: number): boolean => dayOf(folded, day).every(Number.isNaN);
  const ordinary = [...kindOf.keys()].filter((day) => !holidays.includes(day));
  /** The nearest day of each kind, the quietest first. */
  const patternsFor = (day: number): Float64Array[] => {
    const nearest = ordinary.toSorted((first, second) => Math.abs(first - day) - Math.abs(second - day));
    return [...new Set(nearest.map((other) => kindOf[other]))]
      .map((kind) =>
        dayOf(
          usual,
          nearest.find((other) => kindOf[other] === kind)!,
        ),
      )
      .sort((first, second) => totalOf(first) - totalOf(second));
  };
  if (ordinary.length === 0) return usual;
  const patterns = holidays.map(patternsFor);
  const expected = usual.slice();
  holidays.forEach((day, own) => {
    const [quietest] = patterns[own];
    const likeOthers = holidays.flatMap((other, index) =>
      other === day || isEmpty(other)
        ? []
        : [
            quietest.map(
              (value, slot) => value + orZero(folded[other * slots + slot] - patterns[index][0][slot]),
            ),
          ],
    );
    if (isEmpty(day) && likeOthers.length > 0) {
      const usual = quietest.map((_, slot) => median(likeOthers.map((pattern) => pattern[slot])));
      return expected.set(usual, day * slots);
    }
    let least = Infinity;
    for (const share of SHARES) {
      for (const pattern of [...patterns[own], ...(share === 1 ? likeOthers : [])]) {
        const miss = totalOf(
          dayOf(folded, day).map((value, slot) =>
            orZero(Math.min(Math.abs(value - share * pattern[slot]), calm)),
          ),
        );
        if (!(miss < least)) continue;
        least = miss;
        expected.set(
          pattern.map((value) => share * value),
          day * slots,
        );
      }
    }
  });
  return expected;
}

/** By step: a routine on a holiday, less that on the nearest ordinary day of the same weekday. */
export function holidayEffect(routine: Float64Array, calendar: Calendar): Float64Array {
  const { period, cellOf, holiday, dates } = calendar;
  const [ordinary, holidays] = [foldRow(routine, calendar), holidayDays(calendar)];
  const twins = new Map(
    holidays.map((day) => {
      const twin = [-7, 7, -14, 14, -21, 21]
        .map((away) => dates!.indexOf(dates![day] + away))
        .find((other) => other >= 0 && !holidays.includes(other));
      return [day, twin ?? NaN];
    }),
  );
  return routine.map((value, step) => {
    if (!holiday[step]) return 0;
    const twin = twins.get(Math.floor(cellOf[step] / period))!;
    return orZero(value - ordinary[twin * period + (cellOf[step] % period)]);
  });
}
