import { mapRows } from "../../kernels/map-rows";
import type { Series } from "../../series/series";
import type { Content, TimeAxis } from "../../series/recording";
import { csvField, csvLine } from "./table";

/** The cells of one task, and the tasks of one piece. */
const [RUN_CELLS, PIECE_RUNS] = [2048, 64];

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

/** A series as CSV with no header, a piece at a time. Numbers have the fewest digits that read back exactly; NaN is empty. */
export function csvChunks(
  series: Series,
  timeAxis: TimeAxis,
  rowLabels?: readonly string[],
  threads?: number,
): Generator<Uint8Array> {
  return linesAfter(rowLabels?.map(csvField), series, timeAxis, threads);
}

function* linesAfter(
  rowFields: readonly string[] | undefined,
  { sensors, steps, values }: Series,
  timeAxis: TimeAxis,
  threads = 1,
): Generator<Uint8Array> {
  const columns = timeAxis === "columns" ? steps : sensors;
  for (let start = 0; start < values.length; start += RUN_CELLS * PIECE_RUNS) {
    const rows = Math.min(PIECE_RUNS, Math.ceil((values.length - start) / RUN_CELLS));
    const firstOf = (run: number): number => Math.min(values.length, start + run * RUN_CELLS);
    const fields = Array.from({ length: rows }, (_, run) => {
      const labels = rowFields?.slice(
        Math.ceil(firstOf(run) / columns),
        Math.ceil(firstOf(run + 1) / columns),
      );
      return Buffer.from(`${labels?.join() ?? ""},`);
    });
    const labels = Math.ceil(Math.max(...fields.map(({ length }) => length)) / 8);
    const lengths = { cells: RUN_CELLS, place: 2, labels, text: labels + (MOST_BYTES * RUN_CELLS + 64) / 8 };
    const piece = Buffer.allocUnsafe(8 * rows * lengths.text);
    let length = 0;
    mapRows(
      {
        kernel: "formatCells",
        args: [columns, Number(Boolean(rowFields)), (powers ??= powersOfTen())],
        rows,
        lengths,
        scratchLength: 0,
        flops: 1000 * RUN_CELLS,
        write(run, { cells, place, labels }) {
          const [first, count] = [firstOf(run), firstOf(run + 1) - firstOf(run)];
          place.set([count, first % columns]);
          bytesOf(labels).set(fields[run]);
          if (timeAxis === "columns") return cells.set(values.subarray(first, first + count));
          for (let at = 0, step = Math.floor(first / sensors), sensor = first % sensors; at < count; at++) {
            cells[at] = values[sensor * steps + step];
            if (++sensor < sensors) continue;
            sensor = 0;
            step++;
          }
        },
        read(_, { place, text }) {
          // Shared memory is copied byte by byte unless both ends are aligned.
          const aligned = 8 * Math.ceil(length / 8);
          piece.set(bytesOf(text).subarray(0, place[0]), aligned);
          piece.copyWithin(length, aligned, aligned + place[0]);
          length += place[0];
        },
      },
      threads,
    );
    yield piece.subarray(0, length);
  }
}

/** A writer of results with the names, times and orientation of the data that they came from. */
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
  let rowFields: string[] | undefined;
  return function* (series) {
    if (across) yield csvLine([...first, ...across]);
    yield* linesAfter((rowFields ??= down?.map(csvField)), series, timeAxis, threads);
  };
}
