// Writes the cells in the form that data.ts describes.
import { sensorRow, type Series } from "../../series/series";
import { type Layer, layersOf, type ReportData } from "./data";
import { columnsOf, type Tile } from "./tiles";

/** Small enough for the young heap, which is freed at little cost. */
const CHUNK_LENGTH = 1 << 16;

type Held = Pick<ReportData, "tiles" | "unit" | "terms">;

/** The mean of some values, gaps aside. */
function meanOf(values: Float64Array, from: number, to: number): number {
  let sum = 0;
  let count = 0;
  for (let step = from; step < to; step++) {
    if (Number.isNaN(values[step])) continue;
    sum += values[step];
    count++;
  }
  return sum / count;
}

/** The largest in size, so that no anomaly is averaged away. */
function extremeOf(values: Float64Array, from: number, to: number): number {
  let at = from;
  let largest = -1;
  for (let step = from; step < to; step++) {
    if (!(Math.abs(values[step]) > largest)) continue;
    largest = Math.abs(values[step]);
    at = step;
  }
  return values[at];
}

/** One value for each run of `width`. */
function reduce(layer: Layer, values: Float64Array, width: number): Float64Array {
  const isExtreme = layer === "sparse" || layer === "score";
  const reduced = new Float64Array(Math.ceil(values.length / width));
  for (let column = 0, from = 0; from < values.length; column++, from += width) {
    const to = Math.min(values.length, from + width);
    reduced[column] = isExtreme ? extremeOf(values, from, to) : meanOf(values, from, to);
  }
  return reduced;
}

/** Each value is written whole, and the next overwrites the bytes that are not kept. */
function writeValues(
  view: DataView,
  offset: number,
  values: Float64Array,
  bytes: number,
  scale: number,
): void {
  for (let index = 0; index < values.length; index++)
    view.setFloat32(offset + index * bytes, values[index] * scale);
}

function* tileLines(layers: Record<Layer, Series>, tile: Tile, data: Held): Generator<string> {
  const length = columnsOf(tile) * layersOf(data).reduce((sum, { bytes }) => sum + bytes, 0);
  const line = Buffer.alloc(length + 4);
  const view = new DataView(line.buffer, line.byteOffset);
  for (const sensor of tile.sensors ?? Array(layers.observed.sensors).keys()) {
    let offset = 0;
    for (const { name, bytes, inUnits } of layersOf(data)) {
      const steps = sensorRow(layers[name], sensor).subarray(tile.from, tile.to + 1);
      const values = tile.width === 1 ? steps : reduce(name, steps, tile.width);
      writeValues(view, offset, values, bytes, inUnits ? 1 / data.unit : 1);
      offset += values.length * bytes;
    }
    yield line.toString("base64", 0, length);
  }
}

export function* encodeTiles(layers: Record<Layer, Series>, data: Held): Generator<string> {
  let chunk = "";
  for (const tile of data.tiles) {
    for (const line of tileLines(layers, tile, data)) {
      chunk += `${line}\n`;
      if (chunk.length < CHUNK_LENGTH) continue;
      yield chunk;
      chunk = "";
    }
  }
  yield chunk;
}
