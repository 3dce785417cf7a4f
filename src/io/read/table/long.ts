// A row for each sensor and time.
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import type { Content } from "../../../series/recording";
import { columnNames, namedColumns, noteLeftOut, requireNumbers } from "./columns";
import { gather } from "./gather";
import { roleOf } from "./headings";
import { mayHoldValues, sensorsIn } from "./sensor-columns";
import type { Coded, Column, Table } from "./table";
import type { RowTimes } from "./row-times";

function findValueColumn(
  table: Table,
  others: readonly Column[],
  sensors: Coded,
  context: ReadContext,
): Column {
  const named = namedColumns(table, "value", context);
  if (named && named.length > 1)
    throw new InputError(`\`value\` names ${columnNames(named)}; a long table takes one`);
  if (named) return named[0];
  const variesWithinSensor = (column: Column): boolean => {
    const firsts: number[] = [];
    return sensors.codes.some(
      (sensor, row) => !Object.is((firsts[sensor] ??= table.number(row, column)), table.number(row, column)),
    );
  };
  const candidates = others.filter(mayHoldValues);
  const narrowed = [
    candidates,
    candidates.filter(variesWithinSensor),
    candidates.filter(({ heading }) => roleOf(heading) === "value"),
  ];
  const only = narrowed.find(({ length }) => length === 1)?.[0];
  if (only) return only;
  if (candidates.length === 0) requireNumbers(table, others.slice(-1));
  const found = candidates.length === 0 ? "no column of values" : `numbers in ${columnNames(candidates, 20)}`;
  throw new InputError(
    `${table.name} has a row for each sensor and time, and ${found}; name the column to use with \`value\``,
  );
}

export function readLong(
  table: Table,
  others: readonly Column[],
  times: RowTimes,
  sensorColumns: readonly Column[],
  context: ReadContext,
): Content {
  const sensors = sensorsIn(table, sensorColumns, times, context);
  const rest = others.filter((column) => !sensorColumns.includes(column));
  const values = findValueColumn(table, rest, sensors, context);
  requireNumbers(table, [values]);
  context.notes.push(
    `A long table: times in ${columnNames(times.columns)}, sensors in ${columnNames(sensorColumns)}, values in ${columnNames([values])}.`,
  );
  if (!context.options.value)
    noteLeftOut(
      rest.filter((column) => column !== values),
      "as it has no part in that",
      context,
    );

  const timeline = times.timeline(sensors.codes);
  const sensorNames = sensors.texts;
  const series = gather(
    {
      sensors: sensorNames.length,
      sensorNames,
      timeline,
      forEach(visit) {
        for (let row = 0; row < table.rows; row++) {
          visit(sensors.codes[row], timeline.stepOf[times.codes[row]], table.number(row, values), row);
        }
      },
      place: (row) => table.place(row),
    },
    context,
  );
  const corner = times.columns.length === 1 ? times.columns[0].heading || "time" : "time";
  return { series, sensorNames, ...timeline.labels, layout: { timeAxis: "rows", corner } };
}
