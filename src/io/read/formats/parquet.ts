// Parquet through hyparquet, a group of rows at a time.
import fs from "node:fs";
import { setImmediate } from "node:timers/promises";
import zlib from "node:zlib";
import type * as Hy from "hyparquet" with { "resolution-mode": "import" };
import { InputError } from "../../../errors";
import { requireCells, requireLabels } from "../limits";
import type { ReadContext, ReadOptions } from "../options";
import { allBytes, damaged, type Source } from "../source";
import { TableBuilder } from "../table/builder";
import { roleOf } from "../table/headings";
import type { Cell, Table } from "../table/table";
import { NARROW } from "../table/time-parts";
import { widened } from "../table/widened";
import { DAY } from "../../../series/duration";
import { type ParquetColumn, parquetColumns } from "./parquet-columns";

const CELLS_AT_A_TIME = 1 << 15;
/** Under any heading, a table's first columns may hold ids or dates. */
const FIRST_COLUMNS = 4;
const CODECS = ["UNCOMPRESSED", "SNAPPY", "GZIP", "BROTLI", "ZSTD", "LZ4", "LZ4_RAW"];

/** Milliseconds, since a Date for each cell is slow. */
const TIME_PARSERS: Partial<Hy.ParquetParsers> = {
  timestampFromMilliseconds: Number,
  timestampFromMicroseconds: (ticks) => Number(ticks / 1000n),
  timestampFromNanoseconds: (ticks) => Number(ticks / 1_000_000n),
  dateFromDays: (days) => days * DAY,
};

/** One file of a table, and the values that its folders' names give to all its rows. */
export interface Part {
  readonly file: Hy.AsyncBuffer;
  readonly keys: Record<string, string>;
}

/** It keeps no file open, as a folder may have thousands. */
export function seekable(path: string): Hy.AsyncBuffer {
  const byteLength = fs.statSync(path).size;
  const slice = (start: number, end = byteLength): ArrayBuffer => {
    const [bytes, descriptor] = [new Uint8Array(Math.min(end, byteLength) - start), fs.openSync(path, "r")];
    try {
      fs.readSync(descriptor, bytes, 0, bytes.length, start);
      return bytes.buffer;
    } finally {
      fs.closeSync(descriptor);
    }
  };
  return { byteLength, slice };
}

