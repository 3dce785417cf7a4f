// Parquet through hyparquet, a group of rows at a time.
import fs from "node:fs";
import { setImmediate } from "node:timers/promises";
import zlib from "node:zlib";
import type {
  AsyncBuffer,
  ColumnData,
  Compressors,
  FileMetaData,
  ParquetParsers,
  ParquetReadOptions,
} from "hyparquet" with {
  "resolution-mode": "import",
};
import { InputError } from "../../../errors";
import { requireCells, requireLabels } from "../limits";
import type { ReadContext, ReadOptions } from "../options";
import { allBytes, damaged, type Source } from "../source";
import { TableBuilder } from "../table/builder";
import { roleOf } from "../table/headings";
import type { Cell, Table } from "../table/table";
import { NARROW } from "../table/time-parts";
import { widened } from "../table/widened";
import { DAY } from "../../time/parse-time";
import { type ParquetColumn, parquetColumns } from "./parquet-columns";

const CELLS_AT_A_TIME = 1 << 15;
/** Under any heading, a table's first columns may hold ids or dates. */
const FIRST_COLUMNS = 4;
const CODECS = ["UNCOMPRESSED", "SNAPPY", "GZIP", "BROTLI", "ZSTD", "LZ4", "LZ4_RAW"];

/** Milliseconds, since a Date for each cell is slow. */
const TIME_PARSERS: Partial<ParquetParsers> = {
  timestampFromMilliseconds: Number,
  timestampFromMicroseconds: (ticks) => Number(ticks / 1000n),
  timestampFromNanoseconds: (ticks) => Number(ticks / 1_000_000n),
  dateFromDays: (days) => days * DAY,
};

async function seekable(source: Source, name: string): Promise<AsyncBuffer & { close?(): void }> {
  if (!source.path) {
    const bytes = await allBytes(source, name);
    return {
      byteLength: bytes.length,
      slice: (start, end) => new Uint8Array(bytes.subarray(start, end)).buffer,
    };
  }
  const [descriptor, byteLength] = [fs.openSync(source.path, "r"), source.size!];
  return {
    byteLength,
    slice(start, end = byteLength) {
      const bytes = new Uint8Array(Math.min(end, byteLength) - start);
      fs.readSync(descriptor, bytes, 0, bytes.length, start);
      return bytes.buffer;
    },
    close: () => fs.closeSync(descriptor),
  };
}

/** hyparquet has Snappy, and Node has gzip and Brotli. The library with LZ4 takes 4 GiB of address space, so it is the last resort. */
async function decompressors({ row_groups }: FileMetaData, name: string): Promise<Compressors> {
  const codecs = new Set(
    row_groups.flatMap(({ columns }) => columns.map(({ meta_data }) => String(meta_data?.codec))),
  );
  const unknown = [...codecs].find((codec) => !CODECS.includes(codec));
  if (unknown) throw new InputError(`${name} is packed with ${unknown}; save it with snappy, zstd or gzip`);
  const others =
    ["LZ4", "LZ4_RAW"].some((codec) => codecs.has(codec)) &&
    (await import("hyparquet-compressors")).compressors;
  return {
    ...others,
    ZSTD: (input) => (require("fzstd") as typeof import("fzstd")).decompress(input),
    GZIP: (input, length) => zlib.gunzipSync(input, { maxOutputLength: length || 1 }),
    BROTLI: (input, length) => zlib.brotliDecompressSync(input, { maxOutputLength: length || 1 }),
  };
}

/** The columns of a long table, and those of a wide one that may be labels. */
function mayBeLabels(columns: readonly ParquetColumn[], { time, sensor }: ReadOptions): ParquetColumn[] {
  if (columns.length <= NARROW || time !== undefined || sensor !== undefined) return [...columns];
  return columns.filter(
    ({ isPlain, heading }, place) => !isPlain || place < FIRST_COLUMNS || roleOf(heading),
  );
}

function copy(
  values: ColumnData["columnData"],
  target: Float64Array,
  start: number,
  pack: (value: unknown) => number = Number,
): void {
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    target[start + at] =
      typeof value === "number" && pack === Number
        ? value
        : value === null || value === undefined
          ? NaN
          : pack(value);
  }
}

