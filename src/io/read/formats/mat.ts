// MATLAB's level 5 MAT-file, which -v6, -v7 and scipy.io.savemat write: tagged elements after a header of 128 bytes.
import zlib from "node:zlib";
import { requireBytes } from "../limits";
import type { ReadContext } from "../options";
import { damaged, orDamaged } from "../source";
import type { Table } from "../table/table";
import { elements, type ElementType } from "./elements";
import type { NumericArray } from "./axes";
import { chooseVariable, COMPLEX, NOT_NUMBERS, sizeOf, type Variable } from "./variables";

const HEADER_BYTES = 128;
const [MATRIX, COMPRESSED] = [14, 15];
const CLASS = { struct: 2, sparse: 5, lastNumeric: 15, opaque: 17 };
const [COMPLEX_FLAG, LOGICAL_FLAG] = [0x800, 0x200];
const DEEPEST_STRUCT = 8;
/** Enough of a packed variable to hold its class, shape and name. */
const HEAD_BYTES = 1024;

const NUMBER_TYPES: Record<number, [ElementType["kind"], number]> = {
  1: ["int", 1],
  2: ["uint", 1],
  3: ["int", 2],
  4: ["uint", 2],
  5: ["int", 4],
  6: ["uint", 4],
  7: ["float", 4],
  9: ["float", 8],
  12: ["int", 8],
  13: ["uint", 8],
};

export const MATLAB_OBJECT =
  "is a MATLAB object, such as a table; save table2array of it, or write it with writetable";

interface Element {
  readonly type: number;
  /** As stated: `data` is shorter where the file is cut off. */
  readonly size: number;
  readonly data: Buffer;
}

/** The numbers of a sparse matrix, which lists each column's rows. */
export function denseArray(
  shape: readonly number[],
  rows: Numbers,
  starts: Numbers,
  values: Numbers,
): NumericArray {
  const dense = new Float64Array(sizeOf(shape));
  for (let column = 0; column < shape[1]; column++) {
    if (starts(column + 1) < starts(column)) throw new RangeError("the columns are out of order");
    for (let each = starts(column); each < starts(column + 1); each++) {
      if (!(rows(each) >= 0 && rows(each) < shape[0])) throw new RangeError("a row is outside the matrix");
      dense[column * shape[0] + rows(each)] = values(each);
    }
  }
  return { shape, isColumnMajor: true, at: (index) => dense[index] };
}

type Numbers = (index: number) => number;

class MatFile {
  constructor(
    private readonly file: string,
    private readonly littleEndian: boolean,
  ) {}

  *elements(bytes: Buffer): Generator<Element, undefined> {
    const word = (at: number): number =>
      this.littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    for (let at = 0; at < bytes.length;) {
      // Up to four bytes of data may share the tag's eight.
      const isSmall = word(at) >>> 16 !== 0;
      const [type, size, start] = isSmall
        ? [word(at) & 0xffff, word(at) >>> 16, at + 4]
        : [word(at), word(at + 4), at + 8];
      yield { type, size, data: bytes.subarray(start, start + size) };
      at = isSmall ? at + 8 : start + (type === COMPRESSED ? size : Math.ceil(size / 8) * 8);
    }
  }

  variables({ type, size, data }: Element): Variable[] {
    if (data.length < size || (type !== MATRIX && type !== COMPRESSED)) throw damaged(this.file, "MAT");
    if (type === MATRIX) return this.matrix(data, () => data);
    const head = this.first(
      zlib.inflateSync(data.subarray(0, HEAD_BYTES), { finishFlush: zlib.constants.Z_SYNC_FLUSH }),
    );
    return this.matrix(head.data, () => {
      requireBytes(head.size, `a variable in ${this.file} unpacks to`);
      const chunkSize = Math.min(head.size + 64, 1100 * size + 64);
      return this.first(zlib.inflateSync(data, { maxOutputLength: head.size + 16, chunkSize })).data;
    });
  }

  /** The entries of a packed cell array of numbers. */
  cells({ data }: Element): number[][] {
    return [...this.elements(this.first(zlib.inflateSync(data)).data)].slice(3).map((cell) => {
      const { count, at } = this.numbers([...this.elements(cell.data)][3]);
      return Array.from({ length: count }, (_, index) => at(index));
    });
  }

