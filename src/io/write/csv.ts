import { mapRows } from "../../kernels/map-rows";
import type { Series } from "../../series/series";
import type { Content, TimeAxis } from "../../series/recording";
import { csvField, csvLine } from "./table";

/** The cells of one task, and of one piece. */
const [RUN_CELLS, PIECE_CELLS] = [2 ** 11, 2 ** 17];

/** A table with a line for each step is gathered at least so many steps at a time, since each visit to a sensor's row is slow. */
const BAND_STEPS = 32;

/** The longest number, as -0.0000012345678901234567, with its comma. */
const MOST_BYTES = 26;

let powers: Float64Array | undefined;

/** The kernel's table: 10^k for k from -292 to 324, each as its leading 128 bits, rounded up. */
function powersOfTen(): Float64Array {
  const words = new BigUint64Array(2 * 617);
  for (let index = 0, k = -292; k <= 324; k++) {
    const shift = BigInt(127 - Math.floor(k * Math.log2(10)));
    const [above, below] = k < 0 ? [1n, 10n ** BigInt(-k)] : [10n ** BigInt(k), 1n];
    const leading = shift < 0 ? (above - 1n) >> -shift : ((above << shift) - 1n) / below;
    words[index++] = leading + 1n;
    words[index++] = (leading + 1n) >> 64n;
  }
  return new Float64Array(words.buffer);
}

const bytesOf = ({ buffer, byteOffset, byteLength }: Float64Array): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/**
 * A series as CSV with no header, in pieces that are overwritten by the next but one.
 * Numbers have the fewest digits that read back exactly; NaN is empty.
 */
export function csvChunks(
  series: Series,
  timeAxis: TimeAxis,
  rowLabels?: readonly string[],
  threads?: number,
): Generator<Uint8Array> {
  return linesAfter(rowLabels && fieldsByRun(rowLabels, series), series, timeAxis, threads);
}

/** For each run of cells: the labels of the lines that start in it, each with its comma. */
function fieldsByRun(rowLabels: readonly string[], { values: { length } }: Series): Buffer[] {
  const lineAfter = (run: number): number => Math.ceil((run * RUN_CELLS) / (length / rowLabels.length));
  return Array.from({ length: Math.ceil(length / RUN_CELLS) }, (_, run) => {
    const labels = rowLabels.slice(lineAfter(run), lineAfter(run + 1));
    return Buffer.from(`${labels.map(csvField).join()},`);
  });
}

/** Fills `band` with the cells from `start` on, in a table with a line for each step. */
function takeByStep({ sensors, steps, values }: Series, start: number, band: Float64Array): Float64Array {
  for (let first = 0; first < Math.min(sensors, band.length); first++) {
    let cell = ((start + first) % sensors) * steps + Math.floor((start + first) / sensors);
    for (let at = first; at < band.length; at += sensors) band[at] = values[cell++];
  }
  return band;
}

/** The cells in the order of the file, each piece with the place of its first. It holds until the next is asked for. */
function* piecesOf(series: Series, timeAxis: TimeAxis): Generator<[start: number, piece: Float64Array]> {
  const { sensors, values } = series;
  const size = PIECE_CELLS * Math.ceil((BAND_STEPS * sensors) / PIECE_CELLS);
  const room = timeAxis === "rows" && new Float64Array(Math.min(size, values.length));
  for (let start = 0; start < values.length; start += size) {
    const band = room
      ? takeByStep(series, start, room.subarray(0, values.length - start))
      : values.subarray(start, start + size);
    for (let at = 0; at < band.length; at += PIECE_CELLS)
      yield [start + at, band.subarray(at, at + PIECE_CELLS)];
  }
}

function* linesAfter(
  fields: readonly Buffer[] | undefined,
  series: Series,
  timeAxis: TimeAxis,
  threads = 1,
): Generator<Uint8Array> {
  const { sensors, steps, values } = series;
  const columns = timeAxis === "rows" ? sensors : steps;
  const longest = fields?.reduce((most, { length }) => Math.max(most, length), 0) ?? 0;
  const labels = Math.ceil(longest / 8);
  const lengths = { cells: RUN_CELLS, place: 2, labels, text: labels + (MOST_BYTES * RUN_CELLS + 64) / 8 };
  const mostBytes = 8 * lengths.text * Math.ceil(Math.min(PIECE_CELLS, values.length) / RUN_CELLS);
  // One is filled while the other is written, since new memory for each piece is slow.
  const buffers = [0, 1].map(() => Buffer.allocUnsafeSlow(mostBytes));
  for (const [start, piece] of piecesOf(series, timeAxis)) {
    const rows = Math.ceil(piece.length / RUN_CELLS);
    const lines = buffers[(start / PIECE_CELLS) % 2];
    let length = 0;
    mapRows(
      {
        kernel: "formatCells",
        args: [columns, Number(Boolean(fields)), (powers ??= powersOfTen())],
        rows,
        lengths,
        scratchLength: 0,
        flops: 1000 * RUN_CELLS,
        write(run, { cells, place, labels }) {
          const own = piece.subarray(run * RUN_CELLS, (run + 1) * RUN_CELLS);
          cells.set(own);
          place.set([own.length, (start + run * RUN_CELLS) % columns]);
          if (fields) bytesOf(labels).set(fields[start / RUN_CELLS + run]);
        },
        read(_, { place, text }) {
          // Shared memory is copied byte by byte unless both ends are aligned.
          const aligned = 8 * Math.ceil(length / 8);
          lines.set(bytesOf(text).subarray(0, place[0]), aligned);
          lines.copyWithin(length, aligned, aligned + place[0]);
          length += place[0];
        },
      },
      threads,
    );
    yield lines.subarray(0, length);
  }
}

/** A writer of results of one shape, with the names, times and orientation of the data that they came from. */
export function csvLike(
  { layout, sensorNames, timeLabels }: Content,
  threads?: number,
): (series: Series) => Generator<string | Uint8Array> {
  const { timeAxis, corner, bare } = layout;
  const [down, across] = bare
    ? []
    : timeAxis === "rows"
      ? [timeLabels, sensorNames]
      : [sensorNames, timeLabels];
  const first = down ? [corner ?? (timeAxis === "rows" ? "time" : "sensor")] : [];
  let fields: Buffer[] | undefined;
  return function* (series) {
    if (across) yield csvLine([...first, ...across]);
    yield* linesAfter((fields ??= down && fieldsByRun(down, series)), series, timeAxis, threads);
  };
}
