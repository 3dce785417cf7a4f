// What is expected on a holiday. It is left out of the routine, and is like its other dates or like a day of rest. Where it has
// readings, the network shows how deep it was, so that an event at one sensor keeps its size. docs/method.md has the rules.
import { DAY, weekdayOf } from "../series/duration";
import { NORMAL_MEDIAN, observedValues, orZero, quantile } from "../series/quantile";
import { sampleSensors } from "../series/sample";
import { sensorRow, type Series } from "../series/series";
import type { Calendar, Occasion } from "./calendar";
import { type HolidayProfile, type Likeness, ratiosFrom, nearestProfiles } from "./holiday-profiles";
import { dateOfStep } from "./occasions";
import type { Parameters } from "./parameters";

/** Rows on one scale, with the terms taken out. */
export interface Readings {
  data: Series;
  /** As on ordinary days. It gains the holidays in place. */
  routine: Series;
  /** By sensor. One that can be negative has no level to scale. */
  noises: Float64Array;
  isSigned(sensor: number): boolean;
}

/** More sensors would not change the network's choice. */
const ENOUGH_SENSORS = 48;

/** Of fewer, none can be called the odd one. */
const LEAST_SENSORS = 3;

/** The network's level is sought in steps of this factor. One that is further from 1 must fit better, by the second share for each e. */
const [STRIDE, PREFERENCE] = [1.02, 0.3];

/** Ratios to a level this far above the noise are differences. */
const NO_LEVEL = 1e3;

const totalOf = (values: Float64Array): number => values.reduce((sum, value) => sum + orZero(value), 0);

/** The result gives the step that is so many days from another, where the data has one. */
function stepsApart(wall: ArrayLike<number>): (step: number, days: number) => number | undefined {
  const stepAt = new Map(Array.from(wall, (time, step) => [time, step]));
  return (step, days) => stepAt.get(wall[step] + days * DAY);
}

/** The weekdays that are clearly unlike the others, the quietest first, and the most ordinary one. */
function weekdaysOf(
  routine: Series,
  sample: number[],
  calendar: Calendar,
): { rest: number[]; ordinary: number } {
  const wall = calendar.wall!;
  const [apart, oddness, totals] = [stepsApart(wall), new Float64Array(7), new Float64Array(7)];
  const monday = Math.max(dateOfStep(calendar, wall, 0), dateOfStep(calendar, wall, wall.length >> 1) - 3);
  const steps = [...calendar.cellOf.keys()].filter((step) => dateOfStep(calendar, wall, step) === monday);
  for (const row of sample.map((sensor) => sensorRow(routine, sensor))) {
    const range = quantile(row, 1) - quantile(row, 0);
    for (const step of steps) {
      const week = totals.map((_, weekday) => row[apart(step, (weekday - weekdayOf(monday) + 7) % 7) ?? -1]);
      const usual = quantile(week, 0.5);
      week.forEach((value, weekday) => {
        oddness[weekday] += orZero(Math.abs(value - usual) / range);
        totals[weekday] += orZero((value - usual) / range);
      });
    }
  }
  const ranked = [...oddness.keys()].sort((first, second) => oddness[second] - oddness[first]);
  const rest = ranked.slice(0, 2).filter((weekday) => oddness[weekday] >= oddness[ranked[0]] / 3);
  return { rest: rest.sort((first, second) => totals[first] - totals[second]), ordinary: ranked[4] };
}

/** One holiday at one sensor, by step. The first pattern is that which it has unless something says otherwise. */
interface Day {
  values: Float64Array;
  patterns: Float64Array[];
  predicted?: Float64Array;
  noise: number;
  isSigned: boolean;
}

const scaled = (pattern: Float64Array, level: number, { isSigned }: Day): Float64Array =>
  isSigned ? pattern : pattern.map((value) => level * value);

/** In noise levels, each capped so that an event, which no pattern fits, does not pull the choice. */
function missOf({ values, noise, isSigned }: Day, pattern: Float64Array, level: number, cap: number): number {
  let miss = 0;
  for (let at = 0; at < values.length; at++)
    miss += orZero(Math.min(cap, Math.abs(values[at] - (isSigned ? 1 : level) * pattern[at]) / noise));
  return miss;
}

