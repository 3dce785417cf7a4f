import type { Series } from "../../series/series";
import type { Content, TimeAxis } from "../../series/recording";
import { csvField, csvLine } from "./table";

const CHUNK_CELLS = 4096;

/** A series as CSV with no header, a piece at a time. Numbers have the fewest digits that read back exactly; NaN is empty. */
export function* csvChunks(
  { sensors, steps, values }: Series,
  timeAxis: TimeAxis,
  rowLabels?: readonly string[],
): Generator<string> {
  const [rows, columns, rowStride, columnStride] =
    timeAxis === "columns" ? [sensors, steps, steps, 1] : [steps, sensors, 1, steps];
  // Many readers skip an empty line, which would shift the later steps.
  const gap = columns === 1 && !rowLabels ? "NaN" : "";
  let chunk = "";
  let held = 0;
  for (let row = 0; row < rows; row++) {
    if (rowLabels) chunk += `${csvField(rowLabels[row])},`;
    for (let first = 0; first < columns; first += CHUNK_CELLS) {
      const end = Math.min(first + CHUNK_CELLS, columns);
      const run: number[] = [];
      for (let column = first; column < end; column++)
        run.push(values[row * rowStride + column * columnStride]);
      // JSON formats a whole run in one native call, and spells NaN as null.
      chunk += JSON.stringify(run).slice(1, -1).replaceAll("null", gap) + (end === columns ? "\n" : ",");
      held += run.length;
      if (held < CHUNK_CELLS) continue;
      yield chunk;
      [chunk, held] = ["", 0];
    }
  }
  if (chunk !== "") yield chunk;
}

/** A result with the names, times and orientation of the data that it came from. */
export function* csvLike({ layout, sensorNames, timeLabels }: Content, series: Series): Generator<string> {
  const { timeAxis, corner, bare } = layout;
  const [down, across] = bare
    ? []
    : timeAxis === "rows"
      ? [timeLabels, sensorNames]
      : [sensorNames, timeLabels];
  const first = down ? [corner ?? (timeAxis === "rows" ? "time" : "sensor")] : [];
  if (across) yield csvLine([...first, ...across]);
  yield* csvChunks(series, timeAxis, down);
}
