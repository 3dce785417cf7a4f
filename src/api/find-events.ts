// The public form of the events, on matrices.
import type { Matrix } from "ml-matrix";
import { InputError } from "../errors";
import { toSeries } from "../series/convert";
import { checkLinks, type Link, type Network } from "../series/network";
import { refuse, requireKnown } from "../checks";
import { explainEvents } from "../events/anatomy";
import type { EventOptions, EventSearch, ExplainedEvent } from "../events/event";
import { groupEvents } from "../events/events";
import { placesIn } from "../events/measures";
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
  measures?: readonly string[];
  network?: Pick<Network, "stations">;
}

/** The events, and the threshold that was given or chosen. */
export function eventsOf(
  result: Result,
  options: EventOptions,
): { events: ExplainedEvent[]; threshold: number } {
  requireKnown("findEvents", options, ["threshold", "links", "stations"]);
  if (!result?.score || !result.filled || !result.lowRank)
    throw new InputError("findEvents takes the result of `await decompose(data)`");
  const { threshold: given, links = result.links ?? [], stations = result.network?.stations } = options;
  if (given !== undefined && !(Number.isFinite(given) && given > 0))
    refuse("threshold", given, "a finite number above 0");
  const [filled, lowRank, score] = [result.filled, result.lowRank, result.score].map((part) =>
    toSeries(part),
  );
  if (stations !== undefined && !Array.isArray(stations))
    refuse("stations", stations, "the `stations` of a network");
  const { times, routinePeriod, networkScore, search, measures } = result;
  const routine = result.routine && toSeries(result.routine);
  const scored = { filled, lowRank, score, routine, routinePeriod, networkScore, search, measures };
  checkLinks(links, placesIn(scored));
  const threshold = given ?? chooseThreshold(scored).threshold;
  const finding = { threshold, links, stations, times };
  return { events: explainEvents(groupEvents(scored, finding), scored, finding), threshold };
}

/** The events in a result of `decompose`, strongest first. The links are those that it was given, by default. */
export function findEvents(result: Result, options: EventOptions = {}): ExplainedEvent[] {
  return eventsOf(result, options).events;
}
