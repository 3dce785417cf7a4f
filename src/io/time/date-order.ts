import { InputError } from "../../errors";
import type { ReadContext } from "../read/options";
import { quoted } from "../../words";
import { DATE_ORDERS, type DateOrder, dependsOnOrder, type Stamp } from "./parse-time";
import { DAY, differences } from "../../series/duration";
import { sortedDistinct } from "../../series/order";
import type { TypedTimes } from "./steps";

/** What speaks for an order where the dates fit both, and how a message says so. */
interface Evidence {
  merit(order: DateOrder): number;
  effect: string;
}

/** A weekend or a holiday apart, the days follow each other evenly. */
function evenSpacing(stamps: readonly Stamp[]): Evidence {
  const merit = (order: DateOrder): number => {
    const gaps = differences(sortedDistinct(stamps.map(({ wall }) => Math.floor(wall[order] / DAY))));
    const hasClock = stamps.some(({ wall }) => wall[order] % DAY !== 0);
    return Number(gaps.length > 0 && Math.max(...gaps) <= (hasClock ? 7 : 4 * Math.min(...gaps)));
  };
  return { merit, effect: "spaces them evenly" };
}

/** Whether 01/02/2024 is in February or January. One order serves the whole file. */
export function chooseDateOrder(
  stamps: readonly Stamp[],
  { texts, place }: TypedTimes,
  { name, options, warnings }: ReadContext,
  { merit, effect } = evenSpacing(stamps),
): DateOrder {
  const misfitOf = (order: DateOrder): number => stamps.findIndex(({ wall }) => Number.isNaN(wall[order]));
  const cite = (index: number): string => `${quoted(texts[index])} at ${place(index)}`;
  if (options.dates && misfitOf(options.dates) < 0) return options.dates;
  if (options.dates)
    throw new InputError(
      `${name}: ${cite(misfitOf(options.dates))} is not a ${options.dates} date; correct it, or \`dates\``,
    );
  const [notDayFirst, notMonthFirst] = DATE_ORDERS.map(misfitOf);
  if (notDayFirst >= 0 && notMonthFirst >= 0)
    throw new InputError(
      `${name} mixes date orders: ${cite(notMonthFirst)} is day-first and ${cite(notDayFirst)} month-first; write them one way`,
    );
  if (notDayFirst >= 0) return "month-first";
  const ambiguous = stamps.findIndex(dependsOnOrder);
  // Nobody puts the month first between points.
  if (notMonthFirst >= 0 || ambiguous < 0 || /^\d+\./.test(texts[ambiguous])) return "day-first";

  const lead = merit("day-first") - merit("month-first");
  if (lead === 0)
    throw new InputError(
      `${name}: ${cite(ambiguous)} could be day-first or month-first; give \`dates\` day-first or \`dates\` month-first`,
    );
  const order = lead > 0 ? "day-first" : "month-first";
  warnings.push(
    `dates such as ${quoted(texts[ambiguous])} in ${name} are read ${order}, which ${effect}; if they are not, give \`dates\``,
  );
  return order;
}
