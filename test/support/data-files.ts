// Files for the readers' tests, written here so that no reader is tested against itself.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { deflateSync } from "node:zlib";
import { type LabelledMatrix, readData, type ReadOptions } from "../../src/io";

let root: string | undefined;

export function scratchFolder(): string {
  if (!root) {
    root = fs.mkdtempSync(path.join(os.tmpdir(), "htrpca-test-"));
    process.once("exit", () => fs.rmSync(root!, { recursive: true, force: true }));
  }
  return fs.mkdtempSync(path.join(root, "files-"));
}

export function saved(content: string | Uint8Array, name = "data.csv"): string {
  const file = path.join(scratchFolder(), name);
  fs.writeFileSync(file, content);
  return file;
}

export const read = (content: string | Uint8Array, options?: ReadOptions) =>
  readData(saved(content), options);

export const csv = (rows: readonly (readonly unknown[])[], delimiter = ",") =>
  rows.map((row) => `${row.map((cell) => (Number.isNaN(cell) ? "" : cell)).join(delimiter)}\n`).join("");

export const transposed = <Cell>(rows: readonly (readonly Cell[])[]) =>
  rows[0].map((_, column) => rows.map((row) => row[column]));

export function assertValues(data: LabelledMatrix, expected: readonly (readonly number[])[]) {
  assert.deepEqual(data.matrix.to2DArray(), expected);
}

export function assertUnread(content: string | Uint8Array, message: RegExp, options?: ReadOptions) {
  return assert.rejects(read(content, options), { name: "InputError", message });
}

export const bytesOf = (array: ArrayBufferView) =>
  Buffer.from(array.buffer, array.byteOffset, array.byteLength);

export function npy(type: string, shape: readonly number[], data: Uint8Array, fortran = false): Buffer {
  const header = `{'descr': '${type}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${shape.join(", ")},), }`;
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, "latin1"), data]);
}

function matElement(type: number, data: Uint8Array): Buffer {
  return Buffer.concat([bytesOf(Uint32Array.of(type, data.length)), data, Buffer.alloc(-data.length & 7)]);
}

export const matDoubles = (values: readonly number[]) => matElement(9, bytesOf(Float64Array.from(values)));
export const matIntegers = (values: readonly number[]) => matElement(5, bytesOf(Int32Array.from(values)));
export const matText = (text: string) => matElement(1, Buffer.from(text));

/** `flags` is the class: 2 a struct, 4 text, 5 sparse, 6 double; plus 0x800 if complex. */
export function matVariable(
  name: string,
  flags: number,
  shape: readonly number[],
  ...parts: Buffer[]
): Buffer {
  return matElement(
    14,
    Buffer.concat([
      matElement(6, bytesOf(Uint32Array.of(flags, 0))),
      matIntegers(shape),
      matText(name),
      ...parts,
    ]),
  );
}

export function matFile(variables: readonly Buffer[], compress = false): Buffer {
  const packed = variables
    .map((variable) => deflateSync(variable))
    .flatMap((data) => [bytesOf(Uint32Array.of(15, data.length)), data]);
  return Buffer.concat([
    Buffer.from(`${"MATLAB 5.0 MAT-file".padEnd(124)}\x00\x01IM`),
    ...(compress ? packed : variables),
  ]);
}
