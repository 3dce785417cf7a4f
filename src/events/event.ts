// What an event is, and what events are found in.
import type { Search } from "../scores/search";
import type { Link, Network } from "../series/network";
import type { Series } from "../series/series";

export type EventKind = "short" | "lasting" | "spreading" | "network";

export interface AnomalyEvent {
  /** First and last step, both included. */
  start: number;
  end: number;
  /** Rows, the most affected first. */
  sensors: number[];
  /** The step at which each of `sensors` first took part. */
  onsets: number[];
  peakSensor: number;
  peakStep: number;
  peakScore: number;
  /** Totals below and above L, or the routine for a network event, in the data's units; neither is negative. */
  deficit: number;
  surplus: number;
  /** By which events are ranked by default: the sum, over its sensors, of the root of their summed squared scores. */
  strength: number;
  kind: EventKind;
  /** The step at which each of `sensors` last took part; `end` where this is absent. */
  ends?: number[];
}

/** What an event did at one sensor. */
export interface EventPart {
  sensor: number;
  /** First and last step, both included; the last is after any rebound. */
  onset: number;
  end: number;
  peakStep: number;
  peakScore: number;
  /** The signed total against the routine. */
  net: number;
  /** From the origin. */
  links?: number;
  /** A sensor that gained while the event lost is left out of the event's `net`. */
  role: "affected" | "gained";
}

/** The signed total against the routine, with its 90% interval where other days give one. */
export interface NetTotal {
  net: number;
  netLow?: number;
  netHigh?: number;
}

/** The line fitted to the onsets: a sensor `links` from the origin is reached at `frontStart + links * stepsPerLink`. */
export interface Front {
  origin: number;
  stepsPerLink: number;
  frontStart: number;
  kmPerHour?: number;
}

/** An event with its anatomy. What the data does not tell is absent. */
export interface ExplainedEvent extends AnomalyEvent, NetTotal, Partial<Front> {
  /** The first step at which its sensors were back to their routine, after any rebound. */
  recovered?: number;
  /** The total of the parts that gained. */
  gained: number;
  /** In order of onset. */
  parts: EventPart[];
  /** With several measures: that of the peak, which the other figures are of, and the total in each. */
  measure?: string;
  totals?: Record<string, NetTotal>;
}

export interface EventOptions {
  /** The score at which a cell starts an event. By default it follows the tails of the scores. */
  threshold?: number;
  /** Which sensors are neighbours. Without links, an event is what happened at the same time. */
  links?: readonly Link[];
  /** The sensors' places, for speeds in km/h. */
  stations?: Network["stations"];
}

export interface EventSearch extends Search {
  /** By sensor: what its scores were multiplied by, to rank by volume. The threshold applies before that. */
  weights?: Float64Array;
}

export interface Scored extends Record<"filled" | "lowRank" | "score", Series> {
  routine?: Series;
  networkScore?: Float64Array;
  /** Steps in the routine's day. */
  routinePeriod?: number;
  search?: EventSearch;
  /** With several, the rows hold each in turn. */
  measures?: readonly string[];
}
