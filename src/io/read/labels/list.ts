// Labels as a list of events: start, end, sensor and description.
import { InputError } from "../../../errors";
import type { LabelledEvent } from "../../../metrics/label-comparison";
import { type Recording, sensorName, timeLabel } from "../../../series/recording";
import { type LabelContext, locateSpans, type Span } from "./times";
import { finderOf, someNames } from "../../../series/names";
import type { SideTable } from "../side-table";
import { kindOf } from "../table/head";
import { columnLike, columnsLike, END, plainHeading, roleOf } from "../table/headings";
import { saysNo } from "../table/numbers";
import { parseClock, parseStamp } from "../../time/parse-time";
import { counted, listed, quoted } from "../../../words";

const START = [/(^| )(start|starts|begin|beginning|from|onset|début|beginn|von|inicio)( |$)|^start|开始/];
const SENSOR = [/(^| )(sensor|station|detector|site|zone)s?( |$)/];
const FLAG = [/^(is )?(label|anomaly|anomalous|outlier|flag)$/];
const DESCRIPTION = [
  /descr|描述/,
  /^(note|comment|remark|reason|cause|kind|type|title|what)s?$/,
  /^(event|label|name)( name)?$/,
];
const EVERY_SENSOR = /^(|all|\*|na|n\/a|nan|null|none|-)$/i;
const LONGEST_HEADING = 40;

export interface TypedLabel extends Span {
  /** Names, or rows as numbers. None means all. */
  sensors: readonly (string | number)[];
  description: string;
}

/** The columns of start, end, sensor and description under these headings; -1 for one that is absent. */
function columnsOf(headings: readonly string[]): number[] {
  const roles = headings.map(roleOf);
  const named = columnLike(headings, START);
  const start = named >= 0 ? named : roles.indexOf("time");
  const end = columnLike(headings, END);
  // An id or a name may as well be the event's own.
  const isSensor = (heading: string, column: number): boolean =>
    column !== end && roles[column] === "sensor" && !/^(id|name|code)$/.test(plainHeading(heading));
  const sensor = [headings.findIndex(isSensor), ...columnsLike(headings, SENSOR)].find(
    (column) => column >= 0 && column !== start && column !== end,
  );
  return [start, end, sensor ?? -1, columnLike(headings, DESCRIPTION)];
}

/** The time in the first of these columns, whose date and clock time may stand apart. */
function timeIn(cells: readonly string[], columns: readonly number[]): string {
  const texts = columns.map((column) => cells[column] ?? "");
  const clock = texts.find((text) => parseClock(text) >= 0);
  const date = texts.find((text) => text !== "" && !(parseClock(text) >= 0));
  if (clock && date && parseStamp(`${date} ${clock}`)) return `${date} ${clock}`;
  return texts.find(Boolean) ?? "";
}

export function fit(cells: readonly string[]): number {
  const columns = columnsOf(cells);
  const isText = cells.every((cell) => kindOf(cell) !== "number" && cell.length < LONGEST_HEADING);
  return isText && columns[0] >= 0 ? new Set(columns.filter((column) => column >= 0)).size : 0;
}

/** The labels in a table; undefined where it is no list of events. */
export function listIn(table: SideTable, { name, notes }: LabelContext): TypedLabel[] | undefined {
  const body = table.rows;
  const first = body[0]?.cells.filter(Boolean) ?? [];
  const kinds = first.slice(0, 2).map(kindOf).join();
  const isBareList = /^time(,time|$)/.test(kinds) || (kinds === "number,number" && first.length <= 4);
  if (!table.headings && !isBareList) return undefined;
  const { headings = ["start", "end", "sensor", "description"] } = table;
  const [start, end, sensor, description] = columnsOf(headings);
  const ends = columnsLike(headings, END);
  const timed = headings.flatMap((heading, column) => (roleOf(heading) === "time" ? column : []));
  const starts = [...columnsLike(headings, START), ...timed].filter(
    (column) => column === start || !ends.includes(column),
  );
  const flag = columnLike(headings, FLAG);
  const used = [...starts, ...ends, sensor, description, flag];
  const unread = headings.filter((heading, column) => heading && !used.includes(column));
  const lacks = [
    sensor < 0 && "no column sensor, so each label covers all",
    end < 0 && "no column end, so each label is one time",
  ].filter(Boolean);
  if (lacks.length > 0 && unread.length > 0)
    notes.push(`${name} has ${lacks.join(", and ")}; not read: ${listed(unread.map(quoted))}.`);
  const marked = body.filter(({ cells }) => !saysNo(cells[flag] ?? ""));
  if (marked.length < body.length)
    notes.push(
      `Left out of ${name}, as ${quoted(headings[flag])} denies them: ${counted(body.length - marked.length, "row")}.`,
    );
  return marked.map(({ cells, line }) => ({
    start: timeIn(cells, starts),
    end: timeIn(cells, ends),
    sensors: [cells[sensor] ?? ""],
    // A last column of free text may hold commas that nobody quoted.
    description:
      description === headings.findLastIndex(Boolean)
        ? cells.slice(description).filter(Boolean).join(", ")
        : (cells[description] ?? ""),
    place: `line ${line}`,
  }));
}

