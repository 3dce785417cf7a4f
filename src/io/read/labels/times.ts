// From the times of labels, as typed, to the data's steps.
import { InputError } from "../../../errors";
import { type Recording, timeLabel } from "../../../series/recording";
import { type ClockOptions, timelineFor } from "../../../routine/wall-clock";
import { countBelow, type Matcher, matcherOn } from "../../../series/timeline";
import { modulo } from "../../time/grid";
import type { ReadContext } from "../options";
import { looseNumber } from "../table/numbers";
import { type DateOrder, DAY, numberStamp, parseClock, parseStamp } from "../../time/parse-time";
import { quoted } from "../../../words";

export type LabelContext = ReadContext & { clock: ClockOptions };

/** A label's first and last time. An empty end means the start again. */
export interface Span {
  start: string;
  end: string;
  /** Those of the two that a program gave as steps. As text, step 42000 could be a spreadsheet's date. */
  steps?: { start?: number; end?: number };
  /** For messages: "line 4". */
  place: string;
}

/** The steps that a label covers, which are none if `start` is past `end`. */
export interface Steps {
  start: number;
  end: number;
  /** Whether it also reaches beyond the data. */
  isCut: boolean;
}

/** The data's steps on a line, each lasting `width`, and the way from a text to the stretch that it means. */
interface Scale {
  positions: ArrayLike<number>;
  width: number;
  /** Where an end is read, `after` is the start, which is typed as `start`. */
  read(text: string, after?: number, start?: string): [first: number, last: number] | undefined;
  example: string;
}

/** Steps that are not dated go by their own labels, which are numbers from 0 unless the data gives others. */
function plainScale(data: Recording): Scale {
  const labels = Array.from({ length: data.series.steps }, (_, step) => timeLabel(data, step));
  const numbers = labels.map((label) => looseNumber(label.replace(",", ".")));
  const isNumeric = numbers.every((value, step) => Number.isFinite(value) && !(value <= numbers[step - 1]));
  const stepOf = new Map(labels.map((label, step) => [label, step]));
  return {
    positions: isNumeric ? numbers : labels.map((_, step) => step),
    width: 0,
    read(text) {
      const position = isNumeric ? looseNumber(text.replace(",", ".")) : stepOf.get(text);
      return Number.isFinite(position) ? [position!, position!] : undefined;
    },
    example: data.timeLabels
      ? `a time of the data, such as ${labels[0]}`
      : "a step from 0, as the data has no times",
  };
}

function dateScale(data: Recording, match: Matcher, order: DateOrder): Scale {
  const times = data.times!;
  return {
    positions: times,
    width: data.interval ?? 0,
    read(text, after, start) {
      const stamp = parseStamp(text);
      const number = looseNumber(text);
      if (!stamp && Number.isFinite(number)) {
        const isStep = Number.isInteger(number) && number >= 0 && number < times.length;
        const { wall, offset } = numberStamp(String(number)) ?? {};
        const dated = wall ? match({ time: wall[order], offset, isNumber: true }) : NaN;
        const time =
          isStep && !(dated >= times[0] && dated <= times[times.length - 1]) ? times[number] : dated;
        return Number.isNaN(time) ? undefined : [time, time];
      }
      const clock = parseClock(text);
      if (!stamp && after !== undefined && clock >= 0) {
        const time = after + modulo(clock - (parseStamp(start!)?.wall[order] ?? after), DAY);
        return [time, time];
      }
      if (!stamp || Number.isNaN(stamp.wall[order])) return undefined;
      const wall = stamp.wall[order];
      const isWholeDay = wall % DAY === 0 && !/\d[:h时]\d|[ap]\.?m\b|\dT\d/i.test(text);
      const time = match({ time: wall, offset: stamp.offset }, isWholeDay);
      return [time, isWholeDay ? match({ time: wall + DAY }, true) - 1 : time];
    },
    example: `a time such as ${timeLabel(data, 0)}`,
  };
}

