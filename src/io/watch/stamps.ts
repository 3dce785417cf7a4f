// Steps as people name them: the labels of steps after a recording's end, and the step that a text means.
import { refuse } from "../../checks";
import type { Content, Labels } from "../../series/recording";
import { parseDecimal } from "../decimal";
import { formatTimes } from "../time/format-time";
import { type DateOrder, DAY, numericDates, parseLateStamp, type Stamp } from "../time/parse-time";

export interface Stamps {
  /** With dates: the last label, which later ones imitate, and its offset from UTC. */
  example?: string;
  offset?: number;
  /** How far the data's own clock, which does not change in summer, is ahead of that label's. */
  shift: number;
  /** Whether steps run on through a change of the clock. A timetable with nights off follows the wall clock. */
  isSteady: boolean;
  /** Without dates: the number that step 0 has, and how much each step adds. */
  first: number;
  stride: number;
}

export function stampsOf({ times, timeLabels, interval, period }: Labels): Stamps {
  const plain = { shift: 0, isSteady: false, first: 0, stride: 1 };
  if (!timeLabels) return plain;
  const example = timeLabels.at(-1)!;
  if (times) {
    const stamp = parseLateStamp(example);
    const shift = stamp?.offset === undefined ? 0 : times.at(-1)! - stamp.wall["day-first"];
    const isSteady = interval! < DAY && (period === undefined || period * interval! >= DAY);
    return { ...plain, example, offset: stamp?.offset, shift, isSteady };
  }
  const [first, second, last] = [timeLabels[0], timeLabels[1] ?? "", example].map(parseDecimal);
  const stride = (last - first) / (timeLabels.length - 1);
  return stride > 0 && Math.abs(second - first - stride) < stride / 10 ? { ...plain, first, stride } : plain;
}

export function timeTexts({ example, offset, shift }: Stamps, times: ArrayLike<number>): string[] {
  const wall = Array.from(times, (time) => time - shift);
  return formatTimes(wall, example, offset === undefined ? undefined : wall.map(() => offset));
}

export const stepText = ({ first, stride }: Stamps, step: number): string =>
  String(Number((first + step * stride).toPrecision(15)));

/** A date as a file may have it, as text or as a number. */
export function readStamp(text: string): Stamp | undefined {
  const stamp = parseLateStamp(text);
  const time = stamp ? undefined : numericDates([parseDecimal(text)])?.times[0];
  return time === undefined ? stamp : { wall: { "day-first": time, "month-first": time } };
}

/** On the data's own clock. */
export function timeOf({ offset, shift, isSteady }: Stamps, stamp: Stamp, order: DateOrder): number {
  const moved = isSteady && offset !== undefined && stamp.offset !== undefined ? offset - stamp.offset : 0;
  return stamp.wall[order] + shift + moved;
}

/** The time in a text, on the wall clock. NaN if there is none, or if it could be two. */
export function parseTime(text: string, dates?: DateOrder): number {
  const wall = parseLateStamp(text.trim())?.wall;
  const readings = new Set((dates ? [wall?.[dates]] : Object.values(wall ?? {})).filter(Number.isFinite));
  return readings.size === 1 ? [...readings][0]! : NaN;
}

/** The step that `from` names: a number from 0, or the first step at or after a time. */
export function stepAt(
  { series, times, timeLabels }: Content,
  from: number | string,
  dates?: DateOrder,
): number {
  const text = String(from).trim();
  let step =
    /^\d+$/.test(text) && Number(text) < series.steps ? Number(text) : (timeLabels?.indexOf(text) ?? -1);
  const time = parseTime(text, dates);
  // By the labels, which keep to the wall clock when it changes.
  if (step < 0 && times && time >= times[0])
    step = timeLabels
      ? timeLabels.findIndex((label) => parseTime(label) >= time)
      : times.findIndex((each) => each >= time);
  if (step >= 0) return step;
  const span =
    times && timeLabels
      ? `, or a time from ${timeLabels[0]} to ${timeLabels.at(-1)}`
      : " (the data has no dates)";
  return refuse("from", from, `a step from 0 to ${series.steps - 1}${span}`);
}
