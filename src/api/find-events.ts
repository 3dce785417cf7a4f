// The public form of the events, on matrices.
import type { Matrix } from "ml-matrix";
import { InputError } from "../errors";
import { toSeries } from "../series/convert";
import { checkLinks, type Link, type Network } from "../series/network";
import { refuse, requireKnown } from "../checks";
import type { EventOptions, ExplainedEvent, Scored } from "../events/event";
import { checkChoice } from "../events/false-discoveries";
import { listEvents, thresholdOf } from "../events/list";
import { placesIn } from "../events/measures";

const MATRICES = ["filled", "lowRank", "score", "tested", "residual", "routine"] as const;

type Matrices = Record<"filled" | "lowRank" | "score", Matrix> &
  Partial<Record<(typeof MATRICES)[number], Matrix>>;

interface Result extends Matrices, Omit<Scored, keyof Matrices | "options"> {
  options?: object;
  times?: ArrayLike<number>;
  links?: readonly Link[];
  network?: Pick<Network, "stations">;
}

/** The events, what they were found in, and the threshold that was given or chosen. */
export function eventsOf(
  result: Result,
  options: EventOptions,
): { events: ExplainedEvent[]; scored: Scored; threshold: number } {
  requireKnown("findEvents", options, ["threshold", "fdr", "links", "stations"]);
  if (!result?.score || !result.filled || !result.lowRank)
    throw new InputError("findEvents takes the result of `await decompose(data)`");
  const { links = result.links ?? [], stations = result.network?.stations } = options;
  checkChoice(options);
  if (stations !== undefined && !Array.isArray(stations))
    refuse("stations", stations, "the `stations` of a network");
  const series = MATRICES.map((name) => [name, result[name] && toSeries(result[name])]);
  const scored: Scored = { ...result, ...Object.fromEntries(series) };
  checkLinks(links, placesIn(scored));
  const threshold = thresholdOf(scored, options);
  return {
    events: listEvents(scored, { threshold, links, stations, times: result.times }),
    scored,
    threshold,
  };
}

/** The events in a result of `decompose`, strongest first. The links are those that it was given, by default. */
export function findEvents(result: Result, options: EventOptions = {}): ExplainedEvent[] {
  return eventsOf(result, options).events;
}
