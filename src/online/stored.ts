// The monitor's state as bytes: a line of JSON, the typed arrays that it names, and a SHA-256 of both.
import { createHash } from "node:crypto";
import { InputError } from "../errors";
import { migrate } from "./migrate";
import type { State } from "./state";

/** Rises with any change to `State`, or to what its fields mean. */
export const FORMAT_VERSION = 3;

const FORMAT = "htrpca monitor";
const ARRAYS = { Float64Array, Float32Array, Int32Array, Int8Array, Uint8Array };
const HASH_BYTES = 32;

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** The pieces are views of the state, so they must be written before its next step. */
export function encodeState(state: State): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  const head = JSON.stringify({ format: FORMAT, formatVersion: FORMAT_VERSION, state }, (_, value) => {
    if (!ArrayBuffer.isView(value)) return value;
    arrays.push(bytesOf(value));
    return { array: value.constructor.name, length: (value as Uint8Array).length };
  });
  const pieces = [Buffer.from(`${head}\n`), ...arrays];
  return [...pieces, pieces.reduce((hash, piece) => hash.update(piece), createHash("sha256")).digest()];
}

export function checkVersion(version: unknown, name: string): void {
  if (version === 1 || version === 2 || version === FORMAT_VERSION) return;
  throw new InputError(
    `${name} has format version ${JSON.stringify(version)}, and this htrpca reads versions up to ${FORMAT_VERSION}; use the htrpca that wrote it, or start again from a history`,
  );
}

/** `name` is for messages. */
export function decodeState(bytes: Uint8Array, name: string): State {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const version = new RegExp(`^{"format":"${FORMAT}","formatVersion":(\\d+)`).exec(
    buffer.toString("utf8", 0, 64),
  )?.[1];
  if (version === undefined) throw new InputError(`${name} is not a saved monitor`);
  checkVersion(Number(version), name);
  if (
    !createHash("sha256")
      .update(buffer.subarray(0, -HASH_BYTES))
      .digest()
      .equals(buffer.subarray(-HASH_BYTES))
  )
    throw new InputError(`${name} is damaged or cut off; restore a copy, or start again from a history`);
  let offset = buffer.indexOf("\n") + 1;
  const state = JSON.parse(buffer.toString("utf8", 0, offset), (_, value) => {
    if (!Object.hasOwn(ARRAYS, value?.array)) return value;
    const array = new ARRAYS[value.array as keyof typeof ARRAYS](value.length);
    bytesOf(array).set(buffer.subarray(offset, (offset += array.byteLength)));
    return array;
  }).state;
  return Number(version) < FORMAT_VERSION ? migrate(state) : state;
}
