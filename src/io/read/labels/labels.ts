// The one way in for a user's labels, from a file or from memory. docs/labels.md describes what is taken.
import { InputError } from "../../../errors";
import type { Coverage, LabelledEvent } from "../../../metrics/label-comparison";
import type { Data } from "../../../series/convert";
import type { Recording } from "../../../series/recording";
import { toRecording } from "../data-frame";
import { coverageIn, withinCoverage } from "./coverage";
import { fit, listIn, placeLabels, type TypedLabel } from "./list";
import { eventsInMatrix, LABEL_HEADING } from "./matrix";
import { readSideFile, sideContext, type SideTable } from "../side-table";
import type { LabelContext } from "./times";
import type { ClockOptions } from "../../../routine/wall-clock";
import { readRecording } from "../recording";
import type { ReadOptions } from "../options";
import { looseNumber } from "../table/numbers";
import { zonedText } from "../../time/zone";

/** A wider table is a matrix, and its rows need not be kept as text. */
const MOST_LIST_COLUMNS = 64;

/** An event as a program gives it. A number is a step or a row, from 0; text is a time or a name. */
export interface LabelEntry {
  start: number | string | Date;
  /** Included. By default the start. */
  end?: number | string | Date;
  /** With neither, all sensors. */
  sensor?: number | string;
  sensors?: readonly (number | string)[];
  description?: string;
}

/** A file's path, a list of events, or a 0/1 matrix shaped like the data. */
type Events = string | readonly LabelEntry[] | Data;

/** `covers` gives the sensors that were examined, by name or row, or "labelled" for those with a label. All by default. */
type Covered = { events: Events; covers?: Coverage };

export type LabelSource = Events | Covered;

export interface ReadLabels {
  events: LabelledEvent[];
  /** The rows to score, where the labels do not cover all. */
  covers?: number[];
  notes: string[];
  warnings: string[];
}

const isMark = (cell = ""): boolean => /^(|true|false)$/i.test(cell) || [0, 1].includes(looseNumber(cell));

/** The columns of 0 and 1 in a matrix; none in a list of events, which may have a column of times just as a matrix does. */
function markColumns({ headings = [], rows }: SideTable, steps: number): number[] {
  const hasStart = headings.some((cell) => /^start([ _]?(time|date))?$/i.test(cell));
  if (hasStart || rows.length + Math.sign(headings.length) <= 2) return [];
  // Headings of unknown words are in the upper half.
  const body = rows.slice(rows.length >> 1);
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const columns = [...Array(width).keys()];
  const plain = columns.filter((column) => body.every(({ cells }) => isMark(cells[column])));
  // A list may have a flag of its own, but it has no row for most steps.
  const isMatrix = rows.length > steps / 2 || columns.slice(1).every((column) => plain.includes(column));
  const isUsed = (column: number): boolean =>
    rows.some(({ cells }) => cells[column] && isMark(cells[column]));
  return isMatrix ? plain.filter(isUsed) : [];
}

async function eventsInFile(table: SideTable, context: LabelContext): Promise<LabelledEvent[]> {
  const { name: file, data } = context;
  const marked = markColumns(table, data.series.steps);
  const list = marked.length === 0 ? listIn(table, context) : undefined;
  if (list) return placeLabels(list, context);

  // Labels often come as one more column beside the readings.
  const rows = marked.length === 1 ? [table.headings ?? [], ...table.rows.map(({ cells }) => cells)] : [];
  const value = rows.map((cells) => cells[marked[0]] ?? "").findLast((cell) => LABEL_HEADING.test(cell));
  const read = (options: ReadOptions): Promise<Recording> =>
    readRecording(file, { ...context.options, value, ...options });
  let marks = await read({}).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${file} has no header start,end,sensor, and is no 0/1 matrix: ${error.message}`);
  });
  // Without labels of its own, a matrix lies as the data does.
  const { sensors, steps } = marks.series;
  const isTurned =
    sensors === steps
      ? marks.layout.timeAxis !== data.layout.timeAxis
      : sensors === data.series.steps && steps === data.series.sensors;
  if (isTurned && !marks.times)
    marks = await read({ timeAxis: marks.layout.timeAxis === "rows" ? "columns" : "rows" });
  return eventsInMatrix(marks, context);
}

function typedEntry(entry: LabelEntry, index: number): TypedLabel {
  const place = `entry ${index}`;
  if (typeof entry !== "object" || entry?.start === undefined)
    throw new InputError(`the labels, ${place}: it has no start; give { start, end, sensor, description }`);
  const [start, end] = [entry.start, entry.end ?? ""].map((time) => {
    if (time instanceof Date) return zonedText(time.getTime());
    return typeof time === "number" ? time : String(time).trim();
  });
  const sensors = [entry.sensors ?? entry.sensor ?? []].flat();
  return { start, end, sensors, description: String(entry.description ?? ""), place };
}

function eventsInMemory(source: Exclude<Events, string>, context: LabelContext): LabelledEvent[] {
  const isList = Array.isArray(source) && !(source[0]?.length >= 0);
  if (isList) return placeLabels(source.map(typedEntry), context);
  return eventsInMatrix(toRecording(source as Data), context);
}

/** `dates` settles the order of day and month, as for the data. */
export async function loadLabels(
  given: LabelSource,
  data: Recording,
  options: ReadOptions & ClockOptions = {},
): Promise<ReadLabels> {
  const { events: source, covers: told } = ("events" in Object(given) ? given : { events: given }) as Covered;
  const isFile = typeof source === "string";
  const context = { ...sideContext(isFile ? source : "the labels", options), data, clock: options };
  const table = isFile ? await readSideFile(context, { fit, widest: MOST_LIST_COLUMNS }) : undefined;
  const all = isFile ? await eventsInFile(table!, context) : eventsInMemory(source, context);
  const { events, covers } = withinCoverage(all, told ?? coverageIn(table?.comments ?? []), context);
  const { steps, values } = data.series;
  const unseen = events.filter(({ start, end, sensors }) =>
    sensors.every((row) => values.subarray(row * steps + start, row * steps + end + 1).every(Number.isNaN)),
  ).length;
  const { notes, warnings } = context;
  if (unseen > 0)
    notes.push(`The data has only gaps during ${unseen} of the labelled events, which no model can find.`);
  return { events, ...(covers && { covers }), notes, warnings };
}
