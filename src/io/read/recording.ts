import { existsSync, statSync } from "node:fs";
import path from "node:path";
import { finishReading } from "./finish";
import type { NumericArray } from "./formats/axes";
import type { Table } from "./table/table";
import { openData } from "./formats/open";
import { checkReadOptions, type ReadContext, type ReadOptions } from "./options";
import type { FileRecording } from "../../series/recording";
import { openFile } from "./source";
import { TableBuilder } from "./table/builder";
import { applyLayout } from "./table/apply";
import { inferLayout, type TableLayout } from "./table/layout";

export type { ReadOptions };

type Loaded = { data: NumericArray | Table; sha256: string };

async function loadFile(file: string, context: ReadContext): Promise<Loaded> {
  if (existsSync(file) && statSync(file).isDirectory())
    return (require("./formats/parquet-folder") as typeof import("./formats/parquet-folder")).readParts(
      context,
    );
  const source = await openFile(file, context.options.signal);
  try {
    const opened = await openData(source, context, (origin) => new TableBuilder(context, origin));
    return { data: "sink" in opened ? opened.sink.finish() : opened.loaded, sha256: await source.sha256() };
  } finally {
    source.close();
  }
}

/** The one way in for a data file. */
export async function readRecording(
  file: string,
  options: ReadOptions = {},
  checkShape?: ReadContext["checkShape"],
): Promise<FileRecording & { tableLayout?: TableLayout }> {
  checkReadOptions(options);
  const context: ReadContext = { name: file, options, notes: [], warnings: [], checkShape };
  const { data, sha256 } = await loadFile(file, context);
  const source = { name: path.basename(file), sha256 };
  if ("shape" in data) {
    const { readArray } = require("./formats/axes") as typeof import("./formats/axes");
    return { ...finishReading(readArray(data, context), context), source };
  }
  const tableLayout = inferLayout(data, context);
  return { ...finishReading(applyLayout(data, tableLayout, context), context), source, tableLayout };
}
