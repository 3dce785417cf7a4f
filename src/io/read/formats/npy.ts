// NumPy's .npy: a magic string, a version, a Python dict of type, order and shape, then the numbers.
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import { allBytes, damaged, type Source } from "../source";
import type { Table } from "../table/table";
import { elements, type ElementType, isReadable } from "./elements";
import type { NumericArray } from "./axes";
import { chooseVariable, COMPLEX, NOT_NUMBERS, PICKLED, sizeOf, type Variable } from "./variables";
import type { ZipEntry } from "./zip";

const KINDS: Record<string, ElementType["kind"]> = { f: "float", i: "int", u: "uint", b: "uint" };

/** An array's bytes: their start, which holds the header, and on demand all of them. */
type Stored = Pick<ZipEntry, "size" | "head" | "bytes">;

function npyVariable(name: string, stored: Stored, file: string): Variable {
  const head = stored.head();
  if (head.length < 12 || head.toString("latin1", 0, 6) !== "\x93NUMPY")
    throw damaged(file, "NumPy", "no header");
  const start = head[6] === 1 ? 10 + head.readUInt16LE(8) : 12 + head.readUInt32LE(8);
  const header = head.toString("latin1", 8, start);
  if (/['"]descr['"]\s*:\s*\[/.test(header))
    return { name, problem: /['"]\|O/.test(header) ? PICKLED : NOT_NUMBERS };
  const [, order, code, size] = /['"]descr['"]\s*:\s*['"]([<>|=]?)(\w)(\d*)[^'"]*['"]/.exec(header) ?? [];
  const [, fortran] = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(header) ?? [];
  const [, lengths] = /['"]shape['"]\s*:\s*\(([\d\s,L]*)\)/.exec(header) ?? [];
  if (!code || !fortran || lengths === undefined) throw damaged(file, "NumPy", "its header is unreadable");

  const type = { kind: KINDS[code], size: Number(size), littleEndian: order !== ">" };
  if (!isReadable(type))
    return { name, problem: code === "O" ? PICKLED : code === "c" ? COMPLEX : NOT_NUMBERS };
  const shape = (lengths.match(/\d+/g) ?? []).map(Number);
  return {
    name,
    shape,
    load() {
      const [found, needed] = [stored.size - start, sizeOf(shape) * type.size];
      if (found !== needed)
        throw damaged(file, "NumPy", `its shape takes ${needed} bytes, and it has ${found}`);
      return { shape, isColumnMajor: fortran === "True", at: elements(stored.bytes().subarray(start), type) };
    },
  };
}

export async function readNpy(source: Source, context: ReadContext): Promise<NumericArray | Table> {
  let bytes = source.head;
  const stored = { head: () => source.head, bytes: () => bytes, size: 0 };
  // The header is judged before the rest is read or unpacked.
  const variable = chooseVariable([npyVariable("", stored, context.name)], context);
  bytes = await allBytes(source, context.name);
  stored.size = bytes.length;
  return variable.load(context);
}

export function readNpz(entries: readonly ZipEntry[], context: ReadContext): NumericArray | Table {
  const { name } = context;
  if (["format.npy", "shape.npy"].every((part) => entries.some((entry) => entry.name === part))) {
    throw new InputError(`${name} holds a SciPy sparse matrix; save its toarray() with numpy.save`);
  }
  const variables = entries.map((entry) => npyVariable(entry.name.replace(/\.npy$/, ""), entry, name));
  return chooseVariable(variables, context).load(context);
}
