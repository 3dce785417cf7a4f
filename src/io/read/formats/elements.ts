// Stored numbers of any type and byte order, as doubles.

export interface ElementType {
  readonly kind: "int" | "uint" | "float";
  /** In bytes. */
  readonly size: number;
  readonly littleEndian: boolean;
}

function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const size =
    exponent === 31
      ? fraction
        ? NaN
        : Infinity
      : exponent
        ? (1 + fraction) * 2 ** (exponent - 15)
        : fraction * 2 ** -14;
  return bits & 0x8000 ? -size : size;
}

/** NumPy's longdouble as x86 stores it: 64 bits of digits, then the exponent and sign, then padding. */
function extendedFloat(view: DataView, at: number): number {
  const [digits, top] = [view.getBigUint64(at, true), view.getUint16(at + 8, true)];
  const exponent = top & 0x7fff;
  const size =
    exponent === 0x7fff
      ? digits === 1n << 63n
        ? Infinity
        : NaN
      : (Number(digits) / 2 ** 63) * 2 ** (exponent - 16_383);
  return top & 0x8000 ? -size : size;
}

/** Reads the number at a byte offset; undefined for a type that there is no way to read. */
export function elementReader(
  bytes: Uint8Array,
  { kind, size, littleEndian }: ElementType,
): ((at: number) => number) | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const readers: Record<string, (at: number) => number> = {
    int1: (at) => view.getInt8(at),
    int2: (at) => view.getInt16(at, littleEndian),
    int4: (at) => view.getInt32(at, littleEndian),
    int8: (at) => Number(view.getBigInt64(at, littleEndian)),
    uint1: (at) => view.getUint8(at),
    uint2: (at) => view.getUint16(at, littleEndian),
    uint4: (at) => view.getUint32(at, littleEndian),
    uint8: (at) => Number(view.getBigUint64(at, littleEndian)),
    float2: (at) => halfFloat(view.getUint16(at, littleEndian)),
    float4: (at) => view.getFloat32(at, littleEndian),
    float8: (at) => view.getFloat64(at, littleEndian),
    ...(littleEndian && { float16: (at) => extendedFloat(view, at) }),
  };
  return readers[kind + size];
}

export const isReadable = (type: ElementType): boolean => elementReader(new Uint8Array(), type) !== undefined;

/** A whole number of eight bytes, with every digit. */
export function wholeAt(bytes: Uint8Array, { kind, littleEndian }: ElementType, index: number): bigint {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return view[kind === "int" ? "getBigInt64" : "getBigUint64"](8 * index, littleEndian);
}

/** Reads by index, for a type that `isReadable`. */
export function elements(bytes: Uint8Array, type: ElementType): (index: number) => number {
  const read = elementReader(bytes, type)!;
  return (index) => read(index * type.size);
}
