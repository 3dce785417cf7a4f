// From the times of labels, as typed, to the data's steps.
import { InputError } from "../../../errors";
import { type Recording, timeLabel } from "../../../series/recording";
import { type ClockOptions, timelineFor } from "../../../routine/wall-clock";
import { countBelow, type Matcher, matcherOn } from "../../../series/timeline";
import type { ReadContext } from "../options";
import {
  type DateOrder,
  numberStamp,
  parseClock,
  parseStamp,
  type Stamp,
  writtenAs,
} from "../../time/parse-time";
import { quoted } from "../../../words";
import { finiteNumber, looseNumber } from "../table/numbers";
import { DAY, modulo } from "../../../series/duration";
import { NO_DIAGNOSTICS, diagnosticsInto } from "../../../routine/diagnostics";
import { chooseDateOrder } from "../../time/date-order";

export type LabelContext = ReadContext & { data: Recording; clock: ClockOptions };

/** A label's first and last time. An empty end means the start again. */
export interface Span {
  /** A number is a step that a program gave. As text, step 42000 could be a spreadsheet's date. */
  start: string | number;
  end: string | number;
  /** For messages: "line 4". */
  place: string;
}

/** The steps that a label covers, which are none if `start` is past `end`. */
interface Steps {
  start: number;
  end: number;
  /** Whether it also reaches beyond the data. */
  isCut: boolean;
}

/** The data's steps on a line, each lasting `width`. */
interface Scale {
  positions: ArrayLike<number>;
  width: number;
  /** The first and the last position that a text means, or NaN. An end is read with the text of its `start`. */
  read(text: string, start?: string): number[];
  example: string;
}

/** Steps that are not dated go by their own labels, which are numbers from 0 unless the data gives others. */
function plainScale(data: Recording): Scale {
  const labels = Array.from({ length: data.series.steps }, (_, step) => timeLabel(data, step));
  const numbers = labels.map(finiteNumber);
  const isNumeric = numbers.every((value, step) => value > (numbers[step - 1] ?? -Infinity));
  const stepOf = new Map(labels.map((label, step) => [label, step]));
  const read = (text: string): number[] => [isNumeric ? finiteNumber(text) : (stepOf.get(text) ?? NaN)];
  const example = data.timeLabels
    ? `a time of the data, such as ${labels[0]}`
    : "a step from 0, as the data has no times";
  return { positions: isNumeric ? numbers : [...labels.keys()], width: 0, read, example };
}

function dateScale(data: Recording, match: Matcher, order: DateOrder): Scale {
  const times = data.times!;
  const read = (text: string, start?: string): number[] => {
    const stamp = parseStamp(text);
    if (stamp) {
      const written = writtenAs(stamp, order);
      if (written.time % DAY !== 0 || /\d[:h时]\d|[ap]\.?m\b|\dT\d/i.test(text)) return [match(written)];
      return [match(written, true), match({ time: written.time + DAY }, true) - 1];
    }
    if (start !== undefined && parseClock(text) >= 0) {
      const [after] = read(start);
      return [after + modulo(parseClock(text) - (parseStamp(start)?.wall[order] ?? after), DAY)];
    }
    const number = looseNumber(text);
    const asDate = numberStamp(String(number));
    const time = asDate ? match(writtenAs(asDate, order)) : NaN;
    return [time >= times[0] && time <= times[times.length - 1] ? time : (times[number] ?? time)];
  };
  const example = `a time such as ${timeLabel(data, 0)}`;
  return { positions: times, width: data.interval ?? 0, read, example };
}

/** The steps, or else what is wrong. */
function locate({ start, end }: Span, { positions, width, read, example }: Scale): Steps | string {
  const [from, to] = [start, end === "" ? start : end].map((time, isEnd) =>
    typeof time === "number" && time in positions
      ? [positions[time]]
      : read(`${time}`, isEnd ? `${start}` : undefined),
  );
  if (start === "") return `the start is empty; give ${example}`;
  if (Number.isNaN(from[0] + to[0]))
    return `${quoted(`${Number.isNaN(from[0]) ? start : end}`)} is no time of this data; give ${example}`;
  if (to.at(-1)! < from[0])
    return `the end, ${quoted(`${end}`)}, is before the start, ${quoted(`${start}`)}; swap them`;
  const [first, last] = [countBelow(positions, from[0]), countBelow(positions, to.at(-1)!, true) - 1];
  const isCut =
    from.at(-1)! <= positions[0] - (width || 1e-9) || to[0] > positions[positions.length - 1] + width;
  // A label shorter than a step lies between two times, and belongs to the step that it falls in.
  const isWithinStep = first > last && last >= 0 && from[0] < positions[last] + width;
  return { start: isWithinStep ? last : first, end: last, isCut };
}

/** Labels are too few and too uneven to show whether 01/02 is in February, but the right order falls inside the data. */
function chooseScale(spans: readonly Span[], context: LabelContext): Scale {
  const { data, name, options } = context;
  if (!data.times) return plainScale(data);
  const stampOf = (text: string): Stamp | undefined => parseStamp(text) ?? numberStamp(text);
  const texts = spans.flatMap(({ start, end }) => [`${start}`, `${end}`]).filter(stampOf);
  const stamps = texts.map((text) => stampOf(text)!);
  const isTied = stamps.some(({ offset }) => offset !== undefined);
  const { warn } = diagnosticsInto(context);
  const diagnostics = {
    ...NO_DIAGNOSTICS,
    warn: (message: string) => message.includes("writtenIn") && warn(message),
  };
  const timeline = timelineFor(data.series, data, context.clock, isTied, diagnostics)!;
  const match = matcherOn(timeline, { name, writtenIn: options.writtenIn, warn });
  const isInside = (steps: Steps | string): boolean =>
    typeof steps !== "string" && steps.start <= steps.end && !steps.isCut;
  const merit = (order: DateOrder): number =>
    spans.filter((span) => isInside(locate(span, dateScale(data, match, order)))).length;
  // The data's order need not be this file's, so it only settles a doubt.
  const isProven = stamps.some(({ wall }) => Object.values(wall).includes(NaN));
  const own = isProven ? { ...context, options: {} } : context;
  const evidence = { merit, effect: "puts more of them inside the data" };
  const place = (at: number): string =>
    spans.find(({ start, end }) => `${start} ${end}`.includes(texts[at]))!.place;
  return dateScale(data, match, chooseDateOrder(stamps, { texts, place }, own, evidence));
}

export function locateSpans(spans: readonly Span[], context: LabelContext): Steps[] {
  const scale = chooseScale(spans, context);
  return spans.map((span) => {
    const steps = locate(span, scale);
    if (typeof steps !== "string") return steps;
    throw new InputError(`${context.name}, ${span.place}: ${steps}`);
  });
}
