// As much of a canvas as Plotly's heatmaps use: pixels or filled rectangles in, paths or a PNG out.
import { deflateSync, gzipSync } from "node:zlib";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
const EIGHT_BIT_RGBA = [8, 6, 0, 0, 0];
const MOST_VECTOR_CELLS = 2500;

type Rectangle = [left: number, top: number, right: number, bottom: number, colour: number[]];

function bigEndian(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

/** Read from gzip's trailer, since zlib.crc32 came only with Node 20.15. */
const crc32 = (bytes: Buffer): number => gzipSync(bytes, { level: 0 }).subarray(-8).readUInt32LE();

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([bigEndian(data.length), body, bigEndian(crc32(body))]);
}

export class PixelContext {
  fillStyle = "rgba(0,0,0,1)";
  /** Four bytes a pixel, row by row. */
  private readonly pixels: Uint8ClampedArray;
  private readonly filled: Rectangle[] = [];

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.pixels = this.createImageData(width, height).data;
  }

  createImageData(width: number, height: number): { data: Uint8ClampedArray } {
    return { data: new Uint8ClampedArray(4 * width * height) };
  }

  putImageData({ data }: { data: Uint8ClampedArray }): void {
    this.pixels.set(data);
  }

  fillRect(x: number, y: number, width: number, height: number): void {
    const [red, green, blue, alpha] = this.fillStyle.slice("rgba(".length, -1).split(",").map(Number);
    const colour = [red, green, blue, 255 * alpha];
    const span = (from: number, size: number, limit: number): number[] =>
      [Math.min(from, from + size), Math.max(from, from + size)].map((edge) =>
        Math.min(limit, Math.max(0, Math.round(edge))),
      );
    const [[left, right], [top, bottom]] = [span(x, width, this.width), span(y, height, this.height)];
    this.filled.push([left, top, right, bottom, colour]);
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++)
        this.pixels.set(colour, 4 * (row * this.width + column));
    }
  }

  /** The picture as SVG paths in the canvas's own pixels, which stay sharp in every viewer. Not for large ones. */
  toPaths(arePixelsLarge: boolean): string | undefined {
    const { width, height, pixels, filled } = this;
    if (filled.length === 0 && !arePixelsLarge) return undefined;
    if ((filled.length || width * height) > MOST_VECTOR_CELLS) return undefined;
    // Each reaches under its neighbours to the right and below, or viewers would show seams between them.
    const cell = (_: unknown, at: number): Rectangle => {
      const [x, y] = [at % width, Math.floor(at / width)];
      const isCovered = [1, width, width + 1].every((next) => pixels[4 * (at + next) + 3] !== 0);
      const size = isCovered ? 1.5 : 1;
      return [
        x,
        y,
        Math.min(width, x + size),
        Math.min(height, y + size),
        [...pixels.subarray(4 * at, 4 * at + 4)],
      ];
    };
    return (filled.length > 0 ? filled : Array.from({ length: width * height }, cell))
      .filter(([, , , , colour]) => colour[3] > 0)
      .map(
        ([left, top, right, bottom, colour]) =>
          `<path d="M${left},${top}H${right}V${bottom}H${left}Z" fill="rgb(${colour.slice(0, 3)})"/>`,
      )
      .join("");
  }

  /** Each pixel is repeated `across` and `down` times, since many viewers blur a picture that they enlarge. */
  toDataUrl(across = 1, down = 1): string {
    const [width, height] = [this.width * across, this.height * down];
    const source = new Uint32Array(this.pixels.buffer);
    const line = new Uint32Array(width);
    // Each row starts with its filter: 0 for none, or 2 for the difference from the row above.
    const stride = 4 * width + 1;
    const rows = Buffer.alloc(stride * height);
    for (let row = 0; row < this.height; row++) {
      for (let column = 0; column < width; column++)
        line[column] = source[row * this.width + Math.floor(column / across)];
      rows.set(new Uint8Array(line.buffer), row * down * stride + 1);
      for (let copy = 1; copy < down; copy++) rows[(row * down + copy) * stride] = 2;
    }
    const header = Buffer.concat([bigEndian(width), bigEndian(height), Buffer.from(EIGHT_BIT_RGBA)]);
    const chunks = [chunk("IHDR", header), chunk("IDAT", deflateSync(rows)), chunk("IEND", Buffer.alloc(0))];
    return `data:image/png;base64,${Buffer.concat([SIGNATURE, ...chunks]).toString("base64")}`;
  }
}
