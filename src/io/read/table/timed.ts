// Tables with a column of times: long, or wide with time down the rows.
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import { columnNames, namedColumns, noteLeftOut, requireNumbers } from "./columns";
import { isTimeRole, plainHeading } from "./headings";
import type { RowTimes } from "./row-times";
import { findSensorColumns } from "./sensor-columns";
import { NARROW } from "./time-parts";
import type { Column } from "./column";
import { joinCoded } from "./coded";
import type { Parts, Table } from "./table";

/** Whether a text is the name of one. */
export type KnownSensors = (name: string) => boolean;

/** A sensor may be called "t" or "NO" too, so a heading alone rules out no column. */
function isSensor(column: Column): boolean {
  if (column.mayHoldValues) return true;
  const { role } = column;
  if (column.words > 0 || (role === "index" && column.index === 0)) return false;
  const isCalendar = column.heading.length > 1 && (isTimeRole(role) || role === "calendar");
  if (isCalendar && column.isWhole) return false;
  // Row numbers only rise, and an id or a latitude stays as it is. A meter rises too, but unevenly.
  const riseAt = (row: number): number => column.at(row) - column.at(row - 1);
  const isId = role !== "sensor" || plainHeading(column.heading) === "id";
  for (let row = 1; row < column.rows; row++)
    if (riseAt(row) < 0 || (!isId && row > 1 && Math.abs(riseAt(row) - riseAt(row - 1)) > 0)) return true;
  return false;
}

/** The column, or the two, whose first row names a known sensor. One sensor may be called "value", and still come in long rows. */
function knownSensorColumns(others: readonly Column[], known: KnownSensors): Column[] {
  const headed = others.filter(({ heading }) => known(heading)).length;
  const likely = others.filter((column) => column.mayNameSensors && !known(column.heading));
  if (headed > 1 || others.length < 2) return [];
  const pairs = likely.flatMap((first, at) => likely.slice(at + 1).map((second) => [first, second]));
  const singles = [...likely, ...(headed === 0 && others.length === 2 ? others : [])].map((each) => [each]);
  const isKnown = (columns: Column[]): boolean =>
    known(columns.map((column) => column.labels[0]).join(" / "));
  return (
    [...pairs, ...singles].find(isKnown) ?? (headed === 0 && others.length < NARROW ? likely.slice(0, 1) : [])
  );
}

/** `detect` reads each of these as a measure. */
export class SeveralValues extends InputError {
  constructor(readonly columns: readonly Column[]) {
    super(`\`value\` names ${columnNames(columns)}; a long table takes one, or several in detect`);
  }
}

function valueColumn(table: Table, others: Column[], sensor: Column[], context: ReadContext): Column[] {
  const named = namedColumns(table, "value", context);
  if (named && named.length > 1) throw new SeveralValues(named);
  const candidates = named ?? others.filter(({ mayHoldValues }) => mayHoldValues);
  if (candidates.length === 1) return candidates;
  if (candidates.length === 0 && others.length === 1 && !others[0].isText) return others;
  const { codes } = sensor.map((each) => each.coded).reduce((a, b) => joinCoded(a, b));
  const variesWithinSensor = (column: Column): boolean => {
    const firsts: number[] = [];
    return codes.some((code, row) => !Object.is((firsts[code] ??= column.at(row)), column.at(row)));
  };
  const only = [variesWithinSensor, ({ role }: Column) => role === "value"]
    .map((test) => candidates.filter(test))
    .find(({ length }) => length === 1);
  if (only) return only;
  if (candidates.length === 0) requireNumbers(table, others.slice(-1));
  const found = candidates.length === 0 ? "no column of values" : `numbers in ${columnNames(candidates, 20)}`;
  throw new InputError(
    `${table.name} has a row for each sensor and time, and ${found}; name the column to use with \`value\``,
  );
}

export function timedLayout(
  table: Table,
  columns: readonly Column[],
  times: RowTimes,
  context: ReadContext,
  known?: KnownSensors,
): Parts {
  const { notes, options } = context;
  const time = times.columns;
  const others = columns.filter((column) => !time.includes(column));
  const sensor =
    namedColumns(table, "sensor", context) ??
    (known ? knownSensorColumns(others, known) : findSensorColumns(others, times));
  if (sensor.some((column) => time.includes(column))) {
    throw new InputError(
      `${columnNames(sensor)} cannot hold both times and sensors; correct \`time\` or \`sensor\``,
    );
  }
  const rest = others.filter((column) => !sensor.includes(column));
  if (sensor.length > 0) {
    const values = valueColumn(table, rest, sensor, context);
    notes.push(
      `A long table: times in ${columnNames(time)}, sensors in ${columnNames(sensor)}, values in ${columnNames(values)}.`,
    );
    if (!options.value) noteLeftOut(rest, values, "as it has no part in that", context);
    return { kind: "long", hasTimes: true, time, sensor, values };
  }
  const values =
    namedColumns(table, "value", context) ??
    rest.filter((column) => !table.hasHeader || known?.(column.heading) || isSensor(column));
  notes.push(`Steps are rows, with times in ${columnNames(time)}.`);
  if (!options.value) noteLeftOut(rest, values, "as no sensor's values", context);
  return { kind: "wide", hasTimes: true, time, sensor, values };
}
