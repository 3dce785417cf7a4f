// Checks on what is asked of a forecast.
import { refuse, requireWhole } from "../../checks";
import { InputError } from "../../errors";
import { DAY, durationOf } from "../../series/duration";
import { learnClock } from "../clock";
import { nextPosition, timeAt } from "../../series/grid";
import { positionsOf } from "../learn";

export const DEFAULT_LEVEL = 0.9;

/** Each cell takes 32 bytes, in four matrices. */
const [MOST_CELLS, MOST_AHEAD] = [1e8, 1e5];

/** The interval's level as a share. One from 50 up is a percentage. */
export function levelOf(level = DEFAULT_LEVEL): number {
  if (typeof level === "number" && level > 0 && level < 1) return level;
  if (typeof level === "number" && level >= 50 && level < 100) return level / 100;
  return refuse("level", level, "a share between 0 and 1, such as 0.9, or a percentage from 50 to under 100");
}

/** `cells` is how many forecasts are made at each distance ahead. */
export function checkHorizon(horizon: number, cells = 1): void {
  requireWhole("horizon", horizon, 1, MOST_AHEAD);
  if (horizon * cells <= MOST_CELLS) return;
  throw new InputError(
    `a \`horizon\` of ${horizon} makes ${horizon * cells} forecasts, and the limit is ${MOST_CELLS}; ask for fewer steps`,
  );
}

/** Checks a number of steps, or a time such as "1d". */
export function checkAhead(horizon: number | string): void {
  if (typeof horizon !== "string") checkHorizon(horizon);
  else if (!(durationOf(horizon) > 0))
    refuse("horizon", horizon, "a whole number of steps, or a time such as 90min or 1d");
}

/** The steps that fall within a time after the last one, and at least one. Nights and days that the data leaves out have none. */
export function stepsAhead(horizon: number | string, times?: ArrayLike<number>): number {
  checkAhead(horizon);
  if (typeof horizon !== "string") return horizon;
  if (!times || times.length < 2)
    throw new InputError(`\`horizon\` is ${horizon}, and the data has no times; give a number of steps`);
  const clock = learnClock(Float64Array.from(times));
  let position = positionsOf(clock, Float64Array.from(times)).at(-1)!;
  // Months differ from the mean month by some days.
  const end = timeAt(clock, position) + durationOf(horizon) + (clock.months ? 3 * DAY : 0);
  let steps = 0;
  while (steps <= MOST_AHEAD && timeAt(clock, (position = nextPosition(clock, position))) <= end) steps++;
  return Math.max(1, steps);
}
