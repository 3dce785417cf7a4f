// As much of a canvas as Plotly's heatmaps use: pixels or filled rectangles in, a PNG out.
import { deflateSync, gzipSync } from "node:zlib";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
const EIGHT_BIT_RGBA = [8, 6, 0, 0, 0];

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

  constructor(
    private readonly width: number,
    private readonly height: number,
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
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++)
        this.pixels.set(colour, 4 * (row * this.width + column));
    }
  }

  toDataUrl(): string {
    // Each row starts with its filter, 0 for none.
    const stride = 4 * this.width;
    const rows = Buffer.alloc((stride + 1) * this.height);
    for (let row = 0; row < this.height; row++) {
      rows.set(this.pixels.subarray(row * stride, (row + 1) * stride), row * (stride + 1) + 1);
    }
    const header = Buffer.concat([
      bigEndian(this.width),
      bigEndian(this.height),
      Buffer.from(EIGHT_BIT_RGBA),
    ]);
    const chunks = [chunk("IHDR", header), chunk("IDAT", deflateSync(rows)), chunk("IEND", Buffer.alloc(0))];
    return `data:image/png;base64,${Buffer.concat([SIGNATURE, ...chunks]).toString("base64")}`;
  }
}
