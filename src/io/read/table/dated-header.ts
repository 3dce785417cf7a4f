// Tables whose headings are times.
import { type ReadContext } from "../options";
import type { Content } from "../../../series/recording";
import { parseClock, parseStamp } from "../../time/parse-time";
import { kindOfTimes, readTimes } from "../../time/read-times";
import { columnNames, namedColumns, noteLeftOut } from "./columns";
import { roleOf } from "./headings";
import { mayNameSensors } from "./sensor-columns";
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
