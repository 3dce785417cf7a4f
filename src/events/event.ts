// What an event is, and what events are found in.
import type { Search } from "../scores/score";
import type { Link } from "../series/network";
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
}

export interface EventOptions {
  /** The score at which a cell starts an event. By default it follows the tails of the scores. */
  threshold?: number;
  /** Which sensors are neighbours. Without links, an event is what happened at the same time. */
  links?: readonly Link[];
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
}
