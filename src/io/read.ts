import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import path from "node:path";
import { InputError } from "../errors";
import { readCsv } from "./read-csv";
import type { FileRecording, TimeAxis } from "./recording";
import { systemReason } from "./system-error";

export interface ReadOptions {
  /** By default the longer axis, and columns in a square file. */
  timeAxis?: TimeAxis;
  signal?: AbortSignal;
}

/** The one way in for a data file. It is read once, in order, so it may be a pipe. */
export async function readRecording(file: string, options: ReadOptions = {}): Promise<FileRecording> {
  const hash = createHash("sha256");
  async function* chunks(): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of createReadStream(file, { highWaterMark: 1 << 18 })) {
        options.signal?.throwIfAborted();
        hash.update(chunk);
        yield chunk;
      }
    } catch (error) {
      throw new InputError(
        `cannot read ${file}: ${systemReason(error)}; give the path of a readable CSV file`,
      );
    }
  }
  const { rows, columns, cells, warnings } = await readCsv(chunks(), file);
  const timeAxis = options.timeAxis ?? (rows > columns ? "rows" : "columns");
  const source = { name: path.basename(file), sha256: hash.digest("hex") };
  return {
    series: cells.toSeries(rows, columns, timeAxis),
    layout: { timeAxis },
    source,
    notes: [],
    warnings,
  };
}
