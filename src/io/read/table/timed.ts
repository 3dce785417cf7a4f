// Tables with a column of times: long, or wide with time down the rows.
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import type { Content } from "../../../series/recording";
import { columnNames, namedColumns, noteLeftOut } from "./columns";
import { findSensorColumns, isWhole, mayHoldValues } from "./sensor-columns";
import { readLong } from "./long";
import { isTimeRole, roleOf } from "./headings";
import { type Column, coded, type Table } from "./table";
import type { RowTimes } from "./row-times";
import { readDown, type Steps } from "./wide";

/** A sensor may be called "t" or "NO" too, so a heading alone rules out no column. */
function isSensor(table: Table, column: Column): boolean {
  if (mayHoldValues(column)) return true;
  const role = roleOf(column.heading);
  if (column.words > 0 || (role === "index" && column.index === 0)) return false;
  const isCalendar = column.heading.length > 1 && (isTimeRole(role) || role === "calendar");
  if (isCalendar && isWhole(table, column)) return false;
  // Row numbers only rise, and an id or a latitude stays as it is.
  for (let row = 1; row < table.rows; row++)
    if (table.number(row, column) < table.number(row - 1, column)) return true;
  return false;
}

function stepsOfRows(table: Table, times: RowTimes, context: ReadContext): Steps {
  const [column] = times.columns;
  if (
    !times.areDates &&
    times.columns.length === 1 &&
    table.rows >= 2 * times.count &&
    !context.options.duplicates
  ) {
    context.notes.push(
      `The times in ${columnNames([column])} come round again, so the rows are taken in their order.`,
    );
    const { texts, codes } = coded(table, column);
    return {
      steps: table.rows,
      labels: { timeLabels: Array.from(codes, (code) => texts[code]), period: times.count },
    };
  }
  const timeline = times.timeline();
  const stepOf = times.codes.map((code) => timeline.stepOf[code]);
  if (stepOf.some((step, row) => step < stepOf[row - 1]))
    context.notes.push("The rows are put in order of time.");
  return { ...timeline, stepOf };
}

export function readTimed(
  table: Table,
  columns: readonly Column[],
  times: RowTimes,
  context: ReadContext,
): Content {
  const others = columns.filter((column) => !times.columns.includes(column));
  const sensorColumns = namedColumns(table, "sensor", context) ?? findSensorColumns(table, others, times);
  if (sensorColumns.some((column) => times.columns.includes(column))) {
    throw new InputError(
      `${columnNames(sensorColumns)} cannot hold both times and sensors; correct \`time\` or \`sensor\``,
    );
  }
  if (sensorColumns.length > 0) return readLong(table, others, times, sensorColumns, context);

  const named = namedColumns(table, "value", context);
  const sensors = named ?? others.filter((column) => !table.hasHeader || isSensor(table, column));
  context.notes.push(`Steps are rows, with times in ${columnNames(times.columns)}.`);
  if (!named)
    noteLeftOut(
      others.filter((column) => !sensors.includes(column)),
      "as no sensor's values",
      context,
    );
  const corner = times.columns.length === 1 ? times.columns[0].heading : "time";
  return readDown(table, sensors, stepsOfRows(table, times, context), corner, context);
}
