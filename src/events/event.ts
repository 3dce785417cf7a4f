// What an event is, and what events are found in.
import type { Shift } from "../routine/shifts";
import type { Parameters } from "../routine/parameters";
import type { Evidence, Search } from "../scores/search";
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
  /** Totals below and above the baseline, in the data's units; neither is negative. */
  deficit: number;
  surplus: number;
  /** By which events are ranked by default: the sum, over its sensors, of the root of their summed squared scores. */
  strength: number;
  kind: EventKind;
  /** The step at which each of `sensors` last took part; `end` where this is absent. */
  ends?: number[];
}

/** An event before it is measured. */
export interface Group extends Omit<Required<AnomalyEvent>, "deficit" | "surplus"> {
  /** The highest threshold at which it would be listed. */
  level: number;
  /** Whether it is a change of level that stays. */
  isShift: boolean;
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
  /** The network event during which it happened, by its place in the list. */
  partOf?: number;
  /** With `fdr`: the least false discovery rate of a list that holds it. */
  q?: number;
}

export interface EventOptions {
  /** The tested score at which a cell starts an event; 6 by default. */
  threshold?: number;
  /** In place of `threshold`: the share of the listed events that may be false. `decompose` must have been given one too. */
  fdr?: number;
  /** Which sensors are neighbours. Without links, an event is what happened at the same time. */
  links?: readonly Link[];
  /** The sensors' places, for speeds in km/h. */
  stations?: Network["stations"];
}

/** What `fdr` found. */
export interface FalseDiscoveries {
  fdr: number;
  /** On noise alone. */
  runs: number;
  /** From the lowest: the events in the data, their mean number in noise, and the least rate at this or a lower threshold. */
  thresholds: Record<"threshold" | "events" | "noiseEvents" | "q", number>[];
  /** A threshold that no event reaches. */
  aboveAll: number;
}

/** By step, its day times `period` plus its slot; and by day, its kind. */
export interface Days {
  period: number;
  cellOf: ArrayLike<number>;
  kindOf: readonly number[];
}

/** With no test, as for a simple rule, the score stands for the rest of the evidence. */
export interface Scored
  extends Record<"filled" | "lowRank" | "score", Series>, Partial<Omit<Evidence<Series>, "score">> {
  routine?: Series;
  shifts?: readonly Shift[];
  /** Steps in the routine's day. */
  routinePeriod?: number;
  days?: Days;
  falseDiscoveries?: FalseDiscoveries;
  search?: Search;
  /** Those of the run, with any of the method's parameters. */
  options?: Partial<Parameters>;
  /** With several, the rows hold each in turn. */
  measures?: readonly string[];
}
