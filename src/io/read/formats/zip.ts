// adm-zip reads an archive's directory. zlib unpacks the entries, as it can give a start alone and checks a large one quickly.
import zlib from "node:zlib";
import AdmZip from "adm-zip";
import { InputError } from "../../../errors";
import { requireBytes } from "../limits";
import { damaged } from "../source";

const HEAD_BYTES = 4096;

export interface ZipEntry {
  readonly name: string;
  /** Unpacked, as the archive states it. */
  readonly size: number;
  /** The first bytes, cheaply. */
  head(): Buffer;
  bytes(): Buffer;
}

/** zlib.crc32 came with Node 20.15. A gzip stream ends in the same checksum. */
function checksum(bytes: Buffer): number {
  if (zlib.crc32) return zlib.crc32(bytes);
  const wrapped = zlib.gzipSync(bytes, { level: 0 });
  return wrapped.readUInt32LE(wrapped.length - 8);
}

function entryOf(stored: AdmZip.IZipEntry, file: string): ZipEntry {
  const { entryName: name, header } = stored;
  const { size, method, flags, crc } = header;
  const unpack = (inflate: (packed: Buffer) => Buffer): Buffer => {
    if (flags & 1 || (method !== 0 && method !== 8))
      throw new InputError(`${file} is encrypted or packed in an unusual way; unpack it, or save it again`);
    try {
      return method === 0 ? stored.getCompressedData() : inflate(stored.getCompressedData());
    } catch {
      throw damaged(file, "zip");
    }
  };
  const finishFlush = zlib.constants.Z_SYNC_FLUSH;
  const head = (): Buffer =>
    unpack((packed) => zlib.inflateRawSync(packed.subarray(0, HEAD_BYTES), { finishFlush }));
  const bytes = (): Buffer => {
    requireBytes(size, `${name} in ${file} unpacks to`);
    const chunkSize = Math.max(HEAD_BYTES, Math.min(size + 1, 1100 * header.compressedSize));
    const unpacked = unpack((packed) =>
      zlib.inflateRawSync(packed, { maxOutputLength: size || 1, chunkSize }),
    );
    if (unpacked.length === size && checksum(unpacked) === crc) return unpacked;
    throw damaged(file, "zip", `${name} fails its checksum`);
  };
  return { name, size, head, bytes };
}

/** The files in an archive, without folders and the notes that macOS adds. */
export function zipEntries(zip: Buffer, file: string): ZipEntry[] {
  try {
    const entries = new AdmZip(zip, { noSort: true }).getEntries().map((stored) => entryOf(stored, file));
    return entries.filter(({ name }) => !/\/$|^__MACOSX\/|\.DS_Store$/.test(name));
  } catch {
    throw damaged(file, "zip");
  }
}