/** A group's columns, a few at a time, since they are bulky until they are copied. */
async function* chunksOf(
  reading: ParquetReadOptions,
  names: string[],
  rowStart: number,
  count: number,
  context: ReadContext,
): AsyncGenerator<ColumnData> {
  const { parquetRead } = await import("hyparquet");
  while (names.length > 0) {
    const columns = names.splice(0, Math.ceil(CELLS_AT_A_TIME / count));
    const chunks: ColumnData[] = [];
    await parquetRead({
      ...reading,
      columns,
      rowStart,
      rowEnd: rowStart + count,
      onChunk: (chunk) => chunks.push(chunk),
    });
    if (chunks.reduce((total, { columnData }) => total + columnData.length, 0) !== count * columns.length)
      throw damaged(context.name, "Parquet");
    yield* chunks;
    await setImmediate();
    context.options.signal?.throwIfAborted();
  }
}

async function readTable(file: AsyncBuffer, context: ReadContext): Promise<Table> {
  const { name, options } = context;
  const { parquetMetadataAsync, parquetSchema } = await import("hyparquet");
  const metadata = await parquetMetadataAsync(file);
  const columns = parquetColumns(metadata, parquetSchema(metadata), context);
  const rows = metadata.row_groups.reduce((total, group) => total + Number(group.num_rows), 0);
  requireCells(
    Math.max(rows, Number(metadata.num_rows)) * columns.length,
    `${name}, at ${metadata.num_rows} x ${columns.length}, has`,
  );
  if (rows !== Number(metadata.num_rows)) throw damaged(name, "Parquet");
  // Only a long table, of three columns or more, has more rows than steps.
  if (columns.length < 3 && !options.duplicates) requireLabels(rows, `${name} has`, "steps");
  const names = columns.flatMap((column) => column.name ?? []);
  if (rows === 0 || names.length === 0)
    throw new InputError(`${name} has no plain columns of data; give at least one sensor and one step`);

  const labels = mayBeLabels(columns, options);
  const isPart = labels.length < columns.length;
  const plain = isPart ? columns.filter(({ isPlain }) => isPlain) : [];
  const [labelOf, slotOf] = [labels, plain].map(
    (list) => new Map(list.map((column, place) => [column.name, place])),
  );
  // As decimals with no places, whole numbers come as doubles, which are far cheaper than BigInts.
  for (const element of metadata.schema) {
    if (element.type === "INT64" && slotOf.has(element.name) && !labelOf.has(element.name))
      element.converted_type ??= "DECIMAL";
  }
  const block = new Float64Array(plain.length * rows);
  const builder = new TableBuilder(context, {
    unit: "row",
    headings: labels.map(({ heading }) => heading),
    isPart,
  });
  const reading = {
    file,
    metadata,
    compressors: await decompressors(metadata, name),
    parsers: TIME_PARSERS as ParquetParsers,
  };
  let first = 0;
  for (const count of metadata.row_groups.map(({ num_rows }) => Number(num_rows)).filter(Boolean)) {
    const packed = labels.map(() => new Float64Array(count));
    for await (const { columnName, columnData, rowStart } of chunksOf(
      reading,
      [...names],
      first,
      count,
      context,
    )) {
      const [label, slot] = [labelOf.get(columnName), slotOf.get(columnName)];
      if (label !== undefined) copy(columnData, packed[label], rowStart - first, labels[label].pack);
      if (slot !== undefined) copy(columnData, block, slot * rows + rowStart);
    }
    for (let row = 0; row < count; row++) {
      const cells = labels.map(({ name, unpack }, label): Cell => {
        const value = name === undefined ? first + row : packed[label][row];
        return unpack && !Number.isNaN(value) ? unpack(value) : value;
      });
      builder.add(cells, first + row);
    }
    first += count;
  }
  const layout = columns.map(({ name, heading }) => ({
    heading,
    label: labelOf.get(name),
    slot: slotOf.get(name),
  }));
  return isPart ? widened(builder.finish(), layout, block, rows) : builder.finish();
}

export async function readParquet(source: Source, context: ReadContext): Promise<Table> {
  const file = await seekable(source, context.name);
  try {
    return await readTable(file, context);
  } catch (error) {
    if (error instanceof InputError || context.options.signal?.aborted) throw error;
    const { message } = error as Error;
    if (!/unsupported|not supported/.test(message)) throw damaged(context.name, "Parquet");
    throw new InputError(
      `${context.name} uses a part of Parquet that is not read (${message}); save it with pandas, or as CSV`,
    );
  } finally {
    file.close?.();
  }
}
