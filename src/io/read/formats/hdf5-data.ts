// The bytes of HDF5 data sets. h5wasm's own decoding takes UTF-8 names for ASCII and knows no half floats.
import type { Dataset, Group, Metadata } from "h5wasm" with { "resolution-mode": "import" };
import { InputError } from "../../../errors";
import { requireBytes } from "../limits";
import { elementReader, type ElementType, isReadable } from "./elements";
import { sizeOf } from "./variables";

export type { Dataset, Group, Metadata };
export type Library = Awaited<typeof import("h5wasm", { with: { "resolution-mode": "import" } }).ready>;

/** HDF5's classes of type. */
export const TYPE = {
  integer: 0,
  float: 1,
  time: 2,
  string: 3,
  bitfield: 4,
  compound: 6,
  enum: 8,
  array: 10,
};

/** Deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset are built in; higher numbers are plug-ins. */
const LAST_BUILT_IN_FILTER = 6;
/** The library's memory is small, so a large data set comes through it in slabs. */
const SLAB_BYTES = 1 << 26;

export function numberType({ type, size, signed }: Metadata): ElementType | undefined {
  if (![TYPE.integer, TYPE.float, TYPE.bitfield, TYPE.enum].includes(type)) return undefined;
  const element = {
    kind: type === TYPE.float ? "float" : signed ? "int" : "uint",
    size,
    // The library converts whatever it reads to its own byte order.
    littleEndian: true,
  } as const;
  return isReadable(element) ? element : undefined;
}

/** Reads the number or fixed-length text at a byte offset. */
export function cellReader(bytes: Buffer, metadata: Metadata): ((at: number) => number | string) | undefined {
  if (metadata.type === TYPE.string && !metadata.vlen)
    return (at) => bytes.toString("utf8", at, at + metadata.size).split("\0")[0];
  const type = numberType(metadata);
  return type && elementReader(bytes, type);
}

function copyOut(library: Library, target: Uint8Array, fill: (pointer: bigint) => void): void {
  const pointer = library._malloc(target.length);
  if (pointer === 0) throw new RangeError("too large for the HDF5 library");
  try {
    fill(BigInt(pointer));
    target.set(library.HEAPU8.subarray(pointer, pointer + target.length));
  } finally {
    library._free(pointer);
  }
}

export function datasetBytes(library: Library, dataset: Dataset, file: string): Buffer {
  const plugIn = dataset.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
  if (plugIn)
    throw new InputError(
      `${file} is packed with ${plugIn.name || `filter ${plugIn.id}`}; save it with gzip (zlib) or unpacked`,
    );
  const { size, chunks } = dataset.metadata;
  const [rows = 1, ...rest] = dataset.shape ?? [];
  const rowBytes = sizeOf(rest) * size;
  requireBytes(rows * rowBytes, `${dataset.path} in ${file} unpacks to`);
  const bytes = Buffer.alloc(rows * rowBytes);
  const chunkRows = chunks?.[0] ?? 1;
  const slab = Math.ceil(SLAB_BYTES / rowBytes / chunkRows) * chunkRows;
  for (let first = 0; first < rows && rowBytes > 0; first += slab) {
    const count = Math.min(slab, rows - first);
    const [counts, offsets, strides] = [
      [count, ...rest],
      [first, ...rest.map(() => 0)],
      [1, ...rest.map(() => 1)],
    ].map((list) => (count === rows ? null : list.map(BigInt)));
    copyOut(library, bytes.subarray(first * rowBytes, (first + count) * rowBytes), (pointer) =>
      library.get_dataset_data(dataset.file_id, dataset.path, counts, offsets, strides, pointer),
    );
  }
  return bytes;
}

/** An attribute's numbers, or its text, a byte a character. */
export function attributeValues(library: Library, node: Group | Dataset, name: string): (string | number)[] {
  if (!library.get_attribute_names(node.file_id, node.path).includes(name)) return [];
  const metadata = library.get_attribute_metadata(node.file_id, node.path, name);
  if (!metadata.shape || metadata.total_size === 0) return [""];
  if (metadata.vlen) return [String(node.get_attribute(name, true))];
  const bytes = Buffer.alloc(metadata.size * metadata.total_size);
  copyOut(library, bytes, (pointer) => library.get_attribute_data(node.file_id, node.path, name, pointer));
  if (metadata.type === TYPE.string) return [bytes.toString("latin1").replace(/\0+$/, "")];
  const read = cellReader(bytes, metadata);
  return Array.from({ length: metadata.total_size }, (_, at) => read?.(at * metadata.size) ?? NaN);
}

/** Its first value as text; undefined where there is none. */
export function attribute(library: Library, node: Group | Dataset, name: string): string | undefined {
  return attributeValues(library, node, name)[0]?.toString();
}
