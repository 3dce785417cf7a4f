// A row for each day, or each sensor and day, and a column for each time of day.
import type { ReadContext } from "../options";
import { parseClock } from "../../time/parse-time";
import { countedClocks, digitClocks, spelledClockText } from "../../time/short-forms";
import { quoted } from "../../../words";
import { columnNames, namedColumns, noteLeftOut } from "./columns";
import { findTimes, type RowTimes } from "./row-times";
import { numericIds } from "./sensor-columns";
import type { Column } from "./column";
import { joinCoded } from "./coded";
import type { Parts, Table } from "./table";
import { hasClock } from "./time-parts";

interface Slots {
  readonly columns: readonly Column[];
  readonly clocks: readonly string[];
  /** Whether the headings are mere numbers, which could as well be sensors'. */
  readonly areNumbers: boolean;
}

const NUMBERED = /^((v|t|p|hh|slot|period|interval)[ _]?)?\d+(\.0+)?$/i;

/** The columns that are headed by times of day, if most are. A heading that starts like one counts, so that a typo is named. */
function slotColumns(all: readonly Column[]): Slots | undefined {
  const values = all.filter((column) => !column.isText && !column.role);
  const spelled = values.filter(({ heading }) => spelledClockText(heading));
  if (spelled.length > values.length / 2) {
    const columns = values.filter(({ heading }) => spelledClockText(heading) || /^\d+:\d/.test(heading));
    const clocks = columns.map(({ heading }) => spelledClockText(heading) ?? heading);
    // Sensors may be called H1 and H2, or 1-2 and 2-3.
    const areNumbers = spelled.length < 12 && spelled.some(({ heading }) => !(parseClock(heading) >= 0));
    return { columns, clocks, areNumbers };
  }
  const columns = values.filter(({ heading }) => NUMBERED.test(heading));
  const headings = columns.map(({ heading }) => heading);
  const clocks = columns.length > values.length / 2 && (digitClocks(headings) ?? countedClocks(headings));
  return clocks ? { columns, clocks, areNumbers: !headings.includes("0000") } : undefined;
}

function sensorColumns(others: readonly Column[], days: RowTimes): Column[] {
  const names = others.filter(
    ({ mayNameSensors, role }) => mayNameSensors && role !== "calendar" && role !== "day",
  );
  if (days.count === days.codes.length) return names.filter((column) => column.distinct === 1).slice(0, 1);
  // A remark or a kind of day that goes with the date tells no rows apart.
  const telling = names.filter((column) => joinCoded(days, column.coded).texts.length > days.count);
  if (telling.length > 0) return telling;
  return names.length > 0 ? names : numericIds(others, days);
}

/** Undefined where the table has another layout. */
export function daysLayout(table: Table, columns: Column[], context: ReadContext): Parts | undefined {
  const slots = slotColumns(columns);
  if (!slots) return undefined;
  const others = columns.filter((column) => !slots.columns.includes(column));
  const days = findTimes(table, others, context);
  if (!days?.areDates || hasClock(days.texts)) return undefined;
  const rest = others.filter((column) => !days.columns.includes(column));
  const named = namedColumns(table, "sensor", context) ?? sensorColumns(rest, days);
  const [first, last] = [slots.columns[0], slots.columns.at(-1)!].map(({ heading }) => quoted(heading));
  if (slots.areNumbers && context.options.value !== undefined) return undefined;
  if (slots.areNumbers && named.length === 0 && context.options.timeAxis !== "columns") {
    context.warnings.push(
      `${first} to ${last} in ${table.name} are read as sensors; if they are times of day, give \`timeAxis\` columns`,
    );
    return undefined;
  }

  const example = slots.clocks[0] === slots.columns[0].heading ? "" : `: ${first} is ${slots.clocks[0]}`;
  context.notes.push(
    `A row is a day, by ${columnNames([...days.columns, ...named])}, and a column a time of day${example}.`,
  );
  noteLeftOut(rest, named, "as no time of day", context);
  const { columns: values, clocks } = slots;
  return { kind: "days", hasTimes: true, time: days.columns, sensor: named, values, clocks };
}
