// Classic NetCDF (CDF-1, 2 and 5), all big-endian: lists of dimensions, attributes and variables, then the values.
import type { ReadContext } from "../options";
import { damaged, orDamaged } from "../source";
import type { Table } from "../table/table";
import { elements, type ElementType } from "./elements";
import { netCdfVariable, type Stored } from "./netcdf";
import type { NumericArray } from "./axes";
import { chooseVariable, NOT_NUMBERS, sizeOf } from "./variables";

const FORMAT = "NetCDF";

/** By their codes, from 1. */
const TYPES = "int1 char1 int2 int4 float4 float8 uint1 uint2 uint4 int8 uint8".split(" ");

const padded = (length: number): number => 4 * Math.ceil(length / 4);

class Header {
  private at = 4;
  /** In bytes: of a count, and of a place in the file. */
  private readonly widths: [count: number, offset: number];

  constructor(private readonly bytes: Buffer) {
    this.widths = [bytes[3] === 5 ? 8 : 4, bytes[3] === 1 ? 4 : 8];
  }

  count(width = this.widths[0]): number {
    const field = this.take(width);
    return width === 8 ? Number(field.readBigUInt64BE()) : field.readUInt32BE();
  }

  offset(): number {
    return this.count(this.widths[1]);
  }

  name(): string {
    return this.take(this.count()).toString();
  }

  /** Undefined for characters. */
  type(): ElementType | undefined {
    const type = TYPES[this.count(4) - 1];
    if (!type) throw new RangeError("no such type");
    const kind = type.slice(0, -1) as ElementType["kind"] | "char";
    return kind === "char" ? undefined : { kind, size: Number(type.at(-1)), littleEndian: false };
  }

  several<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.count(); left > 0; left--) items.push(read());
    return items;
  }

  /** A list follows a tag that says what it holds, which the order tells too. */
  list<Item>(read: () => Item): Item[] {
    this.take(4);
    return this.several(read);
  }

  attributes(): Map<string, (string | number)[]> {
    return new Map(
      this.list((): [string, (string | number)[]] => {
        const [name, type, length] = [this.name(), this.type(), this.count()];
        const field = this.take(length * (type?.size ?? 1));
        if (!type) return [name, [field.toString().replace(/\0+$/, "")]];
        const read = elements(field, type);
        return [name, Array.from({ length }, (_, at) => read(at))];
      }),
    );
  }

  private take(length: number): Buffer {
    if (this.at + length > this.bytes.length) throw new RangeError("past the end");
    this.at += padded(length);
    return this.bytes.subarray(this.at - padded(length)).subarray(0, length);
  }
}

function storedIn(bytes: Buffer, file: string): Stored[] {
  const header = new Header(bytes);
  const records = header.count();
  const dimensions = header.list(() => ({ path: header.name(), length: header.count() }));
  header.attributes();
  const entries = header.list(() => {
    const [path, axes] = [header.name(), header.several(() => dimensions[header.count()])];
    if (!axes.every(Boolean)) throw damaged(file, FORMAT);
    // The stated size overflows for a large variable, so the shape gives it.
    const [attributes, type, , start] = [header.attributes(), header.type(), header.count(), header.offset()];
    // A dimension of length 0 grows: each record holds one slab of every variable that has it.
    const grows = axes[0]?.length === 0;
    const slab = sizeOf(axes.slice(Number(grows)).map(({ length }) => length)) * (type?.size ?? 1);
    return { path, axes, attributes, type, start, grows, slab };
  });
  const slabs = entries.filter(({ grows }) => grows).map(({ slab }) => slab);
  const recordBytes = slabs.length === 1 ? slabs[0] : slabs.reduce((total, slab) => total + padded(slab), 0);

  const siblings: Stored["siblings"] = (names) => names?.flatMap((name) => byName.get(name) ?? []) ?? all;
  const all: Stored[] = entries.map(({ path, axes, attributes, type, start, grows, slab }): Stored => {
    const shape = axes.map(({ length }, axis) => (grows && axis === 0 ? records : length));
    const count = grows ? records : 1;
    const read = (): Buffer => {
      if (slab === 0 || start + (count - 1) * recordBytes + slab > bytes.length) throw damaged(file, FORMAT);
      const values = Buffer.alloc(count * slab);
      for (let record = 0, from = start; record < count; record++, from += recordBytes)
        bytes.copy(values, record * slab, from, from + slab);
      return values;
    };
    return {
      path,
      shape,
      type,
      siblings,
      bytes: read,
      attribute: (key) => attributes.get(key) ?? [],
      axes: () => axes.map((axis) => ({ path: axis.path, variable: byName.get(axis.path) })),
      texts() {
        const [letters, size] = [read(), sizeOf(shape.slice(1))];
        return Array.from({ length: shape[0] }, (_, at) => letters.subarray(at * size, (at + 1) * size));
      },
    };
  });
  const byName = new Map(all.map((stored) => [stored.path, stored]));
  return all;
}

export function readClassicNetCdf(bytes: Buffer, context: ReadContext): NumericArray | Table {
  return orDamaged(context.name, FORMAT, () => {
    const variables = storedIn(bytes, context.name).map((stored) =>
      stored.type
        ? netCdfVariable(stored, stored.path, stored.axes()[0]?.path === stored.path)
        : { name: stored.path, problem: NOT_NUMBERS },
    );
    return chooseVariable(variables, context).load(context);
  });
}