  private first(bytes: Buffer): Element {
    return this.next(this.elements(bytes));
  }

  private next(parts: Iterator<Element, undefined>): Element {
    const { value } = parts.next();
    if (!value) throw damaged(this.file, "MAT");
    return value;
  }

  private numbers({ type, size, data }: Element): { count: number; at: Numbers } {
    const [kind, bytes] = NUMBER_TYPES[type] ?? [];
    if (!kind || data.length < size) throw damaged(this.file, "MAT");
    return {
      count: Math.floor(size / bytes),
      at: elements(data, { kind, size: bytes, littleEndian: this.littleEndian }),
    };
  }

  /** `path` names a struct's field, which has no name of its own. */
  private matrix(head: Buffer, whole: () => Buffer, path: string[] = []): Variable[] {
    if (head.length === 0) return [];
    const parts = this.elements(head);
    const flags = this.numbers(this.next(parts)).at(0);
    const kind = flags & 0xff;
    const nameOf = ({ data }: Element): string => path.join(".") || data.toString("utf8");
    if (kind === CLASS.opaque) return [{ name: nameOf(this.next(parts)), problem: MATLAB_OBJECT }];
    const lengths = this.numbers(this.next(parts));
    const shape = Array.from({ length: lengths.count }, (_, axis) => lengths.at(axis));
    const name = nameOf(this.next(parts));
    if (shape.length < 2 || shape.some((length) => length < 0)) throw damaged(this.file, "MAT");
    // MATLAB keeps its objects' contents in a last, unnamed variable.
    if (name === "") return [];

    const body = (): Element[] => [...this.elements(whole())].slice(3);
    if (kind === CLASS.struct && sizeOf(shape) === 1 && path.length < DEEPEST_STRUCT)
      return this.fields(body(), name, path);
    if (kind < CLASS.sparse || kind > CLASS.lastNumeric) return [{ name, problem: NOT_NUMBERS }];
    if (flags & COMPLEX_FLAG) return [{ name, problem: COMPLEX }];
    const load = (): NumericArray => {
      const parts = body();
      const [first, starts, values] = parts.map((part) => this.numbers(part));
      if (kind === CLASS.sparse && values) {
        // MATLAB tags a logical matrix's values as doubles, and stores a byte for each.
        const areBytes = flags & LOGICAL_FLAG && values.count < starts.at(shape[1]);
        return denseArray(
          shape,
          first.at,
          starts.at,
          areBytes ? (each) => parts[2].data.readUInt8(each) : values.at,
        );
      }
      if (first?.count !== sizeOf(shape)) throw damaged(this.file, "MAT", `${name} does not fill its shape`);
      return { shape, isColumnMajor: true, at: first.at };
    };
    return [{ name, shape, load: () => orDamaged(this.file, "MAT", load) }];
  }

  private fields([length, names, ...fields]: Element[], name: string, path: string[]): Variable[] {
    if (!names) throw damaged(this.file, "MAT");
    const stride = this.numbers(length).at(0);
    return fields.flatMap(({ data }, index) => {
      const [field] = names.data.toString("utf8", index * stride, (index + 1) * stride).split("\0");
      return this.matrix(data, () => data, [...(path.length > 0 ? path : [name]), field]);
    });
  }
}

export function readMat(bytes: Buffer, context: ReadContext): NumericArray | Table {
  const file = context.name;
  const order = bytes.toString("latin1", HEADER_BYTES - 2, HEADER_BYTES);
  if (order !== "IM" && order !== "MI") throw damaged(file, "MAT", "no header");
  const mat = new MatFile(file, order === "IM");
  const variables = orDamaged(file, "MAT", () =>
    Array.from(mat.elements(bytes.subarray(HEADER_BYTES)), (element) => mat.variables(element)),
  );
  return chooseVariable(variables.flat(), context).load(context);
}

/** For a pinned file, which is known to be little-endian and to hold this cell array. */
export function readMatCells(bytes: Buffer, name: string): number[][] {
  const mat = new MatFile(name, true);
  const all = [...mat.elements(bytes.subarray(HEADER_BYTES))];
  return mat.cells(all.find((element) => mat.variables(element)[0]?.name === name)!);
}
