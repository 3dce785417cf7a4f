// Reads the cells in the form that ../detect/data.ts describes, each line when it is first needed.
import { type Grid, span } from "../../figures/grid";
import { type Layer, layersOf, type ReportData } from "../detect/data";
import { columnsOf, type Tile } from "../detect/tiles";

/** A layer, or the data less the routine. */
export type Shown = Layer | "departure";

/** One sensor of one tile. */
interface Piece {
  tile: Tile;
  line: string;
  layers?: Record<Layer, Float32Array>;
}

function decode({ tile, line }: Piece, held: ReturnType<typeof layersOf>): Record<Layer, Float32Array> {
  const text = atob(line);
  let offset = 0;
  const layers = held.map(({ name, bytes }) => {
    const bits = new Uint32Array(columnsOf(tile));
    for (let column = 0; column < bits.length; column++)
      for (let byte = 0; byte < bytes; byte++) bits[column] |= text.charCodeAt(offset++) << (24 - 8 * byte);
    return [name, new Float32Array(bits.buffer)];
  });
  return Object.fromEntries(layers);
}

export class Cells {
  /** By sensor, the finest first and the whole record last. */
  private readonly pieces: Piece[][];

  constructor(
    private readonly data: Pick<ReportData, "sensors" | "steps" | "tiles" | "unit" | "terms">,
    text: string,
  ) {
    const all = span(0, data.sensors - 1);
    const lines = text.split("\n").values();
    this.pieces = all.map(() => []);
    for (const tile of data.tiles)
      for (const sensor of tile.sensors ?? all) this.pieces[sensor].push({ tile, line: lines.next().value! });
    for (const pieces of this.pieces) pieces.sort((first, second) => first.tile.width - second.tile.width);
  }

  /** How many steps the value of this cell stands for. */
  widthAt(sensor: number, step: number): number {
    return this.finest(sensor, step).tile.width;
  }

  /** A layer in all the detail that the page holds. */
  grid(layer: Shown): Grid {
    return this.gridOf(layer, (sensor, step) => this.finest(sensor, step));
  }

  /** A layer at the one width that covers the whole record, which is quick to go through. */
  overview(layer: Shown): Grid {
    const grid = this.gridOf(layer, (sensor) => this.pieces[sensor].at(-1)!);
    return { ...grid, stride: this.data.tiles[0].width };
  }

  private finest(sensor: number, step: number): Piece {
    return this.pieces[sensor].find(({ tile }) => tile.from <= step && step <= tile.to)!;
  }

  private gridOf(layer: Shown, pieceAt: (sensor: number, step: number) => Piece): Grid {
    if (layer === "departure") {
      const [observed, routine] = [this.gridOf("observed", pieceAt), this.gridOf("routine", pieceAt)];
      return { ...observed, get: (sensor, step) => observed.get(sensor, step) - routine.get(sensor, step) };
    }
    const held = layersOf(this.data);
    const unit = held.find(({ name }) => name === layer)!.inUnits ? this.data.unit : 1;
    const get = (sensor: number, step: number): number => {
      const piece = pieceAt(sensor, step);
      piece.layers ??= decode(piece, held);
      return unit * piece.layers[layer][Math.floor((step - piece.tile.from) / piece.tile.width)];
    };
    return { rows: this.data.sensors, columns: this.data.steps, get };
  }
}
