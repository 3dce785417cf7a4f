import { gzipSync } from "node:zlib";

const BLOCK = 512;
const LONGEST_NAME = 100;

/** A ustar header, with no owner and no date, so that the same files give the same archive. */
function header(name: string, size: number): Buffer {
  if (Buffer.byteLength(name) > LONGEST_NAME) throw new Error(`${name} is too long a name for an archive`);
  const block = Buffer.alloc(BLOCK);
  const octal = (value: number, offset: number, digits: number): number =>
    block.write(value.toString(8).padStart(digits, "0"), offset);
  block.write(name);
  octal(0o644, 100, 7);
  for (const owner of [108, 116]) octal(0, owner, 7);
  octal(size, 124, 11);
  octal(0, 136, 11);
  // The checksum counts its own place as spaces. After it comes the type, 0 for a file.
  block.write("        0", 148);
  block.write("ustar\x0000", 257);
  octal(
    block.reduce((sum, byte) => sum + byte, 0),
    148,
    7,
  );
  return block;
}

/** The files, by their paths, as a .tgz. */
export function gzippedTar(files: Record<string, Uint8Array>): Uint8Array {
  const blocks = Object.entries(files).flatMap(([name, bytes]) => [
    header(name, bytes.length),
    bytes,
    Buffer.alloc(-bytes.length & (BLOCK - 1)),
  ]);
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK)]));
}
