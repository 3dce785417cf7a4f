const BLOCK_BITS = 16;
const BLOCK_LENGTH = 1 << BLOCK_BITS;

/** In one array. */
const MOST_BLOCKS = 128;

/** A list of numbers kept in blocks, so that growing it copies nothing. */
export class Cells {
  length = 0;
  private readonly blocks: Float64Array[] = [];
  private last = new Float64Array();
  private spare = new Float64Array();

  push(value: number): void {
    const place = this.length++ & (BLOCK_LENGTH - 1);
    if (place === 0) this.addBlock();
    this.last[place] = value;
  }

  private addBlock(): void {
    // Blocks are cut from ever larger arrays, since only those go back to the system once they are free.
    if (this.spare.length === 0)
      this.spare = new Float64Array(BLOCK_LENGTH * Math.min(MOST_BLOCKS, this.blocks.length + 1));
    this.blocks.push((this.last = this.spare.subarray(0, BLOCK_LENGTH)));
    this.spare = this.spare.subarray(BLOCK_LENGTH);
  }

  at(index: number): number {
    return this.blocks[index >>> BLOCK_BITS][index & (BLOCK_LENGTH - 1)];
  }

  set(index: number, value: number): void {
    this.blocks[index >>> BLOCK_BITS][index & (BLOCK_LENGTH - 1)] = value;
  }
}
