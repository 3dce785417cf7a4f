// Several measures at one place, such as entries and exits: each is read by itself, and laid on the same sensors and steps.
import path from "node:path";
import { InputError } from "../../errors";
import { type FileRecording, sensorName } from "../../series/recording";
import { bySensor, sensorRow, stackSeries } from "../../series/series";
import { diagnosticsInto } from "../../routine/diagnostics";
import { type ClockOptions, timelineFor } from "../../routine/wall-clock";
import { isTiedToUtc, stepsAmong, type Timeline } from "../../series/timeline";
import { describeInterval } from "../time/interval";
import { counted, quoted } from "../../words";
import type { ReadOptions } from "./options";
import { SeveralValues } from "./table/timed";

export interface Measure {
  name: string;
  recording: FileRecording;
}

/** A file's name without its ending, or with its folder where that alone tells it from the others. */
export function measureNames(files: readonly string[]): string[] {
  const stems = files.map((file) => path.basename(file).replace(/(?<=.)\.\w+(\.gz)?$/, ""));
  return new Set(stems).size === files.length ? stems : [...files];
}

/** One measure, or one for each `value` column of a long table. */
export async function measuresIn(
  name: string | undefined,
  options: ReadOptions,
  read: (options: ReadOptions) => Promise<FileRecording>,
): Promise<Measure[]> {
  try {
    return [{ name: name ?? "", recording: await read(options) }];
  } catch (error) {
    if (!(error instanceof SeveralValues)) throw error;
    const measures: Measure[] = [];
    for (const { heading, index } of error.columns) {
      const value = heading || String(index + 1);
      measures.push({
        name: name ? `${name} ${value}` : value,
        recording: await read({ ...options, value }),
      });
    }
    return measures;
  }
}

/** By step of `first`: the step of `other` at the same time, or -1. */
function stepsIn(
  { name, recording: other }: Measure,
  { name: firstName, recording: first }: Measure,
  timeline: Timeline | undefined,
  warn: (message: string) => void,
): number[] {
  const refusal = (what: string): InputError =>
    new InputError(
      `${quoted(firstName)} and ${quoted(name)} ${what}; measures must cover the same sensors and steps`,
    );
  if (first.interval && other.interval && first.interval !== other.interval)
    throw refusal(
      `have steps of ${describeInterval(first.interval)} and of ${describeInterval(other.interval)}`,
    );
  const names = new Set(first.sensorNames);
  if (first.sensorNames && other.sensorNames) {
    if (!other.sensorNames.some((each) => names.has(each)) && first.series.sensors + other.series.sensors > 2)
      throw refusal("have no sensor in common");
  } else if (first.series.sensors !== other.series.sensors)
    throw refusal(`have ${first.series.sensors} and ${other.series.sensors} sensors`);
  if (!first.times || !other.times) {
    if (first.series.steps !== other.series.steps)
      throw refusal(`have ${first.series.steps} and ${other.series.steps} steps`);
    return Array.from({ length: first.series.steps }, (_, step) => step);
  }
  const steps = Array<number>(first.series.steps).fill(-1);
  stepsAmong(other, timeline!, { name: quoted(name), warn }).forEach(
    (step, own) => step !== undefined && (steps[step] = own),
  );
  if (steps.every((step) => step < 0)) throw refusal("have no time in common");
  return steps;
}

/** All on the first one's steps, and on the sensors of any. What a measure lacks is a gap. */
export function alignMeasures(measures: readonly Measure[], clock: ClockOptions): Measure[] {
  const [first, ...others] = measures;
  if (others.length === 0) return [first];
  const twice = measures.find(({ name }, index) => measures.findIndex((each) => each.name === name) < index);
  if (twice) throw new InputError(`the measure ${quoted(twice.name)} is given twice; give each once`);
  const all = measures.map(({ recording }) => recording);
  // A lone series is headed by its measure, and not by its place.
  const byName = all.every(({ sensorNames }) => sensorNames) && all.some(({ series }) => series.sensors > 1);
  const sensorNames = byName
    ? [...new Set(all.flatMap((each) => each.sensorNames!))]
    : first.recording.sensorNames;
  const shape = { ...first.recording.series, ...(byName && { sensors: sensorNames!.length }) };
  const said = { notes: [], warnings: [] };
  const timeline = timelineFor(
    first.recording.series,
    first.recording,
    clock,
    all.some(isTiedToUtc),
    diagnosticsInto(said),
  );
  return measures.map((measure) => {
    const { series, source, notes } = measure.recording;
    const warnings: string[] = [...measure.recording.warnings, ...said.warnings];
    const steps =
      measure === first
        ? [...Array(series.steps).keys()]
        : stepsIn(measure, first, timeline, (message) => warnings.push(message));
    const rowOf = new Map(measure.recording.sensorNames?.map((name, row) => [name, row]));
    const aligned = bySensor(shape, (sensor) => {
      const row = byName ? rowOf.get(sensorNames![sensor]) : sensor;
      const values = row === undefined ? [] : sensorRow(series, row);
      return steps.map((step) => values[step] ?? NaN);
    });
    const lost = series.steps - steps.filter((step) => step >= 0).length;
    const leftOut =
      lost > 0 ? [`left out ${counted(lost, "step")} that ${quoted(first.name)} does not have`] : [];
    const own = { series: aligned, sensorNames, source, notes, warnings: [...warnings, ...leftOut] };
    return { name: measure.name, recording: { ...first.recording, ...own, writtenIn: timeline?.writtenIn } };
  });
}

/** What all the measures say is said once, and the rest under the measure's name. */
export function mergeMessages(names: readonly string[], lists: readonly (readonly string[])[]): string[] {
  const isShared = (message: string): boolean => lists.every((list) => list.includes(message));
  const said = lists.flatMap((list, index) =>
    list.map((text) => (isShared(text) ? text : `${names[index]}: ${text}`)),
  );
  return [...new Set(said)];
}

/** One recording with the rows of each measure in turn, named as in "Harbour:exits". */
export function stackRecordings(measures: readonly Measure[]): FileRecording {
  const [names, all] = [measures.map(({ name }) => name), measures.map(({ recording }) => recording)];
  const [first] = all;
  if (all.length === 1) return first;
  const places = Array.from({ length: first.series.sensors }, (_, place) => sensorName(first, place));
  const joined = (field: "name" | "sha256"): string =>
    [...new Set(all.map(({ source }) => source[field]))].join(", ");
  return {
    ...first,
    series: stackSeries(all.map(({ series }) => series)),
    sensorNames: names.flatMap((name) => places.map((place) => `${place}:${name}`)),
    measures: names,
    layout: { ...first.layout, bare: false },
    source: { name: joined("name"), sha256: joined("sha256") },
    notes: [
      ...mergeMessages(
        names,
        all.map(({ notes }) => notes),
      ),
      `Measures: ${names.map(quoted).join(", ")}, at ${counted(places.length, "place")}.`,
    ],
    warnings: mergeMessages(
      names,
      all.map(({ warnings }) => warnings),
    ),
  };
}
