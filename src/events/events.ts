// From scores to a ranked list of what happened. docs/events.md describes the rules.
import type { Series } from "../series/series";
import { type Burst, findBursts } from "./bursts";
import { joinBursts } from "./join-bursts";
import type { Link } from "../series/network";

export const DEFAULT_THRESHOLD = 6;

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
  /** Totals below and above L, in the data's units; neither is negative. */
  deficit: number;
  surplus: number;
  /** By which events are ranked: the sum, over its sensors, of the root of their summed squared scores. */
  strength: number;
}

export interface EventOptions {
  /** The score at which a cell starts an event. */
  threshold?: number;
  /** Which sensors are neighbours. Without links, an event is what happened at the same time. */
  links?: readonly Link[];
}

type Scored = Record<"filled" | "lowRank" | "score", Series>;

function describe(bursts: Burst[], { filled, lowRank, score }: Scored): AnomalyEvent {
  const bySensor = new Map<number, { onset: number; strength: number }>();
  const event = { start: Infinity, end: 0, peakSensor: 0, peakStep: 0, peakScore: 0, deficit: 0, surplus: 0 };
  for (const { sensor, steps, strength } of bursts) {
    const before = bySensor.get(sensor) ?? { onset: Infinity, strength: 0 };
    bySensor.set(sensor, { onset: Math.min(before.onset, steps[0]), strength: before.strength + strength });
    event.start = Math.min(event.start, steps[0]);
    event.end = Math.max(event.end, steps[steps.length - 1]);
    for (const step of steps) {
      const cell = sensor * score.steps + step;
      const excess = filled.values[cell] - lowRank.values[cell];
      if (excess < 0) event.deficit -= excess;
      else event.surplus += excess;
      if (Math.abs(score.values[cell]) <= Math.abs(event.peakScore)) continue;
      [event.peakSensor, event.peakStep, event.peakScore] = [sensor, step, score.values[cell]];
    }
  }
  const ranked = [...bySensor].sort(([, first], [, second]) => second.strength - first.strength);
  return {
    ...event,
    sensors: ranked.map(([sensor]) => sensor),
    onsets: ranked.map(([, { onset }]) => onset),
    strength: ranked.reduce((sum, [, { strength }]) => sum + Math.sqrt(strength), 0),
  };
}

/** Strongest first. `times` are the steps' times, so that no event runs across a night that the data leaves out. */
export function groupEvents(
  scored: Scored,
  { threshold = DEFAULT_THRESHOLD, links, times }: EventOptions & { times?: ArrayLike<number> } = {},
): AnomalyEvent[] {
  return joinBursts(findBursts(scored.score, threshold, times), links)
    .map((bursts) => describe(bursts, scored))
    .sort((first, second) => second.strength - first.strength);
}
