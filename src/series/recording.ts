import type { Series } from "./series";

/** The direction in which a file's steps run: "rows" is a step to a row, "columns" a step to a column. */
export type TimeAxis = "rows" | "columns";

/** What is known of the sensors and the steps beyond their numbers. */
export interface NamesAndTimes {
  /** By row, as typed. Absent where sensors are only numbered from 0. */
  readonly sensorNames?: readonly string[];
  /** By step; dates are in ISO 8601. Absent where steps are only numbered from 0. */
  readonly timeLabels?: readonly string[];
  /** By step: milliseconds since 1970 on the data's own clock, so read them as UTC. Absent without dates. */
  readonly times?: Float64Array;
  /** The zone of times that are written with no offset from UTC, such as "Europe/Berlin", where it is known. */
  readonly writtenIn?: string;
  /** The usual milliseconds from one step to the next, where that is known. */
  readonly interval?: number;
  /** Steps in a day (in a week for daily data, in a year for coarser data), or an array's slots. */
  readonly period?: number;
  /** With several measures at each place: their names. The rows hold each measure in turn. */
  readonly measures?: readonly string[];
}

/** Names and times, and an account of how the data was read. */
export interface Reading extends NamesAndTimes {
  /** The choices that were made, a sentence each. */
  readonly notes: readonly string[];
  /** Possible faults that the data's owner should know of. */
  readonly warnings: readonly string[];
}

/** How results are laid out to look like the input. */
export interface Layout {
  readonly timeAxis: TimeAxis;
  /** The heading of the first column, where it holds times or names. */
  readonly corner?: string;
  /** Whether to write the numbers alone, though there are labels. */
  readonly bare?: boolean;
}

/** A series with its labels, and what it takes to write results like it. */
export interface Content extends NamesAndTimes {
  readonly series: Series;
  readonly layout: Layout;
}

export interface Recording extends Content, Reading {}

export interface FileRecording extends Recording {
  /** The file's name without its folder, and the SHA-256 of its bytes in hexadecimal. */
  readonly source: { readonly name: string; readonly sha256: string };
}

/** What the library's results carry over from a recording. */
export function namesAndTimes({
  sensorNames,
  timeLabels,
  times,
  writtenIn,
  interval,
  period,
}: NamesAndTimes): NamesAndTimes {
  return { sensorNames, timeLabels, times, ...(writtenIn && { writtenIn }), interval, period };
}

export function sensorName({ sensorNames }: NamesAndTimes, sensor: number): string {
  return sensorNames?.[sensor] ?? String(sensor);
}

export function timeLabel({ timeLabels }: NamesAndTimes, step: number): string {
  return timeLabels?.[step] ?? String(step);
}

/** The name of a row's measure, where there are several. */
export function measureName({ measures, sensorNames }: NamesAndTimes, sensor: number): string | undefined {
  return measures?.[Math.floor((sensor * measures.length) / sensorNames!.length)];
}

/** A row's name without its measure. */
export function placeName(labels: NamesAndTimes, sensor: number): string {
  const measure = measureName(labels, sensor);
  return sensorName(labels, sensor).slice(0, measure === undefined ? undefined : -measure.length - 1);
}
