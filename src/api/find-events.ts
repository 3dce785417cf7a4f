// The public form of the events, on matrices.
import type { Matrix } from "ml-matrix";
import { InputError } from "../errors";
import { toSeries } from "../series/convert";
import { checkLinks, type Link } from "../series/network";
import { refuse, requireKnown } from "../checks";
import { type AnomalyEvent, DEFAULT_THRESHOLD, type EventOptions, groupEvents } from "../events/events";

interface Result {
  filled: Matrix;
  lowRank: Matrix;
  score: Matrix;
  times?: ArrayLike<number>;
  routine?: Matrix;
  routinePeriod?: number;
  networkScore?: Float64Array;
  links?: readonly Link[];
}

/** The events in a result of `decompose`, strongest first. The links are those that it was given, by default. */
export function findEvents(result: Result, options: EventOptions = {}): AnomalyEvent[] {
  requireKnown("findEvents", options, ["threshold", "links"]);
  if (!result?.score || !result.filled || !result.lowRank)
    throw new InputError("findEvents takes the result of `await decompose(data)`");
  const { threshold = DEFAULT_THRESHOLD, links = result.links ?? [] } = options;
  if (!(Number.isFinite(threshold) && threshold > 0))
    refuse("threshold", threshold, "a finite number above 0");
  const [filled, lowRank, score] = [result.filled, result.lowRank, result.score].map((part) =>
    toSeries(part),
  );
  checkLinks(links, score.sensors);
  const { times, routinePeriod, networkScore } = result;
  const routine = result.routine && toSeries(result.routine);
  return groupEvents(
    { filled, lowRank, score, routine, routinePeriod, networkScore },
    { threshold, links, times },
  );
}
