// A zip archive's directory. Entries are unpacked by zlib, never past their stated size, and their checksums are checked.
import zlib from "node:zlib";
import { InputError } from "../../../errors";
import { requireBytes } from "../limits";
import { damaged, orDamaged } from "../source";

const [END, END64, ENTRY] = [0x06054b50, 0x06064b50, 0x02014b50];
const IN_ZIP64 = 0xffffffff;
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

function readEntry(zip: Buffer, at: number, file: string): { entry: ZipEntry; next: number } {
  if (zip.readUInt32LE(at) !== ENTRY) throw damaged(file, "zip");
  const [flags, method, nameLength, extraLength, commentLength] = [8, 10, 28, 30, 32].map((field) =>
    zip.readUInt16LE(at + field),
  );
  const extras = at + 46 + nameLength;
  let wide = extras;
  while (wide < extras + extraLength && zip.readUInt16LE(wide) !== 1) wide += 4 + zip.readUInt16LE(wide + 2);
  wide -= 4;
  // Fields too large for 32 bits follow each other in the zip64 extra.
  const [size, packedSize, offset] = [24, 20, 42]
    .map((field) => zip.readUInt32LE(at + field))
    .map((value) => (value === IN_ZIP64 ? Number(zip.readBigUInt64LE((wide += 8))) : value));
  const name = zip.toString("utf8", at + 46, extras);

  const packed = (): Buffer => {
    if (flags & 1 || (method !== 0 && method !== 8)) {
      throw new InputError(`${file} is encrypted or packed in an unusual way; unpack it, or save it again`);
    }
    const start = offset + 30 + zip.readUInt16LE(offset + 26) + zip.readUInt16LE(offset + 28);
    return zip.subarray(start, start + packedSize);
  };
  const head = (): Buffer => {
    const start = packed().subarray(0, HEAD_BYTES);
    return method === 0 ? start : zlib.inflateRawSync(start, { finishFlush: zlib.constants.Z_SYNC_FLUSH });
  };
  const bytes = (): Buffer => {
    requireBytes(size, `${name} in ${file} unpacks to`);
    const chunkSize = Math.max(HEAD_BYTES, Math.min(size + 1, 1100 * packedSize));
    const unpacked =
      method === 0 ? packed() : zlib.inflateRawSync(packed(), { maxOutputLength: size || 1, chunkSize });
    if (unpacked.length === size && checksum(unpacked) === zip.readUInt32LE(at + 16)) return unpacked;
    throw damaged(file, "zip", `${name} fails its checksum`);
  };
  return {
    entry: {
      name,
      size,
      head: () => orDamaged(file, "zip", head),
      bytes: () => orDamaged(file, "zip", bytes),
    },
    next: extras + extraLength + commentLength,
  };
}

/** The files in an archive, without folders and the notes that macOS adds. */
export function zipEntries(zip: Buffer, file: string): ZipEntry[] {
  return orDamaged(file, "zip", () => {
    const tail = Math.max(0, zip.length - 66_000);
    const [end, end64] = [END, END64].map((mark) =>
      zip.subarray(tail).lastIndexOf(Buffer.from(Uint32Array.of(mark).buffer)),
    );
    if (end < 0) throw damaged(file, "zip", "its directory is missing");
    const isWide = end64 >= 0 && end64 + 76 === end;
    const count = isWide ? Number(zip.readBigUInt64LE(tail + end64 + 32)) : zip.readUInt16LE(tail + end + 10);
    let at = isWide ? Number(zip.readBigUInt64LE(tail + end64 + 48)) : zip.readUInt32LE(tail + end + 16);
    const entries: ZipEntry[] = [];
    for (let index = 0; index < count; index++) {
      const { entry, next } = readEntry(zip, at, file);
      if (!/\/$|^__MACOSX\/|\.DS_Store$/.test(entry.name)) entries.push(entry);
      at = next;
    }
    return entries;
  });
}
