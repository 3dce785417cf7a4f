import type { Matrix } from "ml-matrix";
import { InputError } from "../../errors";
import { type Data, type DataFrame, isDataFrame, toMatrix } from "../../series/convert";
import { readFrame, toRecording } from "./data-frame";
import { loadNetwork, type MatchedNetwork, type NetworkFiles } from "./network/read-network";
import { type ReadOptions, readRecording } from "./recording";
import { namesAndTimes, type Reading, type Recording } from "../../series/recording";

/** Data with its sensors' names and its times. `decompose` takes it as it is. */
export interface LabelledMatrix extends Reading {
  /** Sensors x time; NaN is a gap. */
  readonly matrix: Matrix;
}

export function toLabelledMatrix(recording: Recording): LabelledMatrix {
  const { series, notes, warnings } = recording;
  return { matrix: toMatrix(series), ...namesAndTimes(recording), notes, warnings };
}

/** Reads a data file as `htrpca detect` does, or a DataFrame likewise. The format is told from the content. */
export async function readData(file: string | DataFrame, options: ReadOptions = {}): Promise<LabelledMatrix> {
  return toLabelledMatrix(isDataFrame(file) ? readFrame(file, options) : await readRecording(file, options));
}

/** Reads where the data's sensors are and how they are joined, matching them by name or id. */
export async function readNetwork(
  data: Data,
  files: NetworkFiles,
  options?: Pick<ReadOptions, "encoding">,
): Promise<MatchedNetwork> {
  if (files?.stations === undefined && files?.edges === undefined) {
    throw new InputError("there is no network to read; give the path of `stations`, `edges` or both");
  }
  return loadNetwork(toRecording(data), files, options);
}
