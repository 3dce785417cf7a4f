// The profile of a past holiday, from which others are predicted: each reading as a ratio to that of a day of rest.
import { mean } from "../series/averages";
import { quantile } from "../series/quantile";
import type { Occasion } from "./calendar";

/** A holiday, as far as it decides which others it is like. */
export interface Likeness extends Omit<Occasion, "steps"> {
  isOnRestDay: boolean;
  /** By step: milliseconds since its date began. */
  clocks: number[];
}

export interface HolidayProfile extends Likeness {
  /** Sensors x steps, with NaN in gaps. */
  ratios: Float32Array;
  /** The typical sensor's ratio over the whole day. */
  level: number;
}

/** Only the nearest so many are used, as travel patterns change over the years. */
const MOST_REFERENCES = 5;

/** Those that can still be used, of profiles in order of date. */
export const latestProfiles = (profiles: readonly HolidayProfile[]): HolidayProfile[] =>
  profiles.filter(
    (own, at) =>
      profiles.slice(at + 1).filter(({ name, offset }) => name === own.name && offset === own.offset).length <
      MOST_REFERENCES,
  );

/** Its own other dates, or else the other days of its break, or else all other holidays. */
export function nearestProfiles(own: Likeness, profiles: readonly HolidayProfile[]): HolidayProfile[] {
  const tests: ((other: HolidayProfile) => boolean)[] = [
    ({ name }) => name === own.name,
    ({ offset }) => offset === own.offset,
    ({ isOnRestDay }) => isOnRestDay === own.isOnRestDay,
  ];
  const others = profiles.filter(({ date, working }) => date !== own.date && !working === !own.working);
  return tests
    .reduce((some, test) => (some.some(test) ? some.filter(test) : some), others)
    .sort((first, second) => Math.abs(first.date - own.date) - Math.abs(second.date - own.date))
    .slice(0, MOST_REFERENCES);
}

/** In standard errors: a step's ratio follows the day's unless it is further from it than this. */
const CHANCE = 2;

/** The result gives a sensor's median ratio at each step; NaN where none has one. `noises` are those of one ratio. */
export function ratiosFrom(
  own: Likeness,
  references: readonly HolidayProfile[],
): (sensor: number, noises: Float64Array) => Float64Array {
  const places = references.map(({ clocks }) => own.clocks.map((clock) => clocks.indexOf(clock)));
  return (sensor, noises) => {
    const ratios = noises.map((_, at) => {
      const each = references.map(({ ratios, clocks, days }, reference) => {
        const ratio =
          places[reference][at] < 0 ? NaN : ratios[sensor * clocks.length + places[reference][at]];
        return 1 + ((ratio - 1) * own.days) / days;
      });
      return quantile(Float64Array.from(each), 0.5);
    });
    const seen = [...ratios.keys()].filter((at) => !Number.isNaN(ratios[at]));
    const level = mean(seen.map((at) => ratios[at] / noises[at])) / mean(seen.map((at) => 1 / noises[at]));
    return ratios.map((ratio, at) => {
      const kept = 1 - (CHANCE * noises[at]) ** 2 / references.length / (ratio - level) ** 2;
      return kept > 0 ? level + kept * (ratio - level) : level;
    });
  };
}
