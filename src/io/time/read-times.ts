// From times as typed to steps.
import { InputError } from "../../errors";
import type { ReadContext } from "../read/options";
import { finiteNumber, looseNumber } from "../read/table/numbers";
import { quoted } from "../../words";
import { chooseDateOrder } from "./date-order";
import { clockText, isoTime, numericDates, parseClock, parseLateStamp, parseStamp } from "./parse-time";
import { tellOfDates, yearFirstDates } from "./short-forms";
import { datedSteps, type Dates, type FileSteps, noteAbsent, numberedSteps, type TypedTimes } from "./steps";
import { DAY } from "../../series/duration";

export type TimeKind = "date" | "clock" | "number" | "label";

const SAMPLE = 40;

function kindOfText(text: string): TimeKind {
  const isNumber = Number.isFinite(looseNumber(text));
  if ((!isNumber || /^(19|20)\d{6}(\d\d){0,3}$/.test(text)) && parseLateStamp(text)) return "date";
  return isNumber ? "number" : Number.isNaN(parseClock(text)) ? "label" : "clock";
}

/** What most of the texts are, judged by a sample from all over. */
export function kindOfTimes(texts: readonly string[]): TimeKind {
  const stride = Math.ceil(texts.length / SAMPLE);
  const kinds = texts.filter((text, index) => index % stride === 0 && text !== "").map(kindOfText);
  const isMost = (kind: TimeKind): boolean => kinds.filter((each) => each === kind).length > kinds.length / 2;
  return (["date", "clock", "number"] as const).find(isMost) ?? "label";
}

function parseAll<Value>(
  typed: TypedTimes,
  parse: (text: string) => Value | undefined,
  name: string,
): Value[] {
  return typed.texts.map((text, index) => {
    const value = parse(text);
    if (value !== undefined && !Number.isNaN(value)) return value;
    const fault = text === "" ? "the time is empty" : `${quoted(text)} is not a time like the others`;
    throw new InputError(`${name}, ${typed.place(index)}: ${fault}; correct it, or delete it`);
  });
}

/** Undefined for times that are no dates. `mayBeNumbers` lets large numbers be Unix times or a spreadsheet's day numbers. */
export function readDates(typed: TypedTimes, mayBeNumbers: boolean, context: ReadContext): Dates | undefined {
  const kind = kindOfTimes(typed.texts);
  if (kind !== "date") {
    if (kind !== "number" || !mayBeNumbers) return undefined;
    const dates = numericDates(parseAll(typed, finiteNumber, context.name));
    if (dates) context.notes.push(`The times are read as ${dates.kind}.`);
    return dates && { ...typed, wall: dates.times, writtenIn: dates.writtenIn };
  }
  const wall = typed.texts.map(isoTime);
  const [first] = typed.texts;
  const areAlike = typed.texts.every((text) => text.length === first.length && text[10] === first[10]);
  // These leave nothing to decide.
  if (areAlike && !wall.includes(NaN)) return { ...typed, wall, areIso: true };
  const yearFirst = yearFirstDates(typed.texts, context.options);
  if (yearFirst) tellOfDates(yearFirst, context);
  const dates = { ...typed, texts: yearFirst?.texts ?? typed.texts };
  const countsOn = typed.texts.filter((text) => /[ T](2[4-9]|[34]\d):\d\d/.test(text)).length > 1;
  const stamps = parseAll(dates, countsOn ? parseLateStamp : parseStamp, context.name);
  const order = chooseDateOrder(stamps, dates, context);
  const zoned = stamps.find(({ offset }) => offset !== undefined);
  const offsets = zoned && stamps.map(({ offset }) => offset ?? zoned.offset!);
  return { ...dates, wall: stamps.map(({ wall }) => wall[order]), offsets };
}

/** Clock times with no date lie within a day, which may start in the morning and end after midnight. */
function fromClocks(clocks: number[], typed: TypedTimes, context: ReadContext): FileSteps {
  const drops = clocks.filter((clock, index) => clock < clocks[index - 1]).length;
  const passesMidnight = drops === 1 && clocks[clocks.length - 1] < clocks[0];
  const wall = clocks.map((clock) => (passesMidnight && clock < clocks[0] ? clock + DAY : clock));
  const { steps, stepOf, labels } = datedSteps({ ...typed, wall }, { ...context, notes: [] });
  const timeLabels = Array.from(labels.times!, (time) => clockText(time % DAY));
  stepOf.forEach((step, index) => (timeLabels[step] = typed.texts[index]));
  noteAbsent(timeLabels, stepOf, context);
  return { steps, stepOf, labels: { timeLabels, interval: labels.interval } };
}

export function readTimes(typed: TypedTimes, mayBeDates: boolean, context: ReadContext): FileSteps {
  const [dates, kind] = [readDates(typed, mayBeDates, context), kindOfTimes(typed.texts)];
  if (dates) return datedSteps(dates, context);
  if (kind === "clock") return fromClocks(parseAll(typed, parseClock, context.name), typed, context);
  if (kind === "number") return numberedSteps(parseAll(typed, finiteNumber, context.name), typed, context);
  context.warnings.push(
    `times such as ${quoted(typed.texts[0])} are not read as dates, so they are taken in the order of ${context.name}, with no gaps`,
  );
  return { steps: typed.texts.length, stepOf: [...typed.texts.keys()], labels: { timeLabels: typed.texts } };
}
