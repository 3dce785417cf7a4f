// Tells a table's layout, and reads it.
import { InputError } from "../../../errors";
import { type ReadContext, refuseOptions } from "../options";
import type { Content } from "../../../series/recording";
import { columnNames, filledColumns, namedColumns } from "./columns";
import { readDatedHeader, timeHeadedColumns } from "./dated-header";
import { readDays } from "./days";
import { isWhole, mayNameSensors, shareUnique } from "./sensor-columns";
import { coded, type Column, type Table } from "./table";
import { findTimes, type RowTimes, timesIn } from "./row-times";
import { readTimed } from "./timed";
import { withoutTotalsStep } from "./totals";
import { readUntimed } from "./untimed";

/** In a long table of three columns with no telling heading, the time is the number that comes back for every sensor. */
function unnamedTimes(table: Table, columns: readonly Column[], context: ReadContext): RowTimes | undefined {
  const [names] = namedColumns(table, "sensor", context) ?? columns.filter(mayNameSensors);
  if (columns.length !== 3 || !names) return undefined;
  const sensors = coded(table, names);
  if (sensors.texts.length > table.rows / 2) return undefined;
  const fitting = columns.filter((column) => {
    const { texts, codes } = coded(table, column);
    return (
      column !== names &&
      texts.length * sensors.texts.length <= 2 * table.rows &&
      shareUnique([codes, sensors.codes]) > 0.95
    );
  });
  return fitting.length === 1 ? timesIn(table, fitting, context) : undefined;
}

/** Three columns of bare numbers can be time, sensor and value, but nothing tells which is which. */
function refuseBareLong(table: Table, columns: readonly Column[], { options }: ReadContext): void {
  if (columns.length !== 3 || table.rows < 24 || options.timeAxis) return;
  for (const keys of [0, 1, 2].map((value) => columns.filter((_, at) => at !== value))) {
    if (!keys.every((column) => isWhole(table, column))) continue;
    const [first, second] = keys.map((column) => coded(table, column));
    const sizes = [first.texts.length, second.texts.length];
    if (
      Math.min(...sizes) < 2 ||
      sizes[0] * sizes[1] > 1.5 * table.rows ||
      shareUnique([first.codes, second.codes]) < 1
    )
      continue;
    throw new InputError(
      `${table.name} has a row for each pair of ${columnNames(keys)}, as a long table has; ` +
        "name them with `time` and `sensor`, or give `timeAxis` rows if the columns are three sensors",
    );
  }
}

export function readTable(table: Table, context: ReadContext): Content {
  const { options } = context;
  refuseOptions(options, ["axes"], `${table.name} is a table`);
  const columns = filledColumns(table, context);
  if (columns.length === 0) throw new InputError(`${table.name} is empty; give a table of numbers`);

  const mayRunAcross = options.timeAxis !== "rows" && options.time === undefined;
  const days = mayRunAcross && readDays(table, columns, context);
  if (days) return days;
  const steps = mayRunAcross && timeHeadedColumns(table, columns);
  if (steps) return readDatedHeader(table, columns, steps, context);
  const candidates = options.index === "no" ? columns.slice(1) : columns;
  const times = findTimes(table, candidates, context) ?? unnamedTimes(table, columns, context);
  if (times && options.timeAxis === "columns" && (times.areDates || options.time)) {
    throw new InputError(
      `\`timeAxis\` is columns, but ${table.name} has times down ${columnNames(times.columns)}; leave it out`,
    );
  }
  if (times && options.timeAxis !== "columns") return readTimed(table, columns, times, context);
  refuseBareLong(table, columns, context);
  return withoutTotalsStep(readUntimed(table, columns, context), context);
}
