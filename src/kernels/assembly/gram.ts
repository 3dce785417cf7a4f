// The Gram matrices of the Fourier slices, from one correlation: see docs/operator.md.
import { joinTriples, multiplyComplex, TRIPLE_ROW } from "./complex-product";
import { forwardReal, inverseReal } from "./fft";
import { COMPLEX_ROW, Layout, REAL_ROW } from "./layout";
import { clear, copy, get, minus, plus, set } from "./simd";

/** One task a panel and block: the spectra of x and of h(t) = a(t) (x(t) - x(t + tau)). */
export function transformBlock(task: usize, scratch: usize, layout: Layout): void {
  const panel = task / layout.blocks;
  const block = task % layout.blocks;
  const size = layout.size;
  const tau = layout.tau;
  const start = block * (size - tau);
  const length = min(size, layout.steps - start);
  const x = scratch;
  const h = x + size * REAL_ROW;
  const spare = h + size * REAL_ROW;

  clear(x, 2 * size * REAL_ROW);
  for (let lane: usize = 0; lane < layout.sensorsIn(panel); lane++) {
    const row = layout.input + (panel * 8 + lane) * layout.rowBytes + start * 8;
    for (let t: usize = 0; t < length; t++) set(x, t * 8 + lane, get(row, t));
  }
  for (let t: usize = 0; t < min(size - tau, length); t++) {
    const started = layout.started(start + t);
    for (let at = t * 8; at < t * 8 + 8; at++) set(h, at, started * (get(x, at) - get(x, at + tau * 8)));
  }
  const to = layout.spectrum(panel, 0) + block * COMPLEX_ROW;
  const stride = layout.blocks * 2 * COMPLEX_ROW;
  forwardReal(size, layout.blockPlan, h, spare, to, stride);
  forwardReal(size, layout.blockPlan, x, spare, to + layout.blocks * COMPLEX_ROW, stride);
}

/** The conjugates of complex rows, times cos + i sin. */
function conjugateTurned(rows: usize, bytes: usize, cos: v128, sin: v128, to: usize): void {
  for (const end = rows + bytes; rows < end; rows += COMPLEX_ROW, to += COMPLEX_ROW) {
    for (let lane: usize = 0; lane < REAL_ROW; lane += 16) {
      const re = v128.load(rows + lane), im = v128.load(rows + lane, REAL_ROW); // prettier-ignore
      v128.store(to + lane, plus(re, cos, im, sin));
      v128.store(to + lane, minus(re, sin, im, cos), REAL_ROW);
    }
  }
}

/**
 * One task a tile of 8 x 8 on or below the diagonal, of every Gram matrix A_f + A_f^H. The part of A_f^H is the mirror
 * tile's correlation with its lags reversed, so the two are added before their transforms. A diagonal tile is A_f alone.
 */
export function correlateTile(task: usize, scratch: usize, layout: Layout): void {
  let other: usize = 0;
  let panel = task;
  while (panel > other) panel -= ++other;
  const size = layout.size;
  const tau = layout.tau;
  const half = layout.blocks * COMPLEX_ROW;
  const sensors = layout.sensorsIn(other);
  const tileRow = layout.frequencies * COMPLEX_ROW;
  const rows = scratch;
  const spare = rows + size * REAL_ROW;
  const tile = spare + size * REAL_ROW;
  const right = tile + 8 * tileRow;
  const triples = right + 2 * half;
  const work = triples + 8 * TRIPLE_ROW;

  const scale = 1 / <f64>size;
  const skipped = panel == other ? half : 0;
  for (let frequency: usize = 0, angle: usize = 0; frequency < layout.frequencies; frequency++) {
    const h = layout.spectrum(panel, frequency);
    const cos = f64x2.splat(scale * get(layout.blockPlan, 2 * angle));
    const sin = f64x2.splat(scale * get(layout.blockPlan, 2 * angle + 1));
    conjugateTurned(h + half, half - skipped, cos, sin, right);
    conjugateTurned(h, half, f64x2.splat(scale), f64x2.splat(0), right + half);
    const left = layout.spectrum(other, frequency) + skipped;
    multiplyComplex(sensors, (2 * half - skipped) / COMPLEX_ROW, left, true, right + skipped, COMPLEX_ROW, triples, false, work); // prettier-ignore
    joinTriples(triples, sensors, tile + frequency * COMPLEX_ROW, tileRow);
    angle = (angle + tau) % size;
  }

  for (let sensor: usize = 0; sensor < sensors; sensor++) {
    const lags = inverseReal(size, layout.blockPlan, tile + sensor * tileRow, COMPLEX_ROW, rows, spare);
    const folded = lags == rows ? spare : rows;
    for (let lane: usize = 0; lane < 8; lane++)
      set(folded, lane, (get(lags, lane) + get(lags, tau * 8 + lane)) / 2);
    for (let lag: usize = 1; lag < tau; lag++) {
      inline.always(copy(folded + lag * REAL_ROW, lags + (tau - lag) * REAL_ROW, REAL_ROW));
    }
    const to = layout.slices + layout.entry(panel, other * 8 + sensor);
    forwardReal(tau, layout.tauPlan, folded, lags, to, layout.slotBytes);
  }
}
