import { totalmem } from "node:os";
import { InputError } from "../errors";
import type { Series } from "../tensor/series";
import type { TimeAxis } from "./recording";

const BLOCK_LENGTH = 1 << 16;

/** A table's numbers in reading order. They are kept in blocks, so growing copies nothing. */
export class Cells {
  private readonly blocks: Float64Array[] = [];
  private block = new Float64Array(0);
  private used = 0;

  /** By default, as many as fit in memory twice: `toSeries` makes a copy. */
  constructor(
    private readonly capacity = Math.min(totalmem(), process.constrainedMemory() || Infinity) / 16,
  ) {}

  push(value: number): void {
    if (this.used === this.block.length) this.grow();
    this.block[this.used++] = value;
  }

  toSeries(rows: number, columns: number, timeAxis: TimeAxis): Series {
    const [sensors, steps] = timeAxis === "columns" ? [rows, columns] : [columns, rows];
    const values = new Float64Array(rows * columns);
    this.blocks.forEach((block, index) => {
      const first = index * BLOCK_LENGTH;
      const count = Math.min(BLOCK_LENGTH, values.length - first);
      if (timeAxis === "columns") return values.set(block.subarray(0, count), first);
      for (let cell = first; cell < first + count; cell++) {
        values[(cell % sensors) * steps + Math.floor(cell / sensors)] = block[cell - first];
      }
    });
    return { sensors, steps, values };
  }

  private grow(): void {
    const held = this.blocks.length * BLOCK_LENGTH;
    if (held + BLOCK_LENGTH > this.capacity) {
      throw new InputError(`the file has more cells than the ${held} that fit in memory; split it`);
    }
    this.block = new Float64Array(BLOCK_LENGTH);
    this.blocks.push(this.block);
    this.used = 0;
  }
}
