import type { Matrix } from "ml-matrix";
import { toMatrix } from "../tensor/convert";
import { type ReadOptions, readRecording } from "./read";
import type { Reading, Recording } from "./recording";

/** Data with its sensors' names and its times. `decompose` takes it as it is. */
export interface LabelledMatrix extends Reading {
  /** Sensors x time; NaN is a gap. */
  readonly matrix: Matrix;
}

export function toLabelledMatrix(recording: Recording): LabelledMatrix {
  const { series, sensorNames, timeLabels, times, interval, period, notes, warnings } = recording;
  return { matrix: toMatrix(series), sensorNames, timeLabels, times, interval, period, notes, warnings };
}

/** Reads a data file as `htrpca detect` does. The format is told from the content. */
export async function readData(file: string, options: ReadOptions = {}): Promise<LabelledMatrix> {
  return toLabelledMatrix(await readRecording(file, options));
}
