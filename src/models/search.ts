// The options that every model takes: the period, what the user looks for, and the parameters of the scores.
import { InputError } from "../errors";
import { PARAMETERS, type Parameters } from "../routine/parameters";
import { durationOf, usualInterval } from "../series/duration";
import { count, oneOf, type OptionRule } from "./option-rules";

const isSteps = (value: unknown): boolean => /^\d+$/.test(String(value)) && Number(value) > 0;

const longest: OptionRule<number | string> = {
  kind: "word",
  placeholder: "TIME",
  help: "look only for events up to this long: a time such as 3h, or a number of steps",
  wanted: "a time such as 90min, 3h or 2d, or a whole number of steps",
  accepts: (value): value is number | string =>
    isSteps(value) || (typeof value === "string" && durationOf(value) > 0),
};

export const SEARCH = {
  /** Steps in a day, or a like cycle, which the routine follows. By default it is found, or taken from `tau`. */
  period: count(
    "N",
    "steps in a day or a like cycle, which the routine follows (default: found, or `tau`)",
    2,
  ),
  /** Whether scores and events are ranked by how unlikely they are, or by how much they moved. */
  rankBy: oneOf(
    ["surprise", "volume"],
    "rank by how unlikely an event is, or by how much it moved (default: surprise)",
  ),
  direction: oneOf(["rise", "drop", "both"], "look only for rises, or only for drops (default: both)"),
  /** The longest event to look for: a time such as "3h", or a number of steps. */
  longest,
};

export const PARAMETER_RULES = Object.fromEntries(
  Object.entries(PARAMETERS).map(([name, [, least, most, kind]]): [string, OptionRule<number>] => {
    const [isWhole, help] = [kind === "whole", "a parameter of the method"];
    const wanted = `a ${isWhole ? "whole " : ""}number from ${least} to ${most}`;
    const accepts = (value: unknown): value is number =>
      typeof value === "number" && value >= least && value <= most && (!isWhole || Number.isInteger(value));
    return [name, { kind: "number", placeholder: "X", help, wanted, accepts }];
  }),
) as Record<keyof Parameters, OptionRule<number>>;

export const SHARED = { ...SEARCH, ...PARAMETER_RULES };

export function longestSteps(given?: number | string, times?: ArrayLike<number>): number | undefined {
  if (given === undefined || isSteps(given)) return given === undefined ? undefined : Number(given);
  if (!times)
    throw new InputError(`\`longest\` is ${given}, and the data has no times; give a number of steps`);
  return Math.max(1, Math.floor(durationOf(String(given)) / usualInterval(times)) || 1);
}
