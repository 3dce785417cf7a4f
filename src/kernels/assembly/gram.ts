// The Gram matrices of the Fourier slices, from one correlation: see docs/operator.md.
import { forwardReal, inverseReal } from "./fft";
import { COMPLEX_ROW, Layout, REAL_ROW } from "./layout";
import { multiply, spread } from "./product";
import { clear, copy, get, set } from "./simd";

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

/** One task a pair of panels: their 8 x 8 tile of every A_f, where the Gram matrix is A_f + A_f^H. */
export function correlateTile(task: usize, scratch: usize, layout: Layout): void {
  const panel = task % layout.panels;
  const other = task / layout.panels;
  const size = layout.size;
  const tau = layout.tau;
  const blocks = layout.blocks;
  const sensors = layout.sensorsIn(other);
  const tileRow = layout.frequencies * COMPLEX_ROW;
  const rows = scratch;
  const spare = rows + size * REAL_ROW;
  const tile = spare + size * REAL_ROW;
  const right = tile + 8 * tileRow;

  const scale = 1 / <f64>size;
  for (let frequency: usize = 0; frequency < layout.frequencies; frequency++) {
    const h = layout.spectrum(panel, frequency);
    for (let at: usize = 0; at < blocks * COMPLEX_ROW; at += COMPLEX_ROW) {
      spread(h + at, h + at + REAL_ROW, scale, -scale, right + 2 * at, right + 2 * at + COMPLEX_ROW);
    }
    const x = layout.spectrum(other, frequency) + blocks * COMPLEX_ROW;
    const to = tile + frequency * COMPLEX_ROW;
    multiply(sensors, 16, 2 * blocks, x, 8, REAL_ROW, right, COMPLEX_ROW, to, tileRow, false);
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
