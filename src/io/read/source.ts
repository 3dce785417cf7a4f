// A file's bytes, read once and in order, so that it may be a pipe.
import { createHash } from "node:crypto";
import { createReadStream, statSync } from "node:fs";
import { pipeline, Readable } from "node:stream";
import { InputError } from "../../errors";
import { MAX_BYTES, requireBytes } from "./limits";
import { systemReason } from "../system-error";

const CHUNK_BYTES = 1 << 18;
/** Enough to tell the format by. */
const HEAD_BYTES = (1 << 20) + 8;

export interface Source {
  /** The first bytes, which `chunks` gives again. */
  readonly head: Buffer;
  readonly chunks: AsyncIterable<Buffer>;
  /** Where these very bytes lie in a file that can be opened again. */
  readonly path?: string;
  /** Where it is known in advance. */
  readonly size?: number;
  /** The share of the file that has been read; 1 where its size is unknown. */
  shareRead(): number;
}

export interface FileSource extends Source {
  /** Of the file as stored. Reads whatever is left of it. */
  sha256(): Promise<string>;
  close(): void;
}

async function peek(iterator: AsyncIterator<Buffer>): Promise<Pick<Source, "head" | "chunks">> {
  let head: Buffer = Buffer.alloc(0);
  while (head.length < HEAD_BYTES) {
    const { done, value } = await iterator.next();
    if (done) break;
    head = head.length === 0 ? value : Buffer.concat([head, value]);
  }
  async function* chunks(): AsyncGenerator<Buffer> {
    yield head;
    for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
  }
  return { head, chunks: chunks() };
}

export async function openFile(file: string, signal?: AbortSignal): Promise<FileSource> {
  if (typeof file !== "string" || file.includes("\0")) {
    throw new InputError(
      `the file is given as ${typeof file === "string" ? "bytes" : typeof file}; give its path`,
    );
  }
  const hash = createHash("sha256");
  const stream = createReadStream(file, { highWaterMark: CHUNK_BYTES });
  let bytesRead = 0;
  async function* read(): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of stream) {
        signal?.throwIfAborted();
        hash.update(chunk);
        bytesRead += chunk.length;
        yield chunk;
      }
    } catch (error) {
      throw new InputError(`cannot read ${file}: ${systemReason(error)}; give the path of a readable file`);
    }
  }
  const iterator = read();
  const start = await peek(iterator);
  const status = statSync(file);
  const size = status.isFile() ? status.size : undefined;
  return {
    ...start,
    size,
    path: status.isFile() ? file : undefined,
    shareRead: () => (size ? bytesRead / size : 1),
    async sha256() {
      while (!(await iterator.next()).done);
      return hash.digest("hex");
    },
    close: () => void stream.destroy(),
  };
}

export async function gunzipped(source: Source, name: string): Promise<Source> {
  const { createGunzip } = require("node:zlib") as typeof import("node:zlib");
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  // An error on either side comes out of the loop below.
  pipeline(Readable.from(source.chunks), gunzip, () => {});
  async function* read(): AsyncGenerator<Buffer> {
    try {
      yield* gunzip;
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code?.startsWith("Z_") ? damaged(name, "gzip") : error;
    }
  }
  const { size } = source;
  return { ...(await peek(read())), shareRead: () => (size ? gunzip.bytesWritten / size : 1) };
}

export function bufferSource(bytes: Buffer): Source {
  let offset = 0;
  async function* chunks(): AsyncGenerator<Buffer> {
    while (offset < bytes.length) yield bytes.subarray(offset, (offset += CHUNK_BYTES));
  }
  const shareRead = (): number => Math.min(1, offset / bytes.length);
  return { head: bytes.subarray(0, HEAD_BYTES), chunks: chunks(), size: bytes.length, shareRead };
}

export async function allBytes(source: Source, name: string, most = MAX_BYTES): Promise<Buffer> {
  requireBytes(source.size ?? 0, `${name} takes`, most);
  // A file of known size needs no second copy.
  const whole = Buffer.allocUnsafe(source.size ?? 0);
  const overflow: Buffer[] = [];
  let length = 0;
  for await (const chunk of source.chunks) {
    const copied = length < whole.length ? chunk.copy(whole, length) : 0;
    if (copied < chunk.length) overflow.push(chunk.subarray(copied));
    length += chunk.length;
    if (length > most / 16) requireBytes(length / source.shareRead(), `${name} unpacks to about`, 2 * most);
    requireBytes(length, `${name} takes over`, most);
  }
  return overflow.length > 0 ? Buffer.concat([whole, ...overflow]) : whole.subarray(0, length);
}

export function damaged(name: string, format: string, detail?: string): InputError {
  return new InputError(
    `${name} is a damaged or cut-off ${format} file${detail ? ` (${detail})` : ""}; copy or save it again`,
  );
}

/** Any failure to follow a file's own offsets and lengths means that it is damaged. */
export function orDamaged<Result>(file: string, format: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    throw error instanceof RangeError || code.startsWith("Z_") ? damaged(file, format) : error;
  }
}
