// What users hold in memory, as a recording. danfo itself is never loaded.
import { type Data, type DataFrame, isDataFrame, toSeries } from "../../series/convert";
import { finishReading } from "./finish";
import { checkReadOptions, type ReadContext, type ReadOptions, refuseOptions } from "./options";
import type { NamesAndTimes, Recording } from "../../series/recording";
import type { Series } from "../../series/series";
import { tableOfColumns } from "./table/frame";
import { applyLayout } from "./table/apply";
import { inferLayout } from "./table/layout";
import type { Cell } from "./table/table";
import { zonedText } from "../time/zone";

function toCell(value: unknown): Cell {
  if (typeof value === "number" || typeof value === "string") return value;
  if (value instanceof Date) return zonedText(value.getTime());
  return typeof value === "boolean" ? Number(value) : String(value ?? "");
}

/** A DataFrame is read as the same table in a file would be, with its index as a first, unnamed column. */
export function readFrame({ columns, index, values }: DataFrame, options: ReadOptions = {}): Recording {
  checkReadOptions(options);
  refuseOptions(options, ["sheet", "variable", "encoding", "header"], "the data is a DataFrame");
  const context: ReadContext = { name: "the DataFrame", options, notes: [], warnings: [] };
  // A Series has one value a row.
  const cell = (row: unknown, column: number): Cell => toCell(Array.isArray(row) ? row[column] : row);
  const isPlainIndex = index.every((label, row) => label === row);
  const table = tableOfColumns(
    [
      ...(isPlainIndex ? [] : [{ heading: "", at: (row: number) => toCell(index[row]) }]),
      ...columns.map((heading, column) => ({
        heading: String(heading),
        at: (row: number) => cell(values[row], column),
      })),
    ],
    values.length,
    context,
  );
  return finishReading(applyLayout(table, inferLayout(table, context), context), context);
}

export function readSeries(data: Data, name?: string): Series {
  return isDataFrame(data) ? readFrame(data).series : toSeries(data, name);
}

/** The data with whatever labels it has. */
export function toRecording(data: Data): Recording {
  if (isDataFrame(data)) return readFrame(data);
  const series = toSeries(data);
  const { sensorNames, timeLabels, times, writtenIn, interval, period } = data as NamesAndTimes;
  return {
    series,
    sensorNames,
    timeLabels,
    times,
    writtenIn,
    interval,
    period,
    layout: { timeAxis: "columns" },
    notes: [],
    warnings: [],
  };
}
