// In daily data a holiday is one step of a week. It is expected to be like the other holidays, or else like a Sunday.
import { weekdayOf } from "../../routine/calendar";
import { median } from "../../series/averages";
import { dateAt, statusAt, stepsInDay } from "../clock";
import type { State } from "../engine";
import { even, EXCUSED, type Plan } from "../routine/memory";
import { unfamiliarNoise } from "../routine/noise";
import type { Training } from "./fit";

const SUNDAY = 6;

/** Fewer holidays than this do not show how much they differ. */
const ENOUGH_HOLIDAYS = 3;

/** By sensor: what is expected in held units, and the noise that being a holiday adds, on the even scale. */
export function asHoliday(
  { memory, clock }: State,
  { days }: Training,
  plan: Plan,
  slot: number,
  position: number,
): { usual: number; noise: number }[] {
  const { sensors, period, counts, zeros } = memory;
  const toSunday = Math.round((SUNDAY - weekdayOf(dateAt(clock!, position))) * stepsInDay(clock!));
  const hasSunday = period === 7 * stepsInDay(clock!) && statusAt(clock!, position + toSunday) !== "closed";
  return Array.from({ length: sensors }, (_, sensor) => {
    const [first, zero] = [sensor * period, zeros[sensor]];
    const usual = plan.usual[first + (hasSunday ? (slot + toSunday) % period : slot)];
    const meanOf = (week: Float32Array): number =>
      week.subarray(first, first + period).reduce((sum, value) => sum + value, 0) / period;
    // Each earlier holiday, moved from its week's level to this one's.
    const others = days.flatMap((day) =>
      Array.from({ length: period }, (_, at) => first + at)
        .filter(
          (cell) =>
            day.doubt[cell] === EXCUSED && (cell - first - slot) % Math.ceil(stepsInDay(clock!)) === 0,
        )
        .map((cell) =>
          zero === -Infinity
            ? day.values[cell] + meanOf(plan.usual) - meanOf(day.usual)
            : zero + ((day.values[cell] - zero) * (meanOf(plan.usual) - zero)) / (meanOf(day.usual) - zero),
        )
        .filter(Number.isFinite),
    );
    if (others.length === 0) return { usual, noise: unfamiliarNoise(memory, sensor, usual) || 0 };
    const expected = median(others);
    const squares = [...others, ...(others.length < ENOUGH_HOLIDAYS ? [usual] : [])].map(
      (value) => (even(value, counts) - even(expected, counts)) ** 2,
    );
    return {
      usual: expected,
      noise: Math.sqrt(squares.reduce((sum, square) => sum + square) / (squares.length - 1)) || 0,
    };
  });
}
