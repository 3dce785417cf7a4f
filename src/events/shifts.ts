// A change of level as a burst. The scores within it are against the new level, so other events still show there.
import type { Shift } from "../routine/shifts";
import { type Burst, burstOf, lasts, type Row, type Rules } from "./bursts";
import type { Scored } from "./event";
import { sensorRows } from "../series/series";

/** By sensor: the routine, at the new level within each shift. Without a routine it is L. Only shifted rows are copies. */
export function shiftedRoutine({ lowRank, routine = lowRank, shifts = [] }: Scored): Float64Array[] {
  const shifted = sensorRows(routine);
  for (const { sensor, start, change } of shifts) {
    const row = (shifted[sensor] = shifted[sensor].slice()).subarray(start);
    for (let at = 0; at < change.length; at++) row[at] += change[at];
  }
  return shifted;
}

/** A sensor's bursts with its shift among them. That takes in the bursts of its way in and out, and lasting ones that only ease it. */
export function withShift(bursts: readonly Burst[], shift: Shift, row: Row, rules: Rules): Burst[] {
  const way = Math.sign(shift.change.reduce((sum, size) => sum + size, 0));
  const edges = shift.end < row.scores.length - 1 ? [shift.start, shift.end] : [shift.start];
  const belongs = (burst: Burst): boolean => {
    const isInside = burst.end >= shift.start && burst.start <= shift.end;
    const isAtEdge = edges.some((edge) => burst.start - rules.day <= edge && edge <= burst.end + rules.day);
    if (burst.isShift) return false;
    return isInside
      ? isAtEdge || (burst.way !== way && lasts(burst, rules))
      : isAtEdge && burst.way === way && lasts(burst, rules);
  };
  const own = [shift, ...bursts.filter((burst) => belongs(burst) && burst.way === way)];
  const [start, end] = [Math.min(...own.map(({ start }) => start)), Math.max(...own.map(({ end }) => end))];
  return [
    ...bursts.filter((burst) => !belongs(burst)),
    { ...burstOf(row, start, end, rules), way, level: shift.level, isShift: true },
  ];
}
