// NumPy's .npy: a magic string, a version, a Python dict of type, order and shape, then the numbers.
import { damaged } from "../source";
import { elements, type ElementType, isReadable } from "./elements";
import { COMPLEX, NOT_NUMBERS, PICKLED, sizeOf, type Variable } from "./variables";

const KINDS: Record<string, ElementType["kind"]> = { f: "float", i: "int", u: "uint", b: "uint" };

/** `head` holds at least the header; `whole` is called only if the array is chosen. */
export function npyVariable(name: string, head: Buffer, whole: () => Buffer, file: string): Variable {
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
      const bytes = whole().subarray(start);
      const needed = sizeOf(shape) * type.size;
      if (bytes.length !== needed)
        throw damaged(
          file,
          "NumPy",
          `it has ${bytes.length} bytes of numbers, and its shape takes ${needed}`,
        );
      return { shape, isColumnMajor: fortran === "True", at: elements(bytes, type) };
    },
  };
}
