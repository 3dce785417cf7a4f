// A user's labels in the library: reading them, and holding a result against them.
import type { Matrix } from "ml-matrix";
import { requireKnown } from "../checks";
import { InputError } from "../errors";
import type { EventOptions } from "../events/event";
import { eventsOf } from "./find-events";
import { toRecording } from "../io/read/data-frame";
import { type LabelSource, loadLabels, type ReadLabels } from "../io/read/labels/labels";
import { checkReadOptions, type ReadOptions } from "../io/read/options";
import { compareWithRule, type LabelComparison } from "../metrics/label-comparison";
import type { Data } from "../series/convert";

/** Puts labelled events on the data's steps and sensors. */
export async function readLabels(
  data: Data,
  source: LabelSource,
  options: Pick<ReadOptions, "dates" | "encoding" | "writtenIn" | "signal"> = {},
): Promise<ReadLabels> {
  requireKnown("readLabels", options, ["dates", "encoding", "writtenIn", "signal"]);
  checkReadOptions(options);
  const recording = toRecording(data);
  return loadLabels(source, { ...recording, writtenIn: recording.writtenIn ?? options.writtenIn }, options);
}

/** How well a result of `decompose` finds the labelled events, beside the best simple rule. */
export async function compareWithLabels(
  data: Data,
  result: { filled: Matrix; lowRank: Matrix; score: Matrix; options?: { tau?: number } },
  labels: LabelSource | ReadLabels,
  options: EventOptions = {},
): Promise<LabelComparison & Pick<ReadLabels, "notes" | "warnings">> {
  const recording = toRecording(data);
  const { events, scored, threshold } = eventsOf(result, options);
  const [{ series, times }, score] = [recording, scored.score];
  if (score.sensors !== series.sensors || score.steps !== series.steps) {
    throw new InputError(
      `the result is ${score.sensors} x ${score.steps} and the data ${series.sensors} x ${series.steps}; give the data that was decomposed`,
    );
  }
  const read = Object(labels).events && Object(labels).warnings ? (labels as ReadLabels) : undefined;
  // A public set's events come with the sensors that they cover.
  const source = labels === Object(data).events ? data : labels;
  const { events: known, covers, ...account } = await loadLabels(source, recording);
  const labelled = { series, times, labels: known, covers, period: recording.period ?? result.options?.tau };
  return {
    ...compareWithRule(labelled, scored, events, { ...options, threshold }),
    ...(read ? { notes: read.notes, warnings: read.warnings } : account),
  };
}
