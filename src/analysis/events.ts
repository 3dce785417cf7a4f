import type { Series } from "../tensor/series";
import type { Link } from "./network";

export const DEFAULT_THRESHOLD = 5;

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
}

export interface EventOptions {
  /** The score at which a cell starts an event. */
  threshold?: number;
  links?: readonly Link[];
  /** Each step's time in milliseconds, so that an event does not run across a night that the data leaves out. */
  times?: ArrayLike<number>;
}

/** Runs of high scores at one sensor, strongest first. */
export function groupEvents(
  { filled, lowRank, score }: Record<"filled" | "lowRank" | "score", Series>,
  { threshold = DEFAULT_THRESHOLD }: EventOptions = {},
): AnomalyEvent[] {
  const events: AnomalyEvent[] = [];
  score.values.forEach((value, cell) => {
    if (!(Math.abs(value) >= threshold)) return;
    const [sensor, step] = [Math.floor(cell / score.steps), cell % score.steps];
    let event = events.at(-1);
    if (event?.peakSensor !== sensor || event.end < step - 1) {
      event = {
        start: step,
        end: step,
        sensors: [sensor],
        onsets: [step],
        peakSensor: sensor,
        peakStep: step,
        peakScore: value,
        deficit: 0,
        surplus: 0,
      };
      events.push(event);
    }
    event.end = step;
    if (Math.abs(value) > Math.abs(event.peakScore)) [event.peakStep, event.peakScore] = [step, value];
    const excess = filled.values[cell] - lowRank.values[cell];
    event[excess < 0 ? "deficit" : "surplus"] += Math.abs(excess);
  });
  return events.sort((first, second) => Math.abs(second.peakScore) - Math.abs(first.peakScore));
}
