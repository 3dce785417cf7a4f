// Infers a table's layout. `applyLayout` then reads a file by it, and `RowReader` a live feed.
import { InputError } from "../../../errors";
import { parseClock, parseStamp } from "../../time/parse-time";
import { kindOfTimes } from "../../time/read-times";
import { type ReadContext, refuseOptions } from "../options";
import { columnNames, filledColumns, namedColumns, noteLeftOut } from "./columns";
import { daysLayout } from "./days";
import { findTimes, type RowTimes, timesIn } from "./row-times";
import { shareUnique } from "./sensor-columns";
import type { Column } from "./column";
import type { Parts, Table } from "./table";
import { type KnownSensors, timedLayout } from "./timed";
import { untimedLayout } from "./untimed";

/** Which columns hold what. They count from 1, as the options `time`, `sensor` and `value` do. */
export interface TableLayout extends Parts<number> {
  readonly width: number;
  readonly headings?: readonly string[];
  /** Of a text file. */
  readonly delimiter?: string;
}

/** In a long table of three columns with no telling heading, the time is the number that comes back for every sensor. */
function unnamedTimes(
  table: Table,
  columns: readonly Column[],
  context: ReadContext,
  known?: KnownSensors,
): RowTimes | undefined {
  const isKnown = (column: Column): boolean => known!(column.heading) || known!(column.typed?.texts[0] ?? "");
  // Before columns that name known sensors, it can only be the first.
  if (known && !isKnown(columns[0]) && columns.some(isKnown)) return timesIn(table, [columns[0]], context);
  const [names] =
    namedColumns(table, "sensor", context) ?? columns.filter(({ mayNameSensors }) => mayNameSensors);
  if (columns.length !== 3 || !names) return undefined;
  const sensors = names.coded;
  if (sensors.texts.length > table.rows / 2) return undefined;
  const fitting = columns.filter((column) => {
    const isDense = column.distinct * sensors.texts.length <= 2 * table.rows;
    return column !== names && isDense && shareUnique([column.coded, sensors]) > 0.95;
  });
  return fitting.length === 1 ? timesIn(table, fitting, context) : undefined;
}

/** Three columns of bare numbers can be time, sensor and value, but nothing tells which is which. */
function refuseBareLong(table: Table, columns: readonly Column[], { options }: ReadContext): void {
  if (columns.length !== 3 || table.rows < 24 || options.timeAxis) return;
  for (const keys of [0, 1, 2].map((value) => columns.filter((_, at) => at !== value))) {
    if (!keys.every((column) => column.isWhole)) continue;
    const [first, second] = keys.map((column) => column.coded);
    const sizes = [first.texts.length, second.texts.length];
    const isGrid = Math.min(...sizes) >= 2 && sizes[0] * sizes[1] <= 1.5 * table.rows;
    if (!isGrid || shareUnique([first, second]) < 1) continue;
    throw new InputError(
      `${table.name} has a row for each pair of ${columnNames(keys)}, as a long table has; ` +
        "name them with `time` and `sensor`, or give `timeAxis` rows if the columns are three sensors",
    );
  }
}

/** Where most columns are headed by times. A heading that starts like one counts, so that a typo is named. */
function datedHeaderLayout(table: Table, columns: Column[], context: ReadContext): Parts | undefined {
  const headings = columns.filter(({ typed }) => !typed).map(({ heading }) => heading);
  if (!["date", "clock"].includes(kindOfTimes(headings))) return undefined;
  const isStep = ({ heading }: Column): boolean =>
    /^\d+[-/.:]\d/.test(heading) || !!parseStamp(heading) || parseClock(heading) >= 0;
  const others = columns.filter((column) => !isStep(column));
  const candidates = [
    ...others.filter(({ mayNameSensors }) => mayNameSensors),
    ...others.filter(({ role }) => role !== "position"),
  ];
  const unique = candidates.filter((column) => column.distinct === table.rows);
  const sensor = (namedColumns(table, "sensor", context) ?? [...unique, ...candidates]).slice(0, 1);
  const names = sensor.length > 0 ? ` and names in ${columnNames(sensor)}` : "";
  context.notes.push(`Steps are columns, with times in the header${names}.`);
  noteLeftOut(others, sensor, "as no time", context);
  return { kind: "across", hasTimes: true, time: [], sensor, values: columns.filter(isStep) };
}

function findParts(table: Table, context: ReadContext, known?: KnownSensors): Parts {
  const { options } = context;
  const columns = filledColumns(table, context);
  if (columns.length === 0) throw new InputError(`${table.name} is empty; give a table of numbers`);
  const mayRunAcross = table.hasHeader && options.timeAxis !== "rows" && options.time === undefined;
  const across =
    mayRunAcross && (daysLayout(table, columns, context) ?? datedHeaderLayout(table, columns, context));
  if (across) return across;

  const candidates = columns.slice(Number(options.index === "no")).filter(({ heading }) => !known?.(heading));
  const times = findTimes(table, candidates, context) ?? unnamedTimes(table, columns, context, known);
  if (times && options.timeAxis !== "columns") return timedLayout(table, columns, times, context, known);
  if (times && (times.areDates || options.time)) {
    throw new InputError(
      `\`timeAxis\` is columns, but ${table.name} has times down ${columnNames(times.columns)}; leave it out`,
    );
  }
  refuseBareLong(table, columns, context);
  return untimedLayout(table, columns, context);
}

/** A live feed has one row to go by, but its sensors are `known`. */
export function inferLayout(table: Table, context: ReadContext, known?: KnownSensors): TableLayout {
  refuseOptions(context.options, ["axes"], `${table.name} is a table`);
  const parts = findParts(table, context, known);
  const [time, sensor, values] = [parts.time, parts.sensor, parts.values].map((columns) =>
    columns.map(({ index }) => index + 1),
  );
  const { columns, delimiter } = table;
  const headings = table.hasHeader ? columns.map(({ heading }) => heading) : undefined;
  return { ...parts, time, sensor, values, width: columns.length, headings, delimiter };
}
