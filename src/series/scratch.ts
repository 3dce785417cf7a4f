/** Rows of one length that are used again: making thousands of typed arrays costs more than filling them. */
export class Scratch {
  private readonly rows: Float64Array[] = [];
  private taken = 0;

  constructor(private readonly length: number) {}

  /** All 0, and the caller's until `release`. */
  take(): Float64Array {
    return this.takeUsed().fill(0);
  }

  /** The same with any contents, for a caller that writes every place. */
  takeUsed(): Float64Array {
    return (this.rows[this.taken++] ??= new Float64Array(this.length));
  }

  release(): void {
    this.taken = 0;
  }
}
