// A folder of Parquet parts, as Spark, DuckDB and pyarrow write. A folder named station=A gives its rows that column.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { unescape } from "node:querystring";
import { InputError } from "../../../errors";
import { systemReason } from "../../system-error";
import type { ReadContext } from "../options";
import type { Table } from "../table/table";
import { type Part, readParquetParts, seekable } from "./parquet";

export async function readParts(context: ReadContext): Promise<{ data: Table; sha256: string }> {
  const { name: folder, notes } = context;
  const [hash, parts] = [createHash("sha256"), [] as Part[]];
  try {
    const entries = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
    for (const entry of entries.map((each) => each.replaceAll(path.sep, "/")).sort()) {
      const file = path.join(folder, entry);
      // Names such as _SUCCESS and .part.crc are the writer's own records.
      if (!/\.(parquet|parq|pq)$/i.test(entry) || /(^|\/)[._]/.test(entry) || !fs.statSync(file).isFile())
        continue;
      const keys = Array.from(entry.matchAll(/([^/=]+)=([^/]*)\//g), ([, key, value]) =>
        [key, value.replace("__HIVE_DEFAULT_PARTITION__", "")].map((text) => unescape(text)),
      );
      parts.push({ file: seekable(file), keys: Object.fromEntries(keys) });
      hash.update(entry);
      for await (const chunk of fs.createReadStream(file)) hash.update(chunk);
    }
  } catch (error) {
    throw new InputError(`cannot read all of ${folder}: ${systemReason(error)}; give a readable folder`);
  }
  if (parts.length === 0)
    throw new InputError(`${folder} is a folder with no .parquet parts; give a data file`);
  notes.push(`The folder's Parquet parts (${parts.length}) are read as one table.`);
  return { data: await readParquetParts(parts, context), sha256: hash.digest("hex") };
}