/** The median of the readings over the pattern, with busy steps counting more. */
function levelOf(values: Float64Array, pattern: Float64Array): number {
  const steps = [...values.keys()].filter((at) => pattern[at] > 0 && !Number.isNaN(values[at]));
  steps.sort((first, second) => values[first] / pattern[first] - values[second] / pattern[second]);
  let left = steps.reduce((sum, at) => sum + pattern[at], 0) / 2;
  const middle = steps.find((at) => (left -= pattern[at]) <= 0);
  return middle === undefined ? NaN : values[middle] / pattern[middle];
}

/** The result gives a sensor the pattern and level that fit the `sample` best. Two or more `peers` show how deep the day can be. */
function networkChoice(
  sample: Day[],
  peers: HolidayProfile[],
  parameters: Parameters,
): (day: Day) => Float64Array {
  const { "holiday.least": least, "holiday.margin": margin, "noise.calm": cap } = parameters;
  const patternOf = ({ patterns, predicted }: Day, place: number): Float64Array =>
    place < 0 ? predicted! : patterns[place];
  let best = { place: 0, level: 1, miss: Infinity, low: 1, high: 1 };
  for (let place = sample[0].predicted ? -1 : 0; place < sample[0].patterns.length; place++) {
    const size = quantile(
      Float64Array.from(sample, (day) => totalOf(patternOf(day, place)) / totalOf(day.patterns[0])),
      0.5,
    );
    const known = peers.map(({ level }) => level / size);
    const levels = place < 0 ? [1] : peers.length > 1 && size > 0 ? known : [least * margin, 1];
    const [low, high] = [
      Math.max(Math.min(...levels) / margin, 0.01),
      Math.min(Math.max(...levels) * margin, 100),
    ];
    for (let level = low; level <= high; level *= STRIDE) {
      const total = sample.reduce((sum, day) => sum + missOf(day, patternOf(day, place), level, cap), 0);
      const miss = (1 + total) * (1 + PREFERENCE * Math.abs(Math.log(level)));
      if (miss < best.miss) best = { place, level, miss, low, high };
    }
  }
  // The best fit is that of the most alike sensors, which need not be the middle ones.
  const middle = quantile(
    Float64Array.from(sample, (day) => levelOf(day.values, patternOf(day, best.place))),
    0.5,
  );
  const level =
    sample.length >= LEAST_SENSORS && best.low <= middle && middle <= best.high ? middle : best.level;
  return (day) => scaled(patternOf(day, best.place), level, day);
}

/** By sensor. It keeps its own best fit only if that is as near the network's as the other sensors' are. */
function judge(
  days: Day[],
  sample: number[],
  peers: HolidayProfile[],
  parameters: Parameters,
): Float64Array[] {
  const { "holiday.scatter": reach, "holiday.margin": margin, "noise.calm": cap } = parameters;
  const bestOf = (day: Day, patterns: Float64Array[]): Float64Array =>
    patterns.reduce((best, each) => (missOf(day, each, 1, cap) < missOf(day, best, 1, cap) ? each : best));
  const shared = days.map(
    networkChoice(
      sample.map((sensor) => days[sensor]),
      peers,
      parameters,
    ),
  );
  const own = days.map((day) =>
    bestOf(
      day,
      day.patterns.map((each) => scaled(each, orZero(levelOf(day.values, each)), day)),
    ),
  );
  const levels = observedValues(
    Float64Array.from(days, ({ values }, sensor) => Math.log(levelOf(values, shared[sensor]))),
  );
  const middle = quantile(levels, 0.5);
  const scatter =
    levels.length < LEAST_SENSORS
      ? -Infinity
      : quantile(
          levels.map((level) => Math.abs(level - middle)),
          0.5,
        ) / NORMAL_MEDIAN;
  const isNear = (sensor: number): boolean =>
    [totalOf(own[sensor]) / totalOf(shared[sensor]), levelOf(days[sensor].values, shared[sensor])].every(
      (ratio) => Math.abs(Math.log(ratio)) < reach * scatter + Math.log(margin),
    );
  return days.map((day, sensor) =>
    bestOf(day, [
      shared[sensor],
      day.predicted ?? shared[sensor],
      isNear(sensor) ? own[sensor] : shared[sensor],
    ]),
  );
}

