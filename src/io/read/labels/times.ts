// From the times of labels, as typed, to the data's steps.
import { InputError } from "../../../errors";
import { type Recording, timeLabel } from "../../../series/recording";
import type { ReadContext } from "../options";
import { looseNumber } from "../table/numbers";
import { type DateOrder, DAY, numericDates, parseClock, parseStamp } from "../../time/parse-time";
import { quoted } from "../../words";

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
  /** `after` is the start, where an end is read. */
  read(text: string, after?: number): [first: number, last: number] | undefined;
  example: string;
}

/** How many positions are under `value`, or with `orEqual` not above it. */
function countBelow(positions: ArrayLike<number>, value: number, orEqual = false): number {
  let [low, high] = [0, positions.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (positions[middle] < value || (orEqual && positions[middle] === value)) low = middle + 1;
    else high = middle;
  }
  return low;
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

function dateScale(data: Recording, times: Float64Array, order: DateOrder): Scale {
  // Data whose times carry an offset runs on its first one, whatever its clock does later.
  const stamps =
    data.timeLabels?.[0] && parseStamp(data.timeLabels[0])?.offset !== undefined
      ? data.timeLabels.map((label) => parseStamp(label)!)
      : undefined;
  const walls = stamps?.map(({ wall }) => wall["day-first"]) ?? times;
  const instants = stamps?.map(({ offset = 0 }, step) => walls[step] - offset) ?? times;
  const onDataClock = (time: number, clock: ArrayLike<number>): number => {
    const near = Math.max(0, countBelow(clock, time, true) - 1);
    return times[near] + time - clock[near];
  };
  return {
    positions: times,
    width: data.interval ?? 0,
    read(text, after) {
      const stamp = parseStamp(text);
      const number = looseNumber(text);
      if (!stamp && Number.isFinite(number)) {
        const isStep = Number.isInteger(number) && number >= 0 && number < times.length;
        const [dated] = numericDates([number])?.times ?? [];
        const time =
          isStep && !(dated >= times[0] && dated <= times[times.length - 1]) ? times[number] : dated;
        return time === undefined ? undefined : [time, time];
      }
      const clock = parseClock(text);
      if (!stamp && after !== undefined && clock >= 0) {
        const time = after + ((((clock - after) % DAY) + DAY) % DAY);
        return [time, time];
      }
      if (!stamp || Number.isNaN(stamp.wall[order])) return undefined;
      const wall = stamp.wall[order];
      const time =
        stamps && stamp.offset !== undefined
          ? onDataClock(wall - stamp.offset, instants)
          : onDataClock(wall, walls);
      const isWholeDay = wall % DAY === 0 && !/\d[:h时]\d|[ap]\.?m\b|\dT\d/i.test(text);
      return [time, isWholeDay ? time + DAY - 1 : time];
    },
    example: `a time such as ${timeLabel(data, 0)}`,
  };
}

function locate({ start, end, steps }: Span, { positions, width, read }: Scale): Steps | string {
  const atStep = (step?: number): [number, number] | undefined =>
    positions[step ?? -1] !== undefined ? [positions[step!], positions[step!]] : undefined;
  const from = atStep(steps?.start) ?? read(start);
  if (!from) return start;
  const to = end === "" ? from : (atStep(steps?.end) ?? read(end, from[0]));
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
  { name, options, warnings }: ReadContext,
): Scale {
  const { times } = data;
  if (!times) return plainScale(data);
  const texts = spans.flatMap(({ start, end }) => [start, end]);
  const stamps = texts.map(parseStamp);
  if (
    stamps.some((stamp) => stamp?.offset !== undefined) &&
    parseStamp(timeLabel(data, 0))?.offset === undefined
  )
    warnings.push(
      `${name} gives time zones and the data does not, so its clock times are taken as they stand`,
    );
  const doubtful = texts.find(
    (_, at) => stamps[at] && stamps[at].wall["day-first"] !== stamps[at].wall["month-first"],
  );
  if (!doubtful) return dateScale(data, times, "day-first");

  const tried = (["day-first", "month-first"] as const).map((order) => {
    const scale = dateScale(data, times, order);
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

export function locateSpans(spans: readonly Span[], data: Recording, context: ReadContext): Steps[] {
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
