// All that `htrpca detect` does, for a program.
import { type Decomposition, toDecomposition } from "./decompose";
import { type DetectOptions, runDetection } from "./detect-pipeline";
import { requireKnown, requireWhole } from "../checks";
import type { AnomalyEvent, EventOptions } from "../events/event";
import { findEvents } from "./find-events";
import type { MatchedNetwork } from "../io/read/network/read-network";
import type { LabelComparison } from "../metrics/label-comparison";
import { tableOfEvents } from "../report/event-table";
import type { Table } from "../report/table";
import type { Data } from "../series/convert";
import type { NamesAndTimes } from "../series/recording";

export type { DetectOptions };

export type Detection = Decomposition & {
  /** Strongest first. */
  events: AnomalyEvent[];
  network?: MatchedNetwork;
  /** How the result agrees with the labels, where some were given. */
  labels?: LabelComparison;
  /** The names of the files written to `out`. */
  files: string[];
};

/** From a file's path, or data in memory, to ranked events; and with `out`, to the command's folder and report. */
export async function detect(input: string | Data, options: DetectOptions = {}): Promise<Detection> {
  const { recording, outcome, events, network, labels, files } = await runDetection(input, options);
  const accounts = [recording, network, labels].flatMap((account) => account ?? []);
  return { ...toDecomposition(recording, outcome, accounts), events, network, labels, files };
}

/** The strongest events of a result of `detect` or `decompose`, by the data's names and times, to `show` or save. */
export function eventTable(
  result: Parameters<typeof findEvents>[0] & NamesAndTimes & { events?: readonly AnomalyEvent[] },
  options: EventOptions & { limit?: number } = {},
): Table {
  requireKnown("eventTable", options, ["limit", "threshold", "links"]);
  const { limit = 10, ...finding } = options;
  if (limit !== Infinity) requireWhole("limit", limit, 1);
  const asFound = (finding.threshold ?? finding.links) === undefined ? result?.events : undefined;
  return tableOfEvents(asFound ?? findEvents(result, finding), result, limit);
}
