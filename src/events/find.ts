// The public form of the events, on matrices.
import type { Matrix } from "ml-matrix";
import { InputError } from "../errors";
import { toSeries } from "../series/convert";
import { refuse, requireKnown, requireWhole } from "../checks";
import { type AnomalyEvent, DEFAULT_THRESHOLD, type EventOptions, groupEvents } from "./events";

/** The events in a result of `decompose`, strongest first. */
export function findEvents(
  result: { filled: Matrix; lowRank: Matrix; score: Matrix; times?: ArrayLike<number> },
  options: EventOptions = {},
): AnomalyEvent[] {
  requireKnown("findEvents", options, ["threshold", "links"]);
  const { threshold = DEFAULT_THRESHOLD, links = [] } = options;
  if (!result?.score || !result.filled || !result.lowRank)
    throw new InputError("findEvents takes the result of `await decompose(data)`");
  if (!(Number.isFinite(threshold) && threshold > 0))
    refuse("threshold", threshold, "a finite number above 0");
  if (!Array.isArray(links)) refuse("links", links, "an array of { from, to }");
  const [filled, lowRank, score] = [result.filled, result.lowRank, result.score].map((part) =>
    toSeries(part),
  );
  links.forEach((link, index) => {
    for (const end of ["from", "to"] as const)
      requireWhole(`links[${index}].${end}`, link?.[end], 0, score.sensors - 1);
  });
  return groupEvents({ filled, lowRank, score }, { threshold, links, times: result.times });
}
