import { InputError } from "../../errors";
import type { ReadContext } from "../read/options";
import { quoted } from "../../words";
import { type DateOrder, DAY, type Stamp } from "./parse-time";

const ORDERS: DateOrder[] = ["day-first", "month-first"];

/** A weekend or a holiday apart, the days follow each other evenly. */
function isEven(times: number[], hasClock: boolean): boolean {
  const days = [...new Set(times.map((time) => Math.floor(time / DAY)))].sort((a, b) => a - b);
  const gaps = days.slice(1).map((day, index) => day - days[index]);
  return gaps.length > 0 && Math.max(...gaps) <= (hasClock ? 7 : 4 * Math.min(...gaps));
}

/** Whether 01/02/2024 is in February or January. One order serves the whole file. */
export function chooseDateOrder(
  stamps: readonly Stamp[],
  texts: readonly string[],
  place: (index: number) => string,
  { name, options, warnings }: ReadContext,
): DateOrder {
  const misfits = ORDERS.map((order) => stamps.findIndex(({ wall }) => Number.isNaN(wall[order])));
  const [notDayFirst, notMonthFirst] = misfits;
  const cite = (index: number): string => `${quoted(texts[index])} at ${place(index)}`;
  if (options.dates) {
    const misfit = misfits[ORDERS.indexOf(options.dates)];
    if (misfit < 0) return options.dates;
    throw new InputError(`${name}: ${cite(misfit)} is not a ${options.dates} date; correct it, or \`dates\``);
  }
  if (notDayFirst >= 0 && notMonthFirst >= 0) {
    throw new InputError(
      `${name} mixes date orders: ${cite(notMonthFirst)} is day-first and ${cite(notDayFirst)} month-first; write them one way`,
    );
  }
  if (notDayFirst >= 0) return "month-first";
  const doubtful = stamps.findIndex(({ wall }) => wall["day-first"] !== wall["month-first"]);
  // Nobody puts the month first between points.
  if (notMonthFirst >= 0 || doubtful < 0 || /^\d+\./.test(texts[doubtful])) return "day-first";

  const hasClock = stamps.some(({ wall }) => wall["day-first"] % DAY !== 0);
  const even = ORDERS.filter((order) =>
    isEven(
      stamps.map(({ wall }) => wall[order]),
      hasClock,
    ),
  );
  if (even.length !== 1) {
    throw new InputError(
      `${name}: ${cite(doubtful)} could be day-first or month-first; give \`dates\` day-first or \`dates\` month-first`,
    );
  }
  warnings.push(
    `dates such as ${quoted(texts[doubtful])} are read ${even[0]}, which spaces them evenly; if they are not, give \`dates\``,
  );
  return even[0];
}