/** hyparquet has Snappy, and Node has gzip and Brotli. The library with LZ4 takes 4 GiB of address space, so it is the last resort. */
async function decompressors(groups: Hy.RowGroup[], name: string): Promise<Hy.Compressors> {
  const codecs = new Set(
    groups.flatMap(({ columns }) => columns.map(({ meta_data }) => String(meta_data?.codec))),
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
  values: Hy.DecodedArray,
  target: Float64Array,
  start: number,
  pack?: ParquetColumn["pack"],
): void {
  for (let at = 0; at < values.length; at++) {
    const value = values[at] ?? undefined;
    target[start + at] =
      pack && value !== undefined ? pack(value) : typeof value === "number" ? value : Number(value);
  }
}

/** A group's columns, a few at a time, since they are bulky until they are copied. */
async function* chunksOf(
  reading: Hy.ParquetReadOptions,
  context: ReadContext,
): AsyncGenerator<Hy.ColumnData> {
  const { parquetRead } = await import("hyparquet");
  const [names, count] = [[...reading.columns!], reading.rowEnd! - reading.rowStart!];
  while (names.length > 0) {
    const columns = names.splice(0, Math.ceil(CELLS_AT_A_TIME / count));
    const chunks: Hy.ColumnData[] = [];
    await parquetRead({ ...reading, columns, onChunk: (chunk) => chunks.push(chunk) });
    if (chunks.reduce((total, { columnData }) => total + columnData.length, 0) !== count * columns.length)
      throw damaged(context.name, "Parquet");
    yield* chunks;
    await setImmediate();
    context.options.signal?.throwIfAborted();
  }
}

async function readTable(parts: readonly Part[], context: ReadContext): Promise<Table> {
  const { name, options } = context;
  const { parquetMetadataAsync, parquetSchema } = await import("hyparquet");
  const metadatas: Hy.FileMetaData[] = [];
  for (const { file } of parts) metadatas.push(await parquetMetadataAsync(file));
  const shapes = metadatas.map(({ schema }, at) =>
    JSON.stringify([schema.slice(1), Object.keys(parts[at].keys)]),
  );
  if (new Set(shapes).size > 1)
    throw new InputError(
      `the parts of ${name} differ in their columns; give one part, or save them as one file`,
    );
  let { keys } = parts[0];
  const stored = parquetColumns(metadatas[0], parquetSchema(metadatas[0]), context);
  const keyed = Object.keys(keys).filter((key) => !stored.some(({ heading }) => heading === key));
  const columns: ParquetColumn[] = [
    ...stored,
    ...keyed.map((heading) => ({ heading, unpack: () => keys[heading] })),
  ];
  const groups = metadatas.flatMap(({ row_groups }) => row_groups);
  const [rows, stated] = [groups, metadatas].map((all) =>
    all.reduce((total, each) => total + Number(each.num_rows), 0),
  );
  requireCells(Math.max(rows, stated) * columns.length, `${name}, at ${stated} x ${columns.length}, has`);
  if (rows !== stated) throw damaged(name, "Parquet");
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
  for (const element of metadatas.flatMap(({ schema }) => schema)) {
    if (element.type === "INT64" && slotOf.has(element.name) && !labelOf.has(element.name))
      element.converted_type ??= "DECIMAL";
  }
  const block = new Float64Array(plain.length * rows);
  const headings = labels.map(({ heading }) => heading);
  const builder = new TableBuilder(context, { unit: "row", headings, isPart });
  const decoding = {
    compressors: await decompressors(groups, name),
    parsers: TIME_PARSERS as Hy.ParquetParsers,
  };
  let first = 0;
  for (const [at, metadata] of metadatas.entries()) {
    const before = first;
    keys = parts[at].keys;
    for (const count of metadata.row_groups.map(({ num_rows }) => Number(num_rows)).filter(Boolean)) {
      const packed = labels.map(() => new Float64Array(count));
      const span = { columns: names, rowStart: first - before, rowEnd: first - before + count };
      for await (const chunk of chunksOf({ file: parts[at].file, metadata, ...decoding, ...span }, context)) {
        const [label, slot] = [labelOf.get(chunk.columnName), slotOf.get(chunk.columnName)];
        const start = before + chunk.rowStart;
        if (label !== undefined) copy(chunk.columnData, packed[label], start - first, labels[label].pack);
        if (slot !== undefined) copy(chunk.columnData, block, slot * rows + start);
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
  }
  const layout = columns.map((column) => ({
    heading: column.heading,
    label: labels.includes(column) ? labels.indexOf(column) : undefined,
    slot: slotOf.get(column.name),
  }));
  return isPart ? widened(builder.finish(), layout, block, rows) : builder.finish();
}

export async function readParquetParts(parts: readonly Part[], context: ReadContext): Promise<Table> {
  try {
    return await readTable(parts, context);
  } catch (error) {
    if (error instanceof InputError || context.options.signal?.aborted) throw error;
    const { message } = error as Error;
    if (!/unsupported|not supported/.test(message)) throw damaged(context.name, "Parquet");
    throw new InputError(
      `${context.name} uses a part of Parquet that is not read (${message}); save it with pandas, or as CSV`,
    );
  }
}

export async function readParquet(source: Source, context: ReadContext): Promise<Table> {
  const inMemory = async (): Promise<ArrayBuffer> =>
    new Uint8Array(await allBytes(source, context.name)).buffer;
  return readParquetParts(
    [{ file: source.path ? seekable(source.path) : await inMemory(), keys: {} }],
    context,
  );
}
