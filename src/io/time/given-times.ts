import { InputError } from "../../errors";
import type { ReadContext, ReadOptions } from "../read/options";
import { detectPeriod } from "../../series/period";
import type { Content, NamesAndTimes } from "../../series/recording";
import { chooseDateOrder } from "./date-order";
import { formatTimes } from "./format-time";
import { gridFrom, nextPosition, positionAt, statusAt, timeAt } from "../../series/grid";
import { DAY, modulo } from "../../series/duration";
import { describeInterval, parseInterval, usualPeriod } from "./interval";
import { parseStamp } from "./parse-time";
import { refuse } from "../../checks";

/** The steps in a day, where days start afresh. An array's do, though their slots may not fill them. */
function dailySlots(interval: number, shaped: number | undefined, options: ReadOptions): number | undefined {
  const { slotsPerDay, weekdays } = options;
  const steps = `steps of ${describeInterval(interval)}`;
  if (slotsPerDay !== undefined && slotsPerDay * interval > DAY)
    throw new InputError(
      `${slotsPerDay} ${steps} are more than a day; correct \`slotsPerDay\` or \`interval\``,
    );
  const slots = slotsPerDay ?? (shaped !== undefined && shaped * interval <= DAY ? shaped : undefined);
  if (slots !== undefined || !weekdays) return slots;
  if (DAY % interval === 0) return DAY / interval;
  throw new InputError(`\`weekdays\` needs whole days, which ${steps} do not make; give \`slotsPerDay\``);
}

/** The labels that `start` and `interval` give to data without dates. `shaped` is the steps in a day of an array. */
export function givenTimes(steps: number, shaped: number | undefined, context: ReadContext): NamesAndTimes {
  const { start, interval: length, slotsPerDay, weekdays } = context.options;
  if (weekdays && start === undefined)
    throw new InputError("`weekdays` needs `start` too; give the first step's time, as in 2024-03-01T06:00");
  if (length === undefined) {
    if (start === undefined) return slotsPerDay === undefined ? {} : { period: slotsPerDay };
    throw new InputError("`start` needs `interval` too; give the length of a step, as in 15min");
  }
  const interval = parseInterval(length);
  const slots = dailySlots(interval, shaped, context.options);
  const period = slots === 1 ? (weekdays ? 5 : 7) : (slots ?? shaped ?? usualPeriod(interval));
  if (start === undefined) return { interval, period };

  const stamp = parseStamp(start.trim()) ?? refuse("start", start, "a time such as 2024-03-01T06:00");
  const first = stamp.wall[chooseDateOrder([stamp], { texts: [start], place: () => "`start`" }, context)];
  // Without nights, `start` opens a day. Otherwise it may be any time of one.
  const opening = modulo(first, slots === DAY / interval && shaped === undefined ? interval : DAY);
  const grid = gridFrom(first, interval);
  if (slots) grid.slots = Array.from({ length: slots }, (_, slot) => opening + slot * interval);
  if (weekdays) grid.weekdays = ["open", "open", "open", "open", "open", "closed", "closed"];
  let position = positionAt(grid, first)! - 1;
  if (statusAt(grid, position + 1) === "closed")
    refuse("start", start, "a time that is not at a weekend, or leave out `weekdays`");
  const times = new Float64Array(steps).map(() => timeAt(grid, (position = nextPosition(grid, position))));
  if (!(times[steps - 1] < Date.UTC(10_000, 0)))
    refuse("interval", length, `a shorter one, as ${steps} such steps end after the year 9999`);
  const offsets = stamp.offset === undefined ? undefined : times.map(() => stamp.offset!);
  return { timeLabels: formatTimes(times, start.trim(), offsets), times, interval, period };
}

/** Times given to data that lacks its nights or weekends would date every event wrongly. */
export function warnOfOtherPeriod({ series, period, interval }: Content, context: ReadContext): void {
  const { name, options, warnings } = context;
  if (period === undefined || interval === undefined || interval > DAY) return;
  const found = detectPeriod(series, period);
  if (found === undefined || found === period) return;
  const day = interval === DAY ? 1 : period;
  const cycles = found / period;
  const repeats = `${name} repeats every ${found} steps`;
  if (found === 5 * day && !options.weekdays) {
    warnings.push(`${repeats}, which is 5 days; if it has no weekends, give \`weekdays\``);
  } else if (interval < DAY && Math.abs(cycles - Math.round(cycles)) > 0.02 * cycles) {
    const slots = [found, found / 5, found / 7].find((count) => count % 1 === 0 && count * interval <= DAY);
    const fix = slots
      ? `if nights are left out, give \`slotsPerDay\` ${slots}, and \`weekdays\` if weekends are too`
      : "check `interval`";
    warnings.push(`${repeats}, but the times given have ${period} in a day; ${fix}`);
  }
}
