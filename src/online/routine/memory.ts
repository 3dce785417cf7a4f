// The recent days that the monitor remembers. A "day" is one period, whatever its length.
import { countRoot, rootOfOneMore } from "../../series/counts";
import { quantile } from "../../series/quantile";

/** What a day is, before any of its data. */
export interface DayLabel {
  /** Its date where the times show that a period is a day, and otherwise its count from the first. */
  number: number;
  isHoliday: boolean;
}

/** Its arrays are sensors x slots. */
export interface Plan {
  /** The plain mean of the days of its kind, and what is expected once that is refined. */
  plain: Float32Array;
  usual: Float32Array;
  /** The standard deviation about `usual`, on the even scale. */
  noise: Float32Array;
}

export interface Day extends DayLabel, Omit<Plan, "plain"> {
  values: Float32Array;
  /** Squared departures on the even scale, capped. */
  squares: Float32Array;
  /** 0 for a value that teaches; 1 or -1 for an anomaly above or below the routine; or EXCUSED. */
  doubt: Int8Array;
}

/** The doubt of a value on a holiday that is no whole period. */
export const EXCUSED = 2;

export interface Memory {
  sensors: number;
  period: number;
  /** Without a period, a "day" is only a block of steps, and its slots are all alike. */
  isPeriodic: boolean;
  isDated: boolean;
  /** Whether periods may make up a week: they are days, or there are no times to say what they are. */
  hasWeek: boolean;
  counts: boolean;
  /** False takes anomalies for ordinary data. */
  robust: boolean;
  /** By sensor. Values are held as (value - centre) / unit, which single precision can carry. */
  centres: Float64Array;
  units: Float64Array;
  /** By sensor: 0 as it is held, or -Infinity once the sensor has been below it. */
  zeros: Float64Array;
  /** The oldest first. The last is today. */
  days: Day[];
  mostDays: number;
  /** The kind of each place in the week, the number of a day in place 0, and of the day when this was found. */
  week: { kindAt: number[]; origin: number; found: number };
  /** Each sensor's sums for the blend of its routine, and the slopes that they give. */
  blendSums: Float64Array;
  blend: Float64Array;
  /** What today's routine was blended from, kept to be judged when the day is over. */
  offers: Float32Array;
}

/** Memory holds 12 weeks, or fewer where that is more than these steps or cells, but always over a week. */
const [MOST_DAYS, MOST_STEPS, MOST_CELLS, LEAST_DAYS] = [84, 9000, 4e6, 10];

export function daysToKeep(sensors: number, period: number): number {
  const fitting = Math.floor(Math.min(MOST_STEPS, MOST_CELLS / sensors) / period);
  return Math.max(LEAST_DAYS, Math.min(MOST_DAYS, fitting));
}

/** `spare` is a forgotten day, whose arrays are used again. */
export function emptyDay({ sensors, period }: Memory, label: DayLabel, spare?: Day): Day {
  const cells = (): Float32Array => new Float32Array(sensors * period);
  return {
    ...label,
    values: (spare?.values ?? cells()).fill(NaN),
    usual: (spare?.usual ?? cells()).fill(NaN),
    noise: (spare?.noise ?? cells()).fill(NaN),
    squares: (spare?.squares ?? cells()).fill(NaN),
    doubt: spare?.doubt.fill(0) ?? new Int8Array(sensors * period),
  };
}

/** Beyond this, squares would overflow single precision. */
const LARGEST = 1e15;

/** A sensor with no history gets its unit here: the others' size, or its first value's if that is larger. */
export function toHeld({ centres, units }: Memory, sensor: number, value: number): number {
  if (Number.isNaN(units[sensor]) && !Number.isNaN(value))
    units[sensor] = Math.max(Math.abs(value), quantile(units, 0.5) || 1);
  return Math.fround(Math.max(-LARGEST, Math.min(LARGEST, (value - centres[sensor]) / units[sensor])));
}

export function fromHeld({ centres, units, zeros }: Memory, sensor: number, held: number): number {
  return held <= zeros[sensor] ? 0 : centres[sensor] + units[sensor] * held;
}

/** NaN where none is remembered. */
export function latestValue({ days, period }: Memory, sensor: number): number {
  for (const { values } of days.toReversed()) {
    const latest = values
      .subarray(sensor * period, (sensor + 1) * period)
      .findLast((value) => !Number.isNaN(value));
    if (latest !== undefined) return latest;
  }
  return NaN;
}

/** Lets the sensors that were negative on this day be forecast so. Tells whether any is new to it. */
export function dropFloors({ counts, zeros, period }: Memory, { values }: Day): boolean {
  let isAny = false;
  for (let cell = 0; cell < values.length && !counts; cell++) {
    if (!(values[cell] < zeros[Math.floor(cell / period)])) continue;
    zeros[Math.floor(cell / period)] = -Infinity;
    isAny = true;
  }
  return isAny;
}

/** The scale on which noise is about even. */
export const even = (value: number, counts: boolean): number => (counts ? countRoot(value) : value);

/** The size in held units of one unit of the even scale. */
export const slopeAt = (value: number, counts: boolean): number => (counts ? countRoot(value) / 2 : 1);

/** Of a sensor with no noise, as a share of its range; and of counts, where Poisson's have 1. */
const [LEAST_NOISE, LEAST_COUNT_NOISE] = [1e-4, 0.3];

/** In counts. */
const LEAST_STRAY = 0.8;

/** A small count is never known to much better than one. */
export function leastNoise(usual: number, counts: boolean): number {
  return counts ? Math.max(LEAST_COUNT_NOISE, LEAST_STRAY * rootOfOneMore(countRoot(usual))) : LEAST_NOISE;
}
