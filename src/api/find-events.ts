// The public form of the events, on matrices.
import type { Matrix } from "ml-matrix";
import { InputError } from "../errors";
import { toSeries } from "../series/convert";
import { checkLinks, type Link } from "../series/network";
import { refuse, requireKnown } from "../checks";
import type { AnomalyEvent, EventOptions, EventSearch } from "../events/event";
import { groupEvents } from "../events/events";
import { chooseThreshold } from "../events/threshold";

interface Result {
  filled: Matrix;
  lowRank: Matrix;
  score: Matrix;
  times?: ArrayLike<number>;
  routine?: Matrix;
  routinePeriod?: number;
  networkScore?: Float64Array;
  links?: readonly Link[];
  search?: EventSearch;
}

/** The events, and the threshold that was given or chosen. */
export function eventsOf(
  result: Result,
  options: EventOptions,
): { events: AnomalyEvent[]; threshold: number } {
  requireKnown("findEvents", options, ["threshold", "links"]);
  if (!result?.score || !result.filled || !result.lowRank)
    throw new InputError("findEvents takes the result of `await decompose(data)`");
  const { threshold: given, links = result.links ?? [] } = options;
  if (given !== undefined && !(Number.isFinite(given) && given > 0))
    refuse("threshold", given, "a finite number above 0");
  const [filled, lowRank, score] = [result.filled, result.lowRank, result.score].map((part) =>
    toSeries(part),
  );
  checkLinks(links, score.sensors);
  const { times, routinePeriod, networkScore, search } = result;
  const routine = result.routine && toSeries(result.routine);
  const scored = { filled, lowRank, score, routine, routinePeriod, networkScore, search };
  const threshold = given ?? chooseThreshold(scored).threshold;
  return { events: groupEvents(scored, { threshold, links, times }), threshold };
}

/** The events in a result of `decompose`, strongest first. The links are those that it was given, by default. */
export function findEvents(result: Result, options: EventOptions = {}): AnomalyEvent[] {
  return eventsOf(result, options).events;
}
