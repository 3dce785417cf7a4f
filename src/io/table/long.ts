// A row for each sensor and time.
import { InputError } from "../../errors";
import type { ReadContext } from "../read-options";
import type { Content } from "../recording";
import { columnNames, namedColumns, noteLeftOut, requireNumbers } from "./columns";
import { gather } from "./gather";
import { isTimeRole, roleOf } from "./headings";
import { type Coded, coded, type Column, encode, isText, joinCoded, type Table } from "./table";
import type { RowTimes } from "./row-times";

/** The choice of columns is tried on this many rows. */
const SAMPLE = 200_000;

interface Candidate extends Coded {
  readonly column: Column;
}

/** How many of the first rows differ in their codes, as a share. */
export function shareUnique(codes: readonly Int32Array[]): number {
  const rows = Math.min(SAMPLE, codes[0].length);
  return new Set(Array.from({ length: rows }, (_, row) => codes.map((each) => each[row]).join())).size / rows;
}

export function isWhole(table: Table, column: Column): boolean {
  for (let row = 0; row < Math.min(SAMPLE, table.rows); row++)
    if (!Number.isInteger(table.number(row, column))) return false;
  return true;
}

export const mayNameSensors = (column: Column): boolean =>
  roleOf(column.heading) === "sensor" || isText(column);

/** Whether a column could hold the measurements. */
export function mayHoldValues(column: Column): boolean {
  const role = roleOf(column.heading);
  const isIndex = role === "index" && (column.heading !== "" || column.texts !== undefined);
  return (
    !isIndex &&
    !isTimeRole(role) &&
    !["sensor", "calendar", "position"].includes(role ?? "") &&
    (column.numbers > 0 || column.words === 0)
  );
}

/** The columns that tell apart the rows of one time. None where the table is wide. */
export function findSensorColumns(table: Table, others: readonly Column[], times: RowTimes): Column[] {
  const timesRepeat = table.rows >= 1.5 * times.count;
  const repeating = (columns: Column[]): Candidate[] =>
    columns
      .map((column) => ({ column, ...coded(table, column) }))
      .filter(({ texts }) => texts.length < table.rows && texts.length <= 0.75 * table.rows + 1);
  let candidates = repeating(
    others.filter((column) => (timesRepeat ? mayNameSensors(column) : roleOf(column.heading) === "sensor")),
  );
  if (candidates.length === 0 && timesRepeat && others.length > 1 && others.length < 8) {
    // Sensor ids are whole numbers that come back at every time.
    candidates = repeating(others.filter((column) => isWhole(table, column))).filter(
      ({ texts, codes }) =>
        texts.length * times.count <= 3 * table.rows && shareUnique([times.codes, codes]) > 0.95,
    );
    return candidates.length === 1 ? [candidates[0].column] : [];
  }
  if (candidates.length < 2)
    return candidates
      .filter(({ texts }) => texts.length > 1 || others.filter(mayHoldValues).length === 1)
      .map(({ column }) => column);

  const rank = ({ column }: Candidate): number => Number(roleOf(column.heading) !== "sensor");
  candidates.sort((a, b) => rank(a) - rank(b) || a.texts.length - b.texts.length);
  const chosen: Candidate[] = [];
  for (let share = 0; share < 0.9;) {
    const shares = candidates.map((each) =>
      shareUnique([times.codes, ...[...chosen, each].map(({ codes }) => codes)]),
    );
    const best = Math.max(...shares);
    if (best < 1.1 * share) break;
    chosen.push(candidates[shares.findIndex((each) => each >= 0.98 * best)]);
    share = best;
  }
  return chosen.map(({ column }) => column).sort((a, b) => a.index - b.index);
}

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

/** Digits compare as numbers, and nothing depends on the machine's locale. */
function byName(names: readonly string[]): number[] {
  const keys = names.map((name) => name.replace(/\d+/g, (digits) => digits.padStart(20, "0")) + "\0" + name);
  return names.map((_, index) => index).sort((a, b) => (keys[a] < keys[b] ? -1 : 1));
}

/** Names that look the same are the same, whatever kind of space or accent they were typed with. */
function mergeAlike({ texts, codes }: Coded): Coded {
  const alike = encode(texts.length, (code) =>
    texts[code]
      .normalize()
      .replace(/\s/g, " ")
      .replace(/[\u200b\ufeff]/g, ""),
  );
  const firsts: string[] = [];
  texts.forEach((text, code) => (firsts[alike.codes[code]] ??= text));
  return { texts: firsts, codes: codes.map((code) => alike.codes[code]) };
}

/** Each row's sensor. Sensors are sorted by name, so that the order of the rows changes nothing. */
export function sensorsIn(table: Table, columns: readonly Column[]): Coded {
  const { texts, codes } = columns
    .map((column) => {
      const labels = coded(table, column);
      const row = labels.codes.indexOf(labels.texts.indexOf(""));
      if (row < 0) return mergeAlike(labels);
      throw new InputError(
        `${table.name}, ${table.place(row)} has no sensor in ${columnNames([column])}; fill it in, or delete the row`,
      );
    })
    .reduce((first, second) => joinCoded(first, second, (a, b) => `${a} / ${b}`));
  const order = byName(texts);
  const places: number[] = [];
  order.forEach((code, place) => (places[code] = place));
  return { texts: order.map((code) => texts[code]), codes: codes.map((code) => places[code]) };
}

export function readLong(
  table: Table,
  others: readonly Column[],
  times: RowTimes,
  sensorColumns: readonly Column[],
  context: ReadContext,
): Content {
  const sensors = sensorsIn(table, sensorColumns);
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

  const timeline = times.timeline();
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
