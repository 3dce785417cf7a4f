// A matrix with time down its rows or across its columns.
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import type { Content } from "../../../series/recording";
import type { Timeline } from "../../time/timeline";
import { requireNumbers } from "./columns";
import { gather } from "./gather";
import type { Column, Table } from "./table";

/** The steps of a table's rows or columns, in their order. */
export interface Steps extends Pick<Timeline, "steps" | "labels"> {
  readonly stepOf?: ArrayLike<number>;
}

function requireValues(table: Table, columns: readonly Column[]): void {
  requireNumbers(table, columns.length > 0 ? columns : table.columns.slice(-1));
  if (columns.length === 0)
    throw new InputError(`${table.name} has times or names but no values; give a column of numbers`);
}

export function readDown(
  table: Table,
  columns: readonly Column[],
  timeline: Steps,
  corner: string | undefined,
  context: ReadContext,
): Content {
  requireValues(table, columns);
  const sensorNames = table.hasHeader
    ? columns.map(({ heading }, sensor) => heading || String(sensor))
    : undefined;
  const { stepOf } = timeline;
  let isInPlace = timeline.steps === table.rows;
  for (let row = 0; stepOf && row < table.rows; row++) isInPlace &&= stepOf[row] === row;
  const values = isInPlace ? table.asBlock?.(columns) : undefined;
  const series = values
    ? { sensors: columns.length, steps: table.rows, values }
    : gather(
        {
          sensors: columns.length,
          sensorNames,
          timeline,
          forEach(visit) {
            for (let row = 0; row < table.rows; row++) {
              const step = stepOf ? stepOf[row] : row;
              for (let sensor = 0; sensor < columns.length; sensor++)
                visit(sensor, step, table.number(row, columns[sensor]), row);
            }
          },
          place: (row) => table.place(row),
        },
        context,
      );
  const bare = !sensorNames && !timeline.labels.timeLabels;
  return { series, sensorNames, ...timeline.labels, layout: { timeAxis: "rows", corner, bare } };
}

export function readAcross(
  table: Table,
  columns: readonly Column[],
  timeline: Steps,
  names: Column | undefined,
  sensorNames: readonly string[] | undefined,
  context: ReadContext,
): Content {
  requireValues(table, columns);
  const { stepOf } = timeline;
  const series = gather(
    {
      sensors: table.rows,
      sensorNames,
      timeline,
      forEach(visit) {
        for (let row = 0; row < table.rows; row++) {
          for (let at = 0; at < columns.length; at++)
            visit(row, stepOf ? stepOf[at] : at, table.number(row, columns[at]), at);
        }
      },
      place: (at) => `column ${columns[at].index + 1}`,
    },
    context,
  );
  const bare = !sensorNames && !timeline.labels.timeLabels;
  return {
    series,
    sensorNames,
    ...timeline.labels,
    layout: { timeAxis: "columns", corner: names?.heading, bare },
  };
}
