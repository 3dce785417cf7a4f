// Sensors go in panels of 8. A real row of a panel is 8 numbers; a complex row is 8 real parts, then 8 imaginary.
export const REAL_ROW: usize = 64;
export const COMPLEX_ROW: usize = 128;
/** Three real rows, as complex-product.ts takes and gives them. */
export const TRIPLE_ROW: usize = 192;

/** One problem's sizes and arrays. The fields are in the order of FIELDS in ../hankel-layout.ts. */
@unmanaged
export class Layout {
  sensors: usize;
  panels: usize;
  steps: usize;
  tau: usize;
  /** Length of the block FFT; a block advances by size - tau steps. */
  size: usize;
  blocks: usize;
  /** The blocks that the filter takes at a time: all, or an even number. */
  batch: usize;
  blockPlan: usize;
  tauPlan: usize;
  /** Bytes between rows of input, output and projections. */
  rowBytes: usize;
  /** [sensor][step] */
  input: usize;
  output: usize;
  /** [panel][frequency][block of h, then block of x], triple rows. */
  spectra: usize;
  /** One slot a Fourier slice, which holds in turn its Gram matrix's lower half, its kept vectors and its projector. */
  slices: usize;
  /** [slice], as 32-bit counts. */
  kept: usize;
  /** [slice][sensor]: the kept singular values, which the caller replaces by their gains. */
  gains: usize;
  /** [vector][real, imaginary][sensor]: the vectors of all slices together. */
  basis: usize;
  /** [vector][slice, weight] */
  tags: usize;
  /** [vector][real, imaginary][step] */
  projections: usize;

  get frequencies(): usize {
    return this.size / 2 + 1;
  }

  get slotBytes(): usize {
    return this.panels * this.panels * 8 * COMPLEX_ROW + 64;
  }

  slot(slice: usize): usize {
    return this.slices + slice * this.slotBytes;
  }

  /** Where a slot holds entries (row, 8 panel ... 8 panel + 7) of its matrix, from the slot's start. */
  entry(panel: usize, row: usize): usize {
    return (panel * this.panels * 8 + row) * COMPLEX_ROW;
  }

  spectrum(panel: usize, frequency: usize): usize {
    return this.spectra + (panel * this.frequencies + frequency) * 2 * this.blocks * TRIPLE_ROW;
  }

  sensorsIn(panel: usize): usize {
    return min<usize>(8, this.sensors - panel * 8);
  }

  /** a(t): how many windows start at or before step t. */
  started(step: usize): f64 {
    return <f64>(min(step, this.steps - this.tau) + 1);
  }

  /** w(t, t): how many windows hold step t. */
  coverage(step: usize): f64 {
    return this.started(step) - (step < this.tau ? 0 : <f64>(step - this.tau + 1));
  }
}
