// What `detect` does for several measures at one place: each is read and solved by itself, and the results are stacked.
import { createHash } from "node:crypto";
import { refuse } from "../checks";
import { toRecording } from "../io/read/data-frame";
import type { ReadLabels } from "../io/read/labels/labels";
import { alignMeasures, type Measure, measureNames, measuresIn, mergeMessages } from "../io/read/measures";
import type { ReadOptions } from "../io/read/options";
import type { Outcome } from "../models/types";
import type { ClockOptions } from "../routine/wall-clock";
import { poolMeasures } from "../scores/pool-measures";
import type { Data } from "../series/convert";
import type { FileRecording } from "../series/recording";
import { bySensor, type Series, stackSeries } from "../series/series";
import { withStillSensors } from "./still-sensors";
import { withTotalNamed } from "./total-sensor";

/** A file or data; or several measures at the same places, as files or by name. */
export type DetectInput = string | Data | readonly string[] | { measures: Record<string, string | Data> };

type Source = [name: string | undefined, source: string | Data];

export function sourcesOf(input: DetectInput): Source[] {
  if (Array.isArray(input) && input.length > 0 && input.every((each) => typeof each === "string"))
    return input.length === 1
      ? [[undefined, input[0]]]
      : measureNames(input).map((name, at) => [name, input[at]]);
  const { measures } = Object(input);
  if (measures === undefined || "matrix" in Object(input)) return [[undefined, input as string | Data]];
  if (typeof measures !== "object" || Array.isArray(measures) || Object.keys(measures ?? {}).length === 0)
    refuse("measures", measures, 'files or data by name, as in { entries: "in.csv", exits: "out.csv" }');
  return Object.entries(measures);
}

function inMemory(data: Data, read: ReadOptions): FileRecording {
  if (Object.keys(read).length > 0) refuse("read", read, "it only with a file's path");
  const recording = toRecording(data);
  const sha256 = createHash("sha256").update(recording.series.values).digest("hex");
  const layout = recording.timeLabels ? { timeAxis: "rows" as const } : recording.layout;
  return { ...recording, layout, source: { name: "the data", sha256 } };
}

export async function readMeasures(
  sources: readonly Source[],
  read: ReadOptions,
  clock: ClockOptions,
  readFile: (file: string, options: ReadOptions) => Promise<FileRecording>,
): Promise<Measure[]> {
  const measures: Measure[] = [];
  for (const [name, source] of sources) {
    const readOne = async (options: ReadOptions): Promise<FileRecording> =>
      withTotalNamed(
        withStillSensors(
          typeof source === "string" ? await readFile(source, options) : inMemory(source, options),
        ),
      );
    measures.push(...(await measuresIn(name, read, readOne)));
  }
  return alignMeasures(measures, clock);
}

/** A label is of a place, so it holds for each measure there. */
export function labelEachMeasure(labels: ReadLabels, measures: readonly Measure[]): ReadLabels {
  const rowsOf = (places: readonly number[]): number[] =>
    measures.flatMap(({ recording }, index) =>
      places.map((place) => index * recording.series.sensors + place),
    );
  const events = labels.events.map((event) => ({ ...event, sensors: rowsOf(event.sensors) }));
  return { ...labels, events, covers: labels.covers && rowsOf(labels.covers) };
}

/** A term that a measure lacks adds nothing to it. */
function stackEffects(all: readonly Outcome<Series>[]): Outcome<Series>["effects"] {
  const terms = [...new Set(all.flatMap(({ effects = {} }) => Object.keys(effects)))];
  const effectOf = (term: string): Series =>
    stackSeries(all.map(({ effects, score }) => effects?.[term] ?? bySensor(score, () => [])));
  return terms.length > 0 ? Object.fromEntries(terms.map((term) => [term, effectOf(term)])) : undefined;
}

/** The options and the history are the first measure's. The network's score is the largest of theirs. */
export function stackOutcomes(names: readonly string[], all: readonly Outcome<Series>[]): Outcome<Series> {
  const [first] = all;
  if (all.length === 1) return first;
  const matrices = (Object.keys(first) as "score"[])
    .filter((name) => all.every((outcome) => outcome[name]?.values instanceof Float64Array))
    .map((name) => [name, stackSeries(all.map((outcome) => outcome[name]))]);
  const stacked: Outcome<Series> = { ...first, ...Object.fromEntries(matrices) };
  const leaderAt = (step: number): Outcome<Series> =>
    all.reduce((most, each) =>
      Math.abs(each.networkScore[step]) > Math.abs(most.networkScore[step]) ? each : most,
    );
  return {
    ...stacked,
    ...poolMeasures(stacked, all.length),
    networkScore: first.networkScore.map((_, step) => leaderAt(step).networkScore[step]),
    networkResidual: first.networkResidual.map((_, step) => leaderAt(step).networkResidual[step]),
    shifts: all.flatMap(({ shifts, score }, measure) =>
      shifts.map((shift) => ({ ...shift, sensor: measure * score.sensors + shift.sensor })),
    ),
    status: all.find(({ status }) => status !== "converged")?.status ?? "converged",
    routinePeriod: all.every(({ routinePeriod }) => routinePeriod) ? first.routinePeriod : undefined,
    notes: mergeMessages(
      names,
      all.map(({ notes }) => notes),
    ),
    warnings: mergeMessages(
      names,
      all.map(({ warnings }) => warnings),
    ),
    effects: stackEffects(all),
    measures: names,
  };
}
