// The Gram matrices of the Fourier slices, from one correlation: see docs/operator.md.
import { joinTriples, transposedProduct } from "./complex-product";
import { forwardReal, inverseReal } from "./fft";
import { COMPLEX_ROW, Layout, REAL_ROW, TRIPLE_ROW } from "./layout";
import { add, clear, copy, get, minus, mul, plus, set, sub } from "./simd";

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

  // The input has whole panels, with 0 beyond the last sensor.
  for (let lane: usize = 0; lane < 8; lane += 2) {
    const row = layout.input + (panel * 8 + lane) * layout.rowBytes + start * 8, next = row + layout.rowBytes; // prettier-ignore
    for (let at: usize = 0, to = x + lane * 8; at < length * 8; at += 16, to += 2 * REAL_ROW) {
      const first = v128.load(row + at), second = v128.load(next + at); // prettier-ignore
      v128.store(to, v128.shuffle<f64>(first, second, 0, 2));
      v128.store(to, v128.shuffle<f64>(first, second, 1, 3), REAL_ROW);
    }
  }
  const filled = min(size - tau, length);
  clear(x + length * REAL_ROW, (size - length) * REAL_ROW);
  clear(h + filled * REAL_ROW, (size - filled) * REAL_ROW);
  for (let t: usize = 0; t < filled; t++) {
    const started = f64x2.splat(layout.started(start + t));
    for (let at = t * REAL_ROW; at < (t + 1) * REAL_ROW; at += 16)
      v128.store(h + at, mul(started, sub(v128.load(x + at), v128.load(x + at + tau * REAL_ROW))));
  }
  const to = layout.spectrum(panel, 0) + block * TRIPLE_ROW;
  const stride = layout.blocks * 2 * TRIPLE_ROW;
  forwardReal(size, layout.blockPlan, h, spare, to, stride, true);
  forwardReal(size, layout.blockPlan, x, spare, to + layout.blocks * TRIPLE_ROW, stride, true);
}

/** The conjugates of triple rows, times cos + i sin. */
// prettier-ignore
function conjugateTurned(rows: usize, count: usize, cos: v128, sin: v128, to: usize): void {
  for (const end = rows + count * TRIPLE_ROW; rows < end; rows += TRIPLE_ROW, to += TRIPLE_ROW) {
    for (let lane: usize = 0; lane < REAL_ROW; lane += 16) {
      const re = v128.load(rows + lane), im = v128.load(rows + lane, REAL_ROW);
      const x = plus(re, cos, im, sin), y = minus(re, sin, im, cos);
      v128.store(to + lane, x); v128.store(to + lane, y, REAL_ROW); v128.store(to + lane, add(x, y), COMPLEX_ROW);
    }
  }
}

/** From the spectrum of one sensor's correlations with a panel to their entries, at `to` in the first slot. */
function storeEntries(spectrum: usize, to: usize, rows: usize, spare: usize, layout: Layout): void {
  const tau = layout.tau;
  const lags = inverseReal(layout.size, layout.blockPlan, spectrum, COMPLEX_ROW, rows, spare);
  const folded = lags == rows ? spare : rows;
  for (let lane: usize = 0; lane < 8; lane++)
    set(folded, lane, (get(lags, lane) + get(lags, tau * 8 + lane)) / 2);
  for (let lag: usize = 1; lag < tau; lag++)
    inline.always(copy(folded + lag * REAL_ROW, lags + (tau - lag) * REAL_ROW, REAL_ROW));
  forwardReal(tau, layout.tauPlan, folded, lags, to, layout.slotBytes, false);
}

/** So many rows of both factors stay in the nearest cache. */
const DEPTH: usize = 64;

/** As in ../hankel-layout.ts. They share the conjugates of their panel's spectra. */
const TILES: usize = 4;

/**
 * One task a few tiles of 8 x 8 on or below the diagonal, of every Gram matrix A_f + A_f^H. The part of A_f^H is the mirror
 * tile's correlation with its lags reversed, so the two are added before their transforms. A diagonal tile is A_f alone.
 */
export function correlateTiles(task: usize, scratch: usize, layout: Layout): void {
  let panel: usize = 0;
  let first = task * TILES;
  for (; panel + first >= layout.panels; panel++) first -= (layout.panels - panel + TILES - 1) & ~(TILES - 1);
  first += panel;
  const end = min(first + TILES, layout.panels);
  const size = layout.size;
  const blocks = layout.blocks;
  const tileRow = layout.frequencies * COMPLEX_ROW;
  const spare = scratch + size * REAL_ROW;
  const right = spare + size * REAL_ROW;
  const triples = right + 2 * blocks * TRIPLE_ROW;
  const tiles = triples + 8 * TRIPLE_ROW;

  const scale = 1 / <f64>size;
  for (let frequency: usize = 0, angle: usize = 0; frequency < layout.frequencies; frequency++) {
    const h = layout.spectrum(panel, frequency);
    const cos = f64x2.splat(scale * get(layout.blockPlan, 2 * angle));
    const sin = f64x2.splat(scale * get(layout.blockPlan, 2 * angle + 1));
    if (end > panel + 1) conjugateTurned(h + blocks * TRIPLE_ROW, blocks, cos, sin, right);
    conjugateTurned(h, blocks, f64x2.splat(scale), f64x2.splat(0), right + blocks * TRIPLE_ROW);
    for (let other = first, tile = tiles; other < end; other++, tile += 8 * tileRow) {
      const left = layout.spectrum(other, frequency), skipped = panel == other ? blocks : 0; // prettier-ignore
      for (let row = skipped; row < 2 * blocks; row += DEPTH)
        transposedProduct(layout.sensorsIn(other), min(DEPTH, 2 * blocks - row), left + row * TRIPLE_ROW, right + row * TRIPLE_ROW, triples, row > skipped); // prettier-ignore
      joinTriples(triples, layout.sensorsIn(other), tile + frequency * COMPLEX_ROW, tileRow);
    }
    angle = (angle + layout.tau) % size;
  }
  for (let row = first * 8; row < min(end * 8, layout.sensors); row++)
    storeEntries(tiles + (row - first * 8) * tileRow, layout.slices + layout.entry(panel, row), scratch, spare, layout); // prettier-ignore
}