/** Gives the rows that a text names, with the text itself in place of one that is unknown. */
export function sensorFinder(data: Recording): (typed: string | number) => (number | string)[] {
  const all = Array.from({ length: data.series.sensors }, (_, sensor) => sensor);
  const names = all.map((sensor) => sensorName(data, sensor));
  const find = finderOf(names);
  return (typed) => {
    if (typeof typed === "number") return [all[typed] ?? String(typed)];
    const whole = /[|;,]/.test(typed) && !names.includes(typed) ? undefined : find(typed);
    if (whole !== undefined) return [whole];
    if (EVERY_SENSOR.test(typed)) return all;
    const parts = typed
      .split(typed.includes("|") ? /(?<!\\)\|/ : /[;,]/)
      .map((part) => part.trim().replaceAll("\\|", "|"));
    return parts.filter(Boolean).map((part) => find(part) ?? part);
  };
}

/** Rows with the same times and description are one event at several sensors. What fits nowhere is named and left out. */
export function placeLabels(labels: readonly TypedLabel[], context: LabelContext): LabelledEvent[] {
  const findSensors = sensorFinder(context.data);
  const events = new Map<string, LabelledEvent>();
  const [outside, cut, unknown]: string[][] = [[], [], []];
  locateSpans(labels, context).forEach(({ start, end, isCut }, index) => {
    const { description, place, sensors: typed } = labels[index];
    const found = (typed.length > 0 ? typed : [""]).flatMap(findSensors);
    const sensors = found.filter((sensor) => typeof sensor === "number");
    for (const text of found) if (typeof text === "string") unknown.push(`${quoted(text)} (${place})`);
    if (start > end || isCut)
      (start > end ? outside : cut).push(`${quoted(description || `${labels[index].start}`)} (${place})`);
    if (start > end || sensors.length === 0) return;
    const key = JSON.stringify([start, end, description]);
    const rows = [...new Set([...(events.get(key)?.sensors ?? []), ...sensors])];
    events.set(key, { start, end, sensors: rows, ...(description && { description }) });
  });
  return reportMisfits([...events.values()], { outside, cut, unknown }, context);
}

/** Refuses labels of which none fits the data, and warns of those that do not. */
export function reportMisfits(
  events: LabelledEvent[],
  { outside, unknown, cut = [] }: { outside: string[]; unknown: string[]; cut?: string[] },
  { data, name, warnings }: LabelContext,
): LabelledEvent[] {
  const span = `the data's times (${timeLabel(data, 0)} to ${timeLabel(data, data.series.steps - 1)})`;
  const known = someNames(data.series.sensors, data.sensorNames);
  const faults = [
    outside.length > 0 && `${counted(outside.length, "label")} outside ${span}: ${listed(outside)}`,
    unknown.length > 0 &&
      `${counted(unknown.length, "sensor")} not among the data's (${known}): ${listed(unknown)}`,
  ].filter(Boolean);
  if (events.length === 0 && faults.length > 0)
    throw new InputError(`no label of ${name} fits the data; it has ${faults.join(", and ")}`);
  if (events.length === 0)
    throw new InputError(`${name} holds no label; give a row for each event, or 1 in its cells`);
  for (const fault of faults) warnings.push(`left out of ${name} for the comparison, ${fault}`);
  if (cut.length > 0)
    warnings.push(
      `${name} has ${counted(cut.length, "label")} partly outside ${span}, cut to fit: ${listed(cut)}`,
    );
  return events;
}
