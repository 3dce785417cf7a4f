// What a holiday that has been teaches of the next: each reading as a ratio to that of a day of rest.
import { mean } from "../series/averages";
import { quantile } from "../series/quantile";
import type { Occasion } from "./calendar";

/** A holiday, as far as it decides which others it is like. */
export interface Likeness extends Omit<Occasion, "steps"> {
  isOnRestDay: boolean;
  /** By step: milliseconds since its date began. */
  clocks: number[];
}

export interface Lesson extends Likeness {
  /** Sensors x steps, with NaN in gaps. */
  ratios: Float32Array;
  /** The typical sensor's ratio over the whole day. */
  level: number;
}

/** The nearest so many teach, as habits change. */
const MOST_TEACHERS = 5;

/** Those that can still teach, of lessons in order of date. */
export const latestLessons = (lessons: readonly Lesson[]): Lesson[] =>
  lessons.filter(
    (own, at) =>
      lessons.slice(at + 1).filter(({ name, offset }) => name === own.name && offset === own.offset).length <
      MOST_TEACHERS,
  );

/** Its own other dates, or else the other days of its break, or else all other holidays. */
export function teachersOf(own: Likeness, lessons: readonly Lesson[]): Lesson[] {
  const tests: ((other: Lesson) => boolean)[] = [
    ({ name }) => name === own.name,
    ({ offset }) => offset === own.offset,
    ({ isOnRestDay }) => isOnRestDay === own.isOnRestDay,
  ];
  const others = lessons.filter(({ date, working }) => date !== own.date && !working === !own.working);
  return tests
    .reduce((some, test) => (some.some(test) ? some.filter(test) : some), others)
    .sort((first, second) => Math.abs(first.date - own.date) - Math.abs(second.date - own.date))
    .slice(0, MOST_TEACHERS);
}

/** In standard errors: a step's ratio follows the day's unless it is further from it than this. */
const CHANCE = 2;

/** The result gives a sensor's median ratio at each step; NaN where none has one. `noises` are those of one ratio. */
export function ratiosFrom(
  own: Likeness,
  teachers: readonly Lesson[],
): (sensor: number, noises: Float64Array) => Float64Array {
  const places = teachers.map(({ clocks }) => own.clocks.map((clock) => clocks.indexOf(clock)));
  return (sensor, noises) => {
    const ratios = noises.map((_, at) => {
      const each = teachers.map(({ ratios, clocks, days }, teacher) => {
        const ratio = places[teacher][at] < 0 ? NaN : ratios[sensor * clocks.length + places[teacher][at]];
        return 1 + ((ratio - 1) * own.days) / days;
      });
      return quantile(Float64Array.from(each), 0.5);
    });
    const seen = [...ratios.keys()].filter((at) => !Number.isNaN(ratios[at]));
    const level = mean(seen.map((at) => ratios[at] / noises[at])) / mean(seen.map((at) => 1 / noises[at]));
    return ratios.map((ratio, at) => {
      const kept = 1 - (CHANCE * noises[at]) ** 2 / teachers.length / (ratio - level) ** 2;
      return kept > 0 ? level + kept * (ratio - level) : level;
    });
  };
}
