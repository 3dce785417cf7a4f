import { InputError } from "../../errors";
import type { ReadContext } from "../read-options";
import type { Labels } from "../../series/recording";
import { quoted } from "../words";
import { chooseDateOrder } from "./date-order";
import { formatTimes } from "./format-time";
import { gridFrom } from "./grid";
import { describeInterval, parseInterval, usualPeriod } from "./interval";
import { DAY, parseStamp } from "./parse-time";

const LAST_TIME = Date.UTC(10_000, 0);

/** The labels that `start` and `interval` give to data without dates. `slots` are the steps in a day of an array. */
export function givenTimes(steps: number, slots: number | undefined, context: ReadContext): Labels {
  const { start, interval: length } = context.options;
  if (length === undefined) {
    if (start === undefined) return {};
    throw new InputError("`start` needs `interval` too; give the length of a step, as in 15min");
  }
  const interval = parseInterval(length);
  const period = slots ?? usualPeriod(interval);
  if (start === undefined) return { interval, period };

  const stamp = parseStamp(start.trim());
  if (!stamp) throw new InputError(`\`start\` is ${quoted(start)}; give a time such as 2024-03-01T06:00`);
  const grid = gridFrom(stamp.wall[chooseDateOrder([stamp], [start], () => "`start`", context)], interval);
  // An array's days each start at the same time, though their slots may not fill them.
  const daily = slots !== undefined && slots * interval <= DAY ? slots : Infinity;
  const times = Float64Array.from(
    { length: steps },
    (_, step) => grid.time(step % daily) + Math.floor(step / daily) * DAY,
  );
  if (!(times[steps - 1] < LAST_TIME)) {
    throw new InputError(
      `${steps} steps of ${describeInterval(interval)} end after the year 9999; give a shorter \`interval\``,
    );
  }
  const offsets = stamp.offset === undefined ? undefined : times.map(() => stamp.offset!);
  return { timeLabels: formatTimes(times, start.trim(), offsets), times, interval, period };
}
