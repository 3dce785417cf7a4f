// From scores to a ranked list of what happened. docs/events.md describes the rules.
import { DAY_WITHOUT_PERIOD } from "../routine/calendar";
import type { Series } from "../series/series";
import { type Burst, findBursts, lasts } from "./bursts";
import { joinBursts } from "./join-bursts";
import { findNetworkEvents, isPartOf } from "./network-events";
import type { Link } from "../series/network";

export const DEFAULT_THRESHOLD = 6;

/** An event over so many linked sensors has spread. */
const LEAST_SPREAD = 3;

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
  /** By which events are ranked: the sum, over its sensors, of the root of their summed squared scores. */
  strength: number;
  kind: EventKind;
}

export interface EventOptions {
  /** The score at which a cell starts an event. */
  threshold?: number;
  /** Which sensors are neighbours. Without links, an event is what happened at the same time. */
  links?: readonly Link[];
}

interface Scored extends Record<"filled" | "lowRank" | "score", Series> {
  routine?: Series;
  networkScore?: Float64Array;
  /** Steps in the routine's day. */
  routinePeriod?: number;
}

/** In an event of so many bursts, the steps at either end that hold under this share of its squared scores are strays. */
const [MANY_BURSTS, STRAY_SHARE] = [16, 0.002];

/** A blip at one of many sensors is not to move the start of a large event. */
function withoutStrays(bursts: Burst[], score: Series): Burst[] {
  if (bursts.length < MANY_BURSTS) return bursts;
  const cells = bursts
    .flatMap(({ sensor, steps }) =>
      steps.map((step) => ({ step, square: score.values[sensor * score.steps + step] ** 2 })),
    )
    .sort((first, second) => first.step - second.step);
  const least = STRAY_SHARE * bursts.reduce((sum, { strength }) => sum + strength, 0);
  const [start, end] = [cells, cells.toReversed()].map((inOrder) => {
    let passed = 0;
    return inOrder.find(({ square }) => (passed += square) > least)!.step;
  });
  return bursts
    .map((burst) => ({ ...burst, steps: burst.steps.filter((step) => start <= step && step <= end) }))
    .filter(({ steps }) => steps.length > 0);
}

function describe(bursts: Burst[], { filled, lowRank, score }: Scored): Omit<AnomalyEvent, "kind"> {
  const bySensor = new Map<number, { sensor: number; onset: number; strength: number }>();
  const event = { start: Infinity, end: 0, peakSensor: 0, peakStep: 0, peakScore: 0, deficit: 0, surplus: 0 };
  for (const { sensor, steps, strength } of bursts) {
    const before = bySensor.get(sensor) ?? { onset: Infinity, strength: 0 };
    bySensor.set(sensor, {
      sensor,
      onset: Math.min(before.onset, steps[0]),
      strength: before.strength + strength,
    });
    event.start = Math.min(event.start, steps[0]);
    event.end = Math.max(event.end, steps[steps.length - 1]);
    for (const step of steps) {
      const cell = sensor * score.steps + step;
      const excess = filled.values[cell] - lowRank.values[cell];
      if (excess < 0) event.deficit -= excess;
      else event.surplus += excess;
      if (Math.abs(score.values[cell]) <= Math.abs(event.peakScore)) continue;
      event.peakSensor = sensor;
      event.peakStep = step;
      event.peakScore = score.values[cell];
    }
  }
  const ranked = [...bySensor.values()].sort((first, second) => second.strength - first.strength);
  return {
    ...event,
    sensors: ranked.map(({ sensor }) => sensor),
    onsets: ranked.map(({ onset }) => onset),
    strength: ranked.reduce((sum, { strength }) => sum + Math.sqrt(strength), 0),
  };
}

/** Strongest first. `times` are the steps' times, so that no short event runs across a night that the data leaves out. */
export function groupEvents(
  scored: Scored,
  { threshold = DEFAULT_THRESHOLD, links = [], times }: EventOptions & { times?: ArrayLike<number> } = {},
): AnomalyEvent[] {
  const { filled, score, routine, networkScore, routinePeriod: day = DAY_WITHOUT_PERIOD } = scored;
  const local = joinBursts(findBursts(score, threshold, { day, times }), day, links).map(
    (bursts): AnomalyEvent => {
      const event = describe(withoutStrays(bursts, score), scored);
      const hasSpread = links.length > 0 && event.sensors.length >= LEAST_SPREAD;
      const isLasting = hasSpread ? bursts[0].steps.length >= day / 2 : lasts(bursts[0], day);
      return { ...event, kind: isLasting ? "lasting" : hasSpread ? "spreading" : "short" };
    },
  );
  const wide =
    routine && networkScore
      ? findNetworkEvents({ filled, score, routine, networkScore }, threshold, { day })
      : [];
  const apart = local.filter((event) => !wide.some((whole) => isPartOf(event, whole, score.sensors)));
  return [...wide, ...apart].sort((first, second) => second.strength - first.strength);
}
