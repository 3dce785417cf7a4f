// All that `htrpca detect` does, for a program.
import { type Decomposition, toDecomposition } from "./decompose";
import { type DetectOptions, runDetection } from "./detect-pipeline";
import type { DetectInput } from "./detect-measures";
import { requireKnown, requireWhole } from "../checks";
import { InputError } from "../errors";
import type { AnomalyEvent, EventOptions, ExplainedEvent } from "../events/event";
import { findEvents } from "./find-events";
import { timeLabeller } from "../figures/time-labels";
import type { MatchedNetwork } from "../io/read/network/read-network";
import type { LabelComparison } from "../metrics/label-comparison";
import { nameOf, storyOf } from "../report/detect/wording";
import { tableOfEvents } from "../report/event-table";
import type { Table } from "../report/table";
import type { NamesAndTimes } from "../series/recording";

export type { DetectOptions };

export type Detection = Decomposition & {
  /** Strongest first. */
  events: ExplainedEvent[];
  network?: MatchedNetwork;
  /** How the result agrees with the labels, where some were given. */
  labels?: LabelComparison;
  /** The names of the files written to `out`. */
  files: string[];
};

/** From a file's path, or data in memory, to ranked events; and with `out`, to the command's folder and report. */
export async function detect(input: DetectInput, options: DetectOptions = {}): Promise<Detection> {
  const { recording, outcome, events, network, labels, files } = await runDetection(input, options);
  const accounts = [recording, network, labels].flatMap((account) => account ?? []);
  return { ...toDecomposition(recording, outcome, accounts), events, network, labels, files };
}

/** The strongest events of a result of `detect` or `decompose`, by the data's names and times, to `show` or save. */
export function eventTable(
  result: Parameters<typeof findEvents>[0] & NamesAndTimes & { events?: readonly AnomalyEvent[] },
  options: EventOptions & { limit?: number } = {},
): Table {
  requireKnown("eventTable", options, ["limit", "threshold", "fdr", "links", "stations"]);
  const { limit = 10, ...finding } = options;
  if (limit !== Infinity) requireWhole("limit", limit, 1);
  const asFound =
    (finding.threshold ?? finding.fdr ?? finding.links ?? finding.stations) === undefined
      ? result?.events
      : undefined;
  return tableOfEvents(asFound ?? findEvents(result, finding), result, limit);
}

/** An event of this result in a few sentences: where it began, how fast it spread, what it cost and when it was over. */
export function eventStory(
  result: NamesAndTimes & Pick<Decomposition, "score" | "links">,
  event: ExplainedEvent,
): string {
  if (!result?.score || !event?.parts)
    throw new InputError("eventStory takes a result, and one of the events that detect or findEvents gave");
  const words = {
    name: (sensor: number) => nameOf(result.sensorNames, sensor),
    time: timeLabeller(result.times ?? result.timeLabels),
    places: result.score.rows / (result.measures?.length ?? 1),
  };
  return storyOf(event, words, Boolean(result.links?.length));
}
