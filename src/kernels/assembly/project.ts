// Applies the kept vectors by projecting on them first. Its cost is in proportion to their number.
import { Layout } from "./layout";
import { multiply } from "./product";
import { get, set } from "./simd";
import { slide } from "./slide";

/** Steps in one task, as in ../hankel-kernels.ts. */
const STRIP: usize = 32;

function stripWidth(strip: usize, layout: Layout): usize {
  return min(STRIP, ((layout.steps + 7) & ~7) - strip * STRIP);
}

/** One task a strip of time: projections = basis x input. */
export function projectStrip(strip: usize, _scratch: usize, layout: Layout, vectors: usize): void {
  const at = strip * STRIP * 8;
  const row = layout.rowBytes;
  multiply(2 * vectors, stripWidth(strip, layout), layout.sensors, layout.basis, layout.panels * 64, 8, layout.input + at, row, layout.projections + at, row, false); // prettier-ignore
}

/** One task a vector: a sliding DFT of its projection, and the slide back with the gain and the averaging. */
export function slideVector(vector: usize, scratch: usize, layout: Layout): void {
  const re = layout.projections + 2 * vector * layout.rowBytes;
  const im = re + layout.rowBytes;
  const slice = <usize>get(layout.tags, 2 * vector);
  slide(layout.steps, layout.tau, layout.tauPlan, slice, re, re, layout.rowBytes, scratch);
  const weight = get(layout.tags, 2 * vector + 1);
  for (let t: usize = 0; t < layout.steps; t++) {
    const share = weight / layout.coverage(t);
    set(re, t, share * get(re, t));
    set(im, t, share * get(im, t));
  }
}

/** One task a strip of time: output = basis^T x projections. */
export function expandStrip(strip: usize, _scratch: usize, layout: Layout, vectors: usize): void {
  const at = strip * STRIP * 8;
  const row = layout.rowBytes;
  multiply(layout.sensors, stripWidth(strip, layout), 2 * vectors, layout.basis, 8, layout.panels * 64, layout.projections + at, row, layout.output + at, row, false); // prettier-ignore
}
