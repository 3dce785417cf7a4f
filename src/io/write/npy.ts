import { endianness } from "node:os";
import type { TimeAxis } from "../../series/recording";
import type { Series } from "../../series/series";

const CHUNK_BYTES = 1 << 22;

/** A series as a NumPy array of doubles: sensors x steps, or with `timeAxis` rows its transpose. */
export function* npyChunks(
  { sensors, steps, values }: Series,
  timeAxis: TimeAxis = "columns",
): Generator<Uint8Array> {
  // The transpose has the same bytes in Fortran's order.
  const [order, shape] = timeAxis === "columns" ? ["False", [sensors, steps]] : ["True", [steps, sensors]];
  const type = endianness() === "LE" ? "<f8" : ">f8";
  const header = `{'descr': '${type}', 'fortran_order': ${order}, 'shape': (${shape.join(", ")}), }`;
  // Version 1.0, and a header of 118 bytes, so that the numbers start at byte 128.
  yield Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, "latin1");
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES)
    yield bytes.subarray(start, start + CHUNK_BYTES);
}
