// Reads a whole table by its layout.
import { InputError } from "../../../errors";
import type { Content } from "../../../series/recording";
import { LEAST_UNIX_TIME, numericDates, parseClock } from "../../time/parse-time";
import { kindOfTimes, readTimes } from "../../time/read-times";
import { dayStart, joinDateAndClock } from "../../time/service-day";
import type { FileSteps, TypedTimes } from "../../time/steps";
import type { ReadContext } from "../options";
import { columnNames, requireNumbers } from "./columns";
import { gather } from "./gather";
import type { TableLayout } from "./layout";
import { type RowTimes, timesIn } from "./row-times";
import { sensorsIn } from "./sensor-columns";
import { type Coded, recode } from "./coded";
import type { Parts, Table } from "./table";
import { withoutTotalsStep } from "./totals";

/** With no `stepOf`, the steps are in the table's order. */
type Steps = Pick<FileSteps, "steps" | "labels"> & { readonly stepOf?: ArrayLike<number> };

/** Where a table's values belong. */
interface Placing {
  readonly fileSteps: Steps;
  /** By row: the place in `stepOf` of its first value. Without it, the rows count. */
  readonly firsts?: Int32Array;
  /** Each row's sensor. Without it, the columns are the sensors. */
  readonly sensors?: Pick<Coded, "codes">;
  readonly sensorNames?: readonly string[];
  readonly corner?: string;
}

/** Labels that are different whole numbers count steps, so an absent one is a gap. Others only name them. */
function labelledSteps(typed: TypedTimes, areHeadings: boolean, context: ReadContext): Steps {
  const { texts } = typed;
  const areCounts = texts.every((label) => /^\d+$/.test(label));
  // Down the rows, whole numbers in the range of a spreadsheet's days are more often a part of a long index.
  const areDates =
    areCounts && !areHeadings ? Number(texts[0]) >= LEAST_UNIX_TIME : !!numericDates(texts.map(Number));
  if ((areCounts || areDates) && new Set(texts).size === texts.length)
    return readTimes(typed, areDates, context);
  return { steps: texts.length, labels: { timeLabels: texts } };
}

/** Times with no date that come round again can only be taken in their order. */
const roundSteps = (timeLabels: readonly string[]): Steps => ({
  steps: timeLabels.length,
  labels: { timeLabels, period: new Set(timeLabels).size },
});

function placeWide(table: Table, { time, values, hasTimes }: Parts, context: ReadContext): Placing {
  const sensorNames = table.hasHeader ? values.map(({ heading }, at) => heading || String(at)) : undefined;
  const names = { sensorNames, corner: time.length > 1 ? "time" : time[0]?.heading };
  if (time.length === 0) return { ...names, fileSteps: { steps: table.rows, labels: {} } };
  if (!hasTimes) {
    const typed = { texts: time[0].labels, place: (row: number) => table.place(row) };
    return { ...names, fileSteps: labelledSteps(typed, false, context) };
  }
  const times = timesIn(table, time, context);
  if (!times.areDates && time.length === 1 && table.rows >= 2 * times.count && !context.options.duplicates) {
    context.notes.push(
      `The times in ${columnNames(time)} come round again, so the rows are taken in their order.`,
    );
    return { ...names, fileSteps: roundSteps(time[0].labels) };
  }
  const fileSteps = times.fileSteps();
  const stepOf = recode(times.codes, fileSteps.stepOf);
  if (stepOf.some((step, row) => step < stepOf[row - 1]))
    context.notes.push("The rows are put in order of time.");
  return { ...names, fileSteps: { ...fileSteps, stepOf } };
}

