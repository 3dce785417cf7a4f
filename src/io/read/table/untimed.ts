// Tables with neither a column nor a header of dates: which way does time run, and what labels are there?
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import type { TimeAxis } from "../../../series/recording";
import { LEAST_UNIX_TIME, numericDates } from "../../time/parse-time";
import { columnNames, namedColumns, noteLeftOut } from "./columns";
import { isTimeRole, roleOf } from "./headings";
import { isRamp } from "./numeric-header";
import type { Column } from "./column";
import type { Parts, Table } from "./table";

/** What a row or column of labels says of its axis. "numbered" is 0, 1, 2 or V1, V2, V3, which fits either. */
type Evidence = "sensors" | "steps" | "names" | "numbered" | "none";

const FEWEST_COUNTED = 8;

function evidenceOf(labels: readonly string[], heading = ""): Evidence {
  if (roleOf(heading) === "sensor" && heading.toLowerCase() !== "id") return "sensors";
  const parts = labels.slice(0, 1000).map((label) => /^(\D*)(\d+(?:\.\d+)?)$/.exec(label));
  const prefix = parts[0]?.[1] ?? "";
  if (!parts.every((part) => part?.[1] === prefix)) return "names";
  const role = prefix === "" ? undefined : roleOf(prefix);
  if (role === "sensor" || /^s_?$/i.test(prefix)) return "sensors";
  if (isTimeRole(role)) return "steps";
  const numbers = parts.map((part) => Number(part![2]));
  const isMostlyCounting =
    numbers.filter((value, at) => value === numbers[at - 1] + 1).length >= numbers.length / 2 &&
    numbers[0] < 100;
  return /^(|v|x|var|col(umn)?_?)$/i.test(prefix) &&
    (isMostlyCounting || (isRamp(numbers) && numbers[0] <= 1) || numbers.length === 1)
    ? "numbered"
    : "names";
}

/** Absent rows break the ramp, but most steps are still the same. */
function areUnixTimes(values: readonly number[]): boolean {
  if (!(values[0] >= LEAST_UNIX_TIME) || !numericDates(values)) return false;
  const steps = values.slice(1).map((value, at) => value - values[at]);
  const usual = steps.toSorted((a, b) => a - b)[steps.length >> 1];
  return usual > 0 && steps.filter((step) => step === usual).length > steps.length / 2;
}

/** Row numbers, elapsed time or evenly spaced Unix times, under no telling heading. A made-up matrix may have ramps everywhere. */
function countsRows(table: Table, [first, second]: readonly Column[]): boolean {
  if (!second || table.rows < FEWEST_COUNTED) return false;
  const [values, beside] = [first, second].map((column) =>
    Array.from({ length: Math.min(table.rows, 1000) }, (_, row) => column.at(row)),
  );
  const step = values[1] - values[0];
  // Under a header it may count in any unit, as elapsed seconds do.
  const isCounter = (values[0] === 0 || values[0] === step) && (table.hasHeader ? step > 0 : step === 1);
  const isEven = (isCounter || numericDates(values) !== undefined) && isRamp(values);
  return (isEven || areUnixTimes(values)) && !isRamp(beside);
}

/** Under a heading such as "road", numbers are readings unless they could be ids, and all differ or come round. */
function holdsNames(column: Column, width: number): boolean {
  if (column.isText || !column.mayNameSensors) return column.isText;
  const { distinct, rows, isWhole } = column;
  return (isWhole || rows < width) && (distinct === rows || distinct <= rows / 2);
}

/** The column that names or numbers the rows. */
function findRowLabels(table: Table, columns: readonly Column[], context: ReadContext): Column | undefined {
  const { index } = context.options;
  const [first] = columns;
  const named = namedColumns(table, "sensor", context);
  if (named || index) return named?.[0] ?? (index === "yes" ? first : undefined);
  if (columns.length < 2) return undefined;
  if (!table.hasHeader) {
    if (first.isText) return first;
  } else {
    const isUnique = (column: Column): boolean => column.isText && column.distinct === table.rows;
    const names = columns.filter((column) => holdsNames(column, table.columns.length));
    const labels =
      names.find(isUnique) ?? names.find((column) => column === first || column.role === "sensor");
    if (labels) return labels;
    if (first.role === "index") return first;
  }
  if (!countsRows(table, columns)) return undefined;
  context.warnings.push(
    `${first.name} of ${table.name} rises evenly and is read as labels; if it is data, give \`index\` no`,
  );
  return first;
}

function chooseAxis(
  across: Evidence,
  down: Evidence,
  isTall: boolean,
  isSquare: boolean,
): [TimeAxis, string] {
  if (down === "sensors" || across === "steps") return ["columns", "by the labels"];
  if (across === "sensors" || down === "steps") return ["rows", "by the labels"];
  if (across === "names" && down !== "names") return ["rows", "the header names the sensors"];
  if (down === "names" && across !== "names") return ["columns", "each row has a name"];
  return [isTall ? "rows" : "columns", isSquare ? "the file is square" : "the longer axis"];
}

export function untimedLayout(table: Table, columns: readonly Column[], context: ReadContext): Parts {
  const { options, notes } = context;
  const labelColumn = findRowLabels(table, columns, context);
  const others = columns.filter((column) => column !== labelColumn);
  const isLabel = (column: Column): boolean =>
    column.role === "sensor"
      ? holdsNames(column, table.columns.length)
      : /index|position/.test(column.role ?? "");
  const isExtra = (column: Column): boolean =>
    table.hasHeader &&
    ((column.numbers === 0 && column.words > 0) || (!!labelColumn && column.index < 8 && isLabel(column)));
  const values = namedColumns(table, "value", context) ?? others.filter((column) => !isExtra(column));
  const rowLabels = labelColumn && labelColumn.labels;
  const headings = table.hasHeader ? values.map(({ heading }) => heading) : undefined;

  const [guess, why] = chooseAxis(
    headings ? evidenceOf(headings) : "none",
    rowLabels ? (options.sensor ? "sensors" : evidenceOf(rowLabels, labelColumn.heading)) : "none",
    table.rows > values.length,
    table.rows === values.length,
  );
  const timeAxis = options.timeAxis ?? guess;
  if (timeAxis === "columns" && rowLabels && !options.timeAxis && new Set(rowLabels).size <= table.rows / 2) {
    throw new InputError(
      `${table.name} repeats the sensors in ${columnNames([labelColumn])}, but has no clear column of times; name it with \`time\``,
    );
  }
  const other = timeAxis === "rows" ? "columns" : "rows";
  notes.push(
    `Steps are ${timeAxis}${options.timeAxis ? "" : ` (${why}; if not, give \`timeAxis\` ${other})`}.`,
  );
  if (!options.value) noteLeftOut(others, values, "as no sensor's values", context);
  const labels = labelColumn ? [labelColumn] : [];
  return timeAxis === "rows"
    ? { kind: "wide", hasTimes: false, time: labels, sensor: [], values }
    : { kind: "across", hasTimes: false, time: [], sensor: labels, values };
}
