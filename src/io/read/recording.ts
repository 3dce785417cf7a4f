import path from "node:path";
import { finishReading } from "./finish";
import { openData } from "./formats/open";
import { checkReadOptions, type ReadContext, type ReadOptions } from "./options";
import type { FileRecording } from "../../series/recording";
import { openFile } from "./source";
import { TableBuilder } from "./table/builder";
import { readTable } from "./table/layout";

export type { ReadOptions };

/** The one way in for a data file. */
export async function readRecording(
  file: string,
  options: ReadOptions = {},
  checkShape?: ReadContext["checkShape"],
): Promise<FileRecording> {
  checkReadOptions(options);
  const context: ReadContext = { name: file, options, notes: [], warnings: [], checkShape };
  const source = await openFile(file, options.signal);
  try {
    const opened = await openData(source, context, (origin) => new TableBuilder(context, origin));
    const data = "sink" in opened ? opened.sink.finish() : opened.loaded;
    const content =
      "shape" in data
        ? (require("./formats/axes") as typeof import("./formats/axes")).readArray(data, context)
        : readTable(data, context);
    return {
      ...finishReading(content, context),
      source: { name: path.basename(file), sha256: await source.sha256() },
    };
  } finally {
    source.close();
  }
}