function placeAcross(table: Table, { sensor, values, hasTimes }: Parts, context: ReadContext): Placing {
  const texts = values.map(({ heading }) => heading);
  const typed = { texts, place: (at: number) => `column ${values[at].index + 1}` };
  let fileSteps: Steps = { steps: values.length, labels: {} };
  if (hasTimes) {
    const comeRound = kindOfTimes(texts) === "clock" && new Set(texts).size <= texts.length / 2;
    fileSteps = comeRound ? roundSteps(texts) : readTimes(typed, false, context);
  } else if (table.hasHeader) fileSteps = labelledSteps(typed, true, context);
  const firsts = new Int32Array(table.rows);
  const [sensorNames, corner] = [sensor[0] && sensor[0].labels, sensor[0]?.heading];
  return { fileSteps, firsts, sensors: { codes: firsts.map((_, row) => row) }, sensorNames, corner };
}

function slotsOfDays(
  table: Table,
  days: RowTimes,
  slots: readonly string[],
  context: ReadContext,
): FileSteps {
  const clocks = slots.map(parseClock);
  if (clocks.filter((clock, at) => clock < clocks[at - 1]).length > slots.length / 2) clocks.reverse();
  const start = dayStart((visit) => clocks.forEach((clock) => visit(0, 0, clock)), context);
  days.account();
  const texts = days.texts.flatMap((date) => slots.map((clock) => joinDateAndClock(date, clock, start)));
  const place = (at: number): string => table.place(days.codes.indexOf(Math.floor(at / slots.length)));
  return readTimes({ texts, place }, false, context);
}

/** Each row names its sensor and its time, or with `clocks` its day. */
function placeLong(table: Table, { time, sensor, clocks }: Parts, context: ReadContext): Placing {
  const times = timesIn(table, time, context);
  const sensors =
    sensor.length > 0
      ? sensorsIn(table, sensor, times, context)
      : { texts: ["value"], codes: new Int32Array(table.rows) };
  return {
    fileSteps: clocks ? slotsOfDays(table, times, clocks, context) : times.fileSteps(sensors.codes),
    firsts: clocks ? times.codes.map((day) => day * clocks.length) : times.codes,
    sensors,
    sensorNames: sensors.texts,
    corner: (!clocks && time.length === 1 && time[0].heading) || "time",
  };
}

const PLACERS = { wide: placeWide, across: placeAcross, long: placeLong, days: placeLong };

export function applyLayout(table: Table, layout: TableLayout, context: ReadContext): Content {
  const { kind, hasTimes } = layout;
  const [time, sensor, values] = [layout.time, layout.sensor, layout.values].map((numbers) =>
    numbers.map((number) => table.columns[number - 1]),
  );
  const placing = PLACERS[kind](table, { ...layout, time, sensor, values }, context);
  const { fileSteps, firsts, sensors: { codes } = {}, sensorNames, corner } = placing;
  const { steps, stepOf, labels } = fileSteps;
  requireNumbers(table, values.length > 0 ? values : table.columns.slice(-1));
  if (values.length === 0)
    throw new InputError(`${table.name} has times or names but no values; give a column of numbers`);

  const sensors = sensorNames?.length ?? (codes ?? values).length;
  let isInPlace = kind === "wide" && steps === table.rows;
  for (let row = 0; isInPlace && stepOf && row < steps; row++) isInPlace = stepOf[row] === row;
  const block = isInPlace ? table.asBlock?.(values) : undefined;
  const isAcross = kind === "across";
  const forEach = (visit: (sensor: number, step: number, value: number, origin: number) => void): void => {
    for (let row = 0; row < table.rows; row++) {
      for (let at = 0; at < values.length; at++) {
        const place = firsts ? firsts[row] + at : row;
        const step = stepOf ? stepOf[place] : place;
        visit(codes ? codes[row] : at, step, values[at].at(row), isAcross ? at : row);
      }
    }
  };
  const place = (at: number): string => (isAcross ? `column ${values[at].index + 1}` : table.place(at));
  const content: Content = {
    series: block
      ? { sensors, steps, values: block }
      : gather({ sensors, sensorNames, fileSteps, forEach, place }, context),
    sensorNames,
    ...labels,
    layout: { timeAxis: isAcross ? "columns" : "rows", corner, bare: !sensorNames && !labels.timeLabels },
  };
  return hasTimes ? content : withoutTotalsStep(content, context);
}
