// How many true events a score notices, and how late.
import { InputError } from "../errors";
import { type Data, toSeries } from "../series/convert";
import type { Series } from "../series/series";
import { mean } from "../series/averages";
import { requireKnown, requireWhole, requireWithin } from "../checks";
import type { DetectionOptions } from "./detection-metrics";
import { nothingToScore } from "./pairs";

/** An event that is known to have happened. */
export interface TrueEvent {
  /** First and last step, both included. */
  start: number;
  end: number;
  /** Rows. */
  sensors: number[];
  /** What was planted, such as "drop" or "surge". */
  kind?: string;
}

type Options = Pick<DetectionOptions, "threshold">;

/** The steps from an event's start to the first flag at one of its sensors, if there is one while it lasts. */
export function firstFlag(score: Series, event: TrueEvent, threshold: number): number | undefined {
  const { start, end, sensors } = event;
  for (let step = start; step <= end; step++)
    if (sensors.some((row) => Math.abs(score.values[row * score.steps + step]) > threshold))
      return step - start;
  return undefined;
}

/** Of the events that are found. */
function delays(
  metric: string,
  score: Data,
  events: readonly TrueEvent[],
  options: Partial<Options> = {},
): number[] {
  requireKnown(metric, options, ["threshold"]);
  const threshold = options.threshold!;
  requireWithin("threshold", threshold, 0);
  const series = toSeries(score, "the score");
  const { sensors, steps } = series;
  if (!Array.isArray(events) || !events.every((event) => event?.sensors?.length > 0)) {
    throw new InputError(
      "give the events as an array of { start, end, sensors }, each with at least one sensor",
    );
  }
  if (events.length === 0) nothingToScore(metric, "the list of events is empty");

  return events.flatMap(({ start, end, sensors: rows }: TrueEvent, index) => {
    requireWhole(`events[${index}].start`, start, 0, steps - 1);
    requireWhole(`events[${index}].end`, end, start, steps - 1);
    rows.forEach((row, place) => requireWhole(`events[${index}].sensors[${place}]`, row, 0, sensors - 1));
    return firstFlag(series, events[index], threshold) ?? [];
  });
}

/** The share of the events with a flagged cell at one of their sensors while they last. */
export function eventRecall(score: Data, events: readonly TrueEvent[], options: Options): number {
  return delays("eventRecall", score, events, options).length / events.length;
}

/** The mean number of steps from an event's start to its first flag, over the events that are found. */
export function eventDelay(score: Data, events: readonly TrueEvent[], options: Options): number {
  const found = delays("eventDelay", score, events, options);
  if (found.length > 0) return mean(found);
  return nothingToScore(
    "eventDelay",
    `no event has a score above \`threshold\` ${options.threshold}; lower it`,
  );
}
