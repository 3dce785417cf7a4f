const BLOCK_BITS = 16;
const BLOCK_LENGTH = 1 << BLOCK_BITS;

/** A list of numbers kept in blocks, so that growing it copies nothing. */
export class Cells {
  length = 0;
  private readonly blocks: Float64Array[] = [];
  private last = new Float64Array();

  push(value: number): void {
    const place = this.length++ & (BLOCK_LENGTH - 1);
    if (place === 0) this.blocks.push((this.last = new Float64Array(BLOCK_LENGTH)));
    this.last[place] = value;
  }

  at(index: number): number {
    return this.blocks[index >>> BLOCK_BITS][index & (BLOCK_LENGTH - 1)];
  }

  set(index: number, value: number): void {
    this.blocks[index >>> BLOCK_BITS][index & (BLOCK_LENGTH - 1)] = value;
  }
}
