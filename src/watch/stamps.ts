// Steps as people name them: the labels of steps after a recording's end, and the step that a text means.
import { refuse } from "../checks";
import { type Clock, type Moment, ownTime } from "../online/clock";
import { nextPosition, timeAt } from "../series/grid";
import type { Engine } from "../online/engine";
import type { ReadOptions } from "../io/read/options";
import { RowFault } from "../io/read/table/row";
import { quoted } from "../words";
import { countBelow, matcherOn, type Written } from "../series/timeline";
import { type ClockOptions, timelineFor } from "../routine/wall-clock";
import type { Content, NamesAndTimes } from "../series/recording";
import { parseDecimal } from "../io/decimal";
import { formatTimes } from "../io/time/format-time";
import {
  type DateOrder,
  dependsOnOrder,
  numberStamp,
  parseLateStamp,
  writtenAs,
} from "../io/time/parse-time";

export interface Stamps {
  /** With dates: the last label, which later ones imitate, and its offset from UTC. */
  example?: string;
  offset?: number;
  /** Without dates: the number that step 0 has, and how much each step adds. */
  first: number;
  stride: number;
  /** The engine's, which knows of summer time. */
  clock?: Clock;
}

export interface Stamped extends Moment {
  /** Its time as typed. */
  text: string;
}

/** A step that is not yet taken: some of its sensors are still to come, or its time is not yet borne out. */
export interface Pending extends Stamped {
  /** By sensor. A gap is NaN, or null once it has been stored as JSON. */
  values: (number | null)[];
  isHeard: boolean[];
  heard: number;
}

export function stampsOf({ times, timeLabels }: NamesAndTimes): Stamps {
  const plain = { first: 0, stride: 1 };
  if (!timeLabels) return plain;
  const example = timeLabels.at(-1)!;
  if (times) return { ...plain, example, offset: parseLateStamp(example)?.offset };
  const [first, second, last] = [timeLabels[0], timeLabels[1] ?? "", example].map(parseDecimal);
  const stride = (last - first) / (timeLabels.length - 1);
  return stride > 0 && Math.abs(second - first - stride) < stride / 10 ? { ...plain, first, stride } : plain;
}

export function timeTexts({ example, offset, clock }: Stamps, times: ArrayLike<number>): string[] {
  const wall = Array.from(times, (time) => time + (clock?.lead ?? 0));
  const present = clock?.zone === undefined ? offset : clock.zone + clock.lead;
  return formatTimes(wall, example, present === undefined ? undefined : wall.map(() => present));
}

export const stepText = ({ first, stride }: Stamps, step: number): string =>
  String(Number((first + step * stride).toPrecision(15)));

export const labelOf = (stamps: Stamps, step: number, time?: number): string =>
  time === undefined ? `step ${stepText(stamps, step)}` : timeTexts(stamps, [time])[0];

export const lastLabel = ({ engine: { state }, stamps }: { engine: Engine; stamps: Stamps }): string =>
  labelOf(stamps, state.step, state.clock && timeAt(state.clock, state.position));

/** What a text may mean, with the order of day and month where that matters. */
function timesIn(text: string, dates?: DateOrder): (Written & { order?: DateOrder })[] {
  const stamp = parseLateStamp(text) ?? numberStamp(text);
  if (!stamp || !dependsOnOrder(stamp)) return stamp ? [writtenAs(stamp, "day-first")] : [];
  const orders = (dates ? [dates] : (["day-first", "month-first"] as const)).filter(
    (order) => !Number.isNaN(stamp.wall[order]),
  );
  return orders.map((order) => ({ ...writtenAs(stamp, order), order }));
}

/** Of the `readings` of a row's time, the one nearest the next step. The first date that settles `options.dates` does so for good. */
export function momentOf(
  text: string,
  readings: readonly string[],
  { engine, stamps, options }: { engine: Engine; stamps: Stamps; options: ReadOptions },
): Moment {
  const { clock, position: last } = engine.state;
  if (!clock) {
    const exact = (parseDecimal(text.replace(",", ".")) - stamps.first) / stamps.stride;
    if (Math.abs(exact - Math.round(exact)) < 0.05) return { position: Math.round(exact) };
    throw new RowFault(`${quoted(text)} is not the number of a step`);
  }
  const next = nextPosition(clock, last);
  const distance = ({ time }: { time: number }): number => Math.abs(time - timeAt(clock, next));
  const [best] = readings
    .flatMap((reading) => timesIn(reading, options.dates))
    .map((each) => ({ ...each, ...ownTime(clock, each, timeAt(clock, last)) }))
    .sort((a, b) => distance(a) - distance(b));
  if (!best) throw new RowFault(`${quoted(text)} is not a time`);
  const position = engine.positionOf(best.time);
  if (position === undefined)
    throw new RowFault(`${quoted(text)} falls between the steps, or at a time that the history never has`);
  if (position === next && best.order) options.dates = best.order;
  return { position, lead: best.lead };
}

/** The time in a text. NaN if there is none, or if it could be two. */
export function parseTime(text: string, dates?: DateOrder): Written {
  const [only, other] = timesIn(text.trim(), dates).filter(({ isNumber }) => !isNumber);
  return only && !other ? only : { time: NaN };
}

/** The step that `from` names: a number from 0, or the first step at or after a time. */
export function stepAt(
  recording: Content,
  from: number | string,
  options: ClockOptions,
  dates?: DateOrder,
): number {
  const { series, times, timeLabels } = recording;
  const text = String(from).trim();
  let step =
    /^\d+$/.test(text) && Number(text) < series.steps ? Number(text) : (timeLabels?.indexOf(text) ?? -1);
  const written = parseTime(text, dates);
  if (step < 0 && times && !Number.isNaN(written.time)) {
    const timeline = timelineFor(series, recording, options, written.offset !== undefined)!;
    // With no offset, it is typed as the data's times are.
    const line = written.offset === undefined ? { ...timeline, hasOffsets: false } : timeline;
    const time = matcherOn(line, { name: "`from`", warn() {} })(written);
    if (time >= times[0] && time <= times.at(-1)!) step = countBelow(times, time);
  }
  if (step >= 0) return step;
  const span = times
    ? `, or a time from ${timeLabels?.[0]} to ${timeLabels?.at(-1)}`
    : " (the data has no dates)";
  return refuse("from", from, `a step from 0 to ${series.steps - 1}${span}`);
}