/** Writes the holidays into the routine, and returns their profiles. `earlier` are profiles from before the data. */
export function expectHolidays(
  { data, routine, noises, isSigned }: Readings,
  calendar: Calendar,
  parameters: Parameters,
  earlier: readonly HolidayProfile[] = [],
): HolidayProfile[] {
  const [wall, sample] = [calendar.wall!, sampleSensors(data, ENOUGH_SENSORS)];
  const [apart, { rest, ordinary }] = [stepsApart(wall), weekdaysOf(routine, sample, calendar)];
  const liftOf = ({ noise, isSigned }: Day): number => noise * (isSigned ? NO_LEVEL : 1);

  const daysOf = ({ steps, date, working }: Occasion): Day[] => {
    const like = (weekday: number): number[] => {
      const back = (weekdayOf(date) - weekday + 7) % 7;
      return steps.map((step) => apart(step, -back) ?? apart(step, 7 - back) ?? step);
    };
    const sources = [...(working ? [ordinary] : rest).map(like), steps];
    return Array.from(noises, (noise, sensor) => {
      const pick = (matrix: Series, some: number[]): Float64Array =>
        Float64Array.from(some, (step) => matrix.values[sensor * matrix.steps + step]);
      const patterns = sources.map((some) => pick(routine, some));
      const halfway = patterns[0].map((value, at) => (value + patterns.at(-1)![at]) / 2);
      return {
        values: pick(data, steps),
        patterns: [...patterns, halfway],
        noise,
        isSigned: isSigned(sensor),
      };
    });
  };
  const all = calendar.occasions!.map((occasion) => {
    const { steps, ...holiday } = occasion;
    const days = daysOf(occasion);
    const isLong = wall[1] - wall[0] > DAY;
    const clocks = steps.map((step) => (isLong ? 0 : wall[step] - holiday.date * DAY));
    const likeness: Likeness = {
      ...holiday,
      clocks,
      isOnRestDay: !isLong && rest.includes(weekdayOf(holiday.date)),
    };
    const seen = sample.filter((sensor) => 2 * observedValues(days[sensor].values).length > steps.length);
    return { steps, days, likeness, seen };
  });

  const profiles = all.flatMap(({ days, likeness, seen }): HolidayProfile[] => {
    const ratios = days.flatMap((day) => [
      ...day.values.map((value, at) => (value + liftOf(day)) / (day.patterns[0][at] + liftOf(day))),
    ]);
    const levels = seen.map((sensor) =>
      days[sensor].isSigned ? 1 : levelOf(days[sensor].values, days[sensor].patterns[0]),
    );
    return seen.length > 0
      ? [{ ...likeness, ratios: Float32Array.from(ratios), level: quantile(Float64Array.from(levels), 0.5) }]
      : [];
  });
  const known = [...earlier.filter(({ date }) => !profiles.some((own) => own.date === date)), ...profiles];

  for (const { steps, days, likeness, seen } of all) {
    const references = nearestProfiles(likeness, known);
    const ratiosAt = ratiosFrom(likeness, references);
    days.forEach((day, sensor) => {
      const lifted = day.patterns[0].map((value) => value + liftOf(day));
      const ratios = ratiosAt(
        sensor,
        lifted.map((value) => day.noise / value),
      );
      if (references.length > 0)
        day.predicted = lifted.map((value, at) =>
          Math.max(
            day.isSigned ? -Infinity : 0,
            value * (Number.isNaN(ratios[at]) ? 1 : ratios[at]) - liftOf(day),
          ),
        );
    });
    const peers = references.filter(
      ({ name, offset, level }) => name === likeness.name && offset === likeness.offset && level >= 0,
    );
    const expected =
      seen.length > 0
        ? judge(days, seen, peers, parameters)
        : days.map((day) => day.predicted ?? day.patterns[0]);
    expected.forEach((pattern, sensor) =>
      steps.forEach((step, at) => (routine.values[sensor * routine.steps + step] = pattern[at])),
    );
  }
  return profiles;
}

/** The result gives, by step, a routine on a holiday less that at the nearest ordinary time a whole number of weeks away. */
export function holidayEffect({ holiday, wall }: Calendar): (routine: Float64Array) => Float64Array {
  const apart = stepsApart(wall!);
  const twins = Array.from(holiday, (isHoliday, step) =>
    isHoliday
      ? [-7, 7, -14, 14, -21, 21].map((days) => apart(step, days)).find((twin) => holiday[twin!] === 0)
      : step,
  );
  return (routine) => routine.map((value, step) => value - routine[twins[step] ?? step]);
}
