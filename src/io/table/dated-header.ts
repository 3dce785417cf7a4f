// Tables whose headings are times.
import { type ReadContext } from "../read-options";
import type { Content } from "../../series/recording";
import { parseClock, parseStamp } from "../time/parse-time";
import { kindOfTimes, readTimes } from "../time/read-times";
import { columnNames, namedColumns, noteLeftOut, requireNumbers } from "./columns";
import { gather } from "./gather";
import { roleOf } from "./headings";
import { mayNameSensors, sensorsIn } from "./sensor-columns";
import { coded, type Column, type Table } from "./table";
import { labelsOf } from "./untimed";
import { readAcross } from "./wide";

/** The columns that are headed by times, if most are. A heading that starts like one counts, so that a typo is named. */
export function timeHeadedColumns(table: Table, columns: readonly Column[]): Column[] | undefined {
  const headings = columns.filter(({ texts }) => !texts).map(({ heading }) => heading);
  if (!table.hasHeader || !["date", "clock"].includes(kindOfTimes(headings))) return undefined;
  return columns.filter(
    ({ heading }) => /^\d+[-/.:]\d/.test(heading) || parseStamp(heading) || parseClock(heading) >= 0,
  );
}

function nameColumn(table: Table, others: readonly Column[], context: ReadContext): Column | undefined {
  const candidates = [
    ...others.filter(mayNameSensors),
    ...others.filter(({ heading }) => roleOf(heading) !== "position"),
  ];
  const isUnique = (column: Column): boolean => coded(table, column).texts.length === table.rows;
  return namedColumns(table, "sensor", context)?.[0] ?? candidates.find(isUnique) ?? candidates[0];
}

/** A row for each day, or each sensor and day, and a column for each time of day. */
function readDays(
  table: Table,
  slots: readonly Column[],
  others: readonly Column[],
  date: Column,
  context: ReadContext,
): Content {
  const days = coded(table, date);
  const rest = others.filter((column) => column !== date);
  const named =
    namedColumns(table, "sensor", context) ??
    (days.texts.length < table.rows
      ? rest
          .filter(mayNameSensors)
          .filter(({ heading }) => !["calendar", "day"].includes(roleOf(heading) ?? ""))
      : []);
  const sensors =
    named.length > 0 ? sensorsIn(table, named) : { texts: ["value"], codes: new Int32Array(table.rows) };
  requireNumbers(table, slots);
  context.notes.push(`A row is a day, by ${columnNames([date, ...named])}, and a column a time of day.`);
  noteLeftOut(
    rest.filter((column) => !named.includes(column)),
    "as no time of day",
    context,
  );

  const texts = days.texts.flatMap((day) =>
    slots.map(({ heading }) => `${day} ${heading.replace(/\s*[-–~].*/, "")}`),
  );
  const timeline = readTimes(
    { texts, place: (at) => table.place(days.codes.indexOf(Math.floor(at / slots.length))) },
    false,
    context,
  );
  const series = gather(
    {
      sensors: sensors.texts.length,
      sensorNames: sensors.texts,
      timeline,
      forEach: (visit) =>
        days.codes.forEach((day, row) =>
          slots.forEach((slot, at) =>
            visit(sensors.codes[row], timeline.stepOf[day * slots.length + at], table.number(row, slot), row),
          ),
        ),
      place: (row) => table.place(row),
    },
    context,
  );
  return {
    series,
    sensorNames: sensors.texts,
    ...timeline.labels,
    layout: { timeAxis: "rows", corner: "time" },
  };
}

export function readDatedHeader(
  table: Table,
  columns: readonly Column[],
  steps: readonly Column[],
  context: ReadContext,
): Content {
  const isStep = new Set(steps);
  const others = columns.filter((column) => !isStep.has(column));
  const texts = steps.map(({ heading }) => heading);
  const areClocks = kindOfTimes(texts) === "clock";
  const date = others.find((column) => column.texts && kindOfTimes(column.texts) === "date");
  if (areClocks && date) return readDays(table, steps, others, date, context);

  const names = nameColumn(table, others, context);
  context.notes.push(
    `Steps are columns, with times in the header${names ? ` and names in ${columnNames([names])}` : ""}.`,
  );
  noteLeftOut(
    others.filter((column) => column !== names),
    "as no time",
    context,
  );
  const comeRound = areClocks && new Set(texts).size <= texts.length / 2;
  const timeline = comeRound
    ? { steps: texts.length, labels: { timeLabels: texts, period: new Set(texts).size } }
    : readTimes({ texts, place: (at) => `column ${steps[at].index + 1}` }, false, context);
  return readAcross(table, steps, timeline, names, names && labelsOf(table, names), context);
}
