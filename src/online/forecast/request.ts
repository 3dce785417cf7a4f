// Checks on what is asked of a forecast.
import { refuse, requireWhole } from "../../checks";
import { InputError } from "../../errors";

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