function locate({ start, end, steps }: Span, { positions, width, read }: Scale): Steps | string {
  const atStep = (step?: number): [number, number] | undefined =>
    positions[step ?? -1] !== undefined ? [positions[step!], positions[step!]] : undefined;
  const from = atStep(steps?.start) ?? read(start);
  if (!from) return start;
  const to = end === "" ? from : (atStep(steps?.end) ?? read(end, from[0], start));
  if (!to) return end;
  if (to[1] < from[0]) return { start: NaN, end: NaN, isCut: false };
  const [first, last] = [countBelow(positions, from[0]), countBelow(positions, to[1], true) - 1];
  const isCut = from[1] <= positions[0] - (width || 1e-9) || to[0] > positions[positions.length - 1] + width;
  // A label shorter than a step lies between two times, and belongs to the step that it falls in.
  const isWithinStep = first > last && last >= 0 && from[0] < positions[last] + width;
  return { start: isWithinStep ? last : first, end: last, isCut };
}

/** Labels are too few and too uneven to show whether 01/02 is in February, but the right order falls inside the data. */
function chooseScale(
  spans: readonly Span[],
  data: Recording,
  { name, options, warnings, clock }: LabelContext,
): Scale {
  if (!data.times) return plainScale(data);
  const texts = spans.flatMap(({ start, end }) => [start, end]);
  const stamps = texts.map(parseStamp);
  const isTied = stamps.some((stamp, at) => (stamp ?? numberStamp(texts[at]))?.offset !== undefined);
  const warn = (message: string): void => void warnings.push(message);
  const timeline = timelineFor(data.series, data, clock, isTied, {
    note() {},
    warn: (message) => message.includes("writtenIn") && warn(message),
  })!;
  const match = matcherOn(timeline, { name, writtenIn: options.writtenIn, warn });
  const doubtful = texts.find(
    (_, at) => stamps[at] && stamps[at].wall["day-first"] !== stamps[at].wall["month-first"],
  );
  if (!doubtful) return dateScale(data, match, "day-first");

  const tried = (["day-first", "month-first"] as const).map((order) => {
    const scale = dateScale(data, match, order);
    const found = spans.map((span) => locate(span, scale));
    const isReadable = found.every((steps) => typeof steps !== "string" && !Number.isNaN(steps.start));
    const inside = found.filter(
      (steps) => typeof steps !== "string" && steps.start <= steps.end && !steps.isCut,
    );
    return { order, scale, isReadable, inside: inside.length };
  });
  const readable = tried.filter(({ isReadable }) => isReadable);
  const [best, other] = (readable.length > 0 ? readable : tried).sort((a, b) => b.inside - a.inside);
  // Nobody puts the month first between points.
  const told = options.dates ?? (/^\d+\./.test(doubtful) ? "day-first" : undefined);
  if (!other || readable.length === 0) return best.scale;
  if (told) return tried.find(({ order }) => order === told)!.scale;
  if (best.inside === other.inside) {
    throw new InputError(
      `${name}: ${quoted(doubtful)} could be day-first or month-first; give \`dates\`, or write dates as 2024-02-01`,
    );
  }
  warnings.push(
    `dates such as ${quoted(doubtful)} in ${name} are read ${best.order}, which puts more of them inside the data`,
  );
  return best.scale;
}

export function locateSpans(spans: readonly Span[], data: Recording, context: LabelContext): Steps[] {
  const scale = chooseScale(spans, data, context);
  return spans.map((span) => {
    const steps = locate(span, scale);
    const where = `${context.name}, ${span.place}`;
    if (typeof steps === "string") {
      const fault = steps === "" ? "the start is empty" : `${quoted(steps)} is no time of this data`;
      throw new InputError(`${where}: ${fault}; give ${scale.example}`);
    }
    if (!Number.isNaN(steps.start)) return steps;
    throw new InputError(
      `${where}: the end, ${quoted(span.end)}, is before the start, ${quoted(span.start)}; swap them`,
    );
  });
}
