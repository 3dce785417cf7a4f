// Applies the kept vectors as a filter over time. Its cost does not depend on how many there are.
import { joinTriples, addComplexProduct } from "./complex-product";
import { forwardReal, inverseReal } from "./fft";
import { COMPLEX_ROW, Layout, REAL_ROW, TRIPLE_ROW } from "./layout";
import { multiply, spread } from "./product";
import { add, clear, copy, get, mul, set } from "./simd";

/** The taps' spectra at one frequency: 8 triple rows, and a line that keeps frequencies in different cache sets. */
const TILE_ROW: usize = 1600;

/** One task a slice: replaces its vectors by the projector P_f = U diag(gain) U^H. */
export function formProjector(slice: usize, scratch: usize, layout: Layout): void {
  const slot = layout.slot(slice);
  const kept = <usize>load<u32>(layout.kept + slice * 4);
  const width = layout.panels * 8;
  const vectors = scratch;
  const right = vectors + 2 * kept * width * 8;
  copy(vectors, slot, 2 * kept * width * 8);

  for (let panel: usize = 0; panel < layout.panels; panel++) {
    for (let vector: usize = 0; vector < kept; vector++) {
      const gain = get(layout.gains, slice * layout.sensors + vector);
      const re = vectors + (2 * vector * width + panel * 8) * 8;
      const to = right + 2 * vector * COMPLEX_ROW;
      spread(re, re + width * 8, gain, -gain, to, to + COMPLEX_ROW);
    }
    const first = panel * 8;
    const to = slot + layout.entry(panel, first);
    multiply(layout.sensors - first, 16, 2 * kept, vectors + first * 8, 8, width * 8, right, COMPLEX_ROW, to, COMPLEX_ROW, false); // prettier-ignore

    // Above the diagonal, mirror the panels already done.
    for (let row: usize = 0; row < first; row++) {
      const upper = slot + layout.entry(panel, row);
      const lower = slot + layout.entry(row / 8, first) + (row % 8) * 8;
      for (let lane: usize = 0; lane < layout.sensorsIn(panel); lane++) {
        set(upper, lane, get(lower, lane * 16));
        set(upper, lane + 8, -get(lower, lane * 16 + 8));
      }
      for (let lane = layout.sensorsIn(panel); lane < 8; lane++) {
        set(upper, lane, 0);
        set(upper, lane + 8, 0);
      }
    }
  }
}

function addRow(to: usize, from: usize, weight: f64): void {
  for (let lane: usize = 0; lane < REAL_ROW; lane += 16) {
    v128.store(to + lane, add(v128.load(to + lane), mul(f64x2.splat(weight), v128.load(from + lane))));
  }
}

/** For `count` blocks from `first`: the spectra of Q * h and then of Q * x, `layout.batch` rows each, for each frequency. */
// prettier-ignore
function filterSpectra(panel: usize, first: usize, count: usize, sums: usize, sumRow: usize, rows: usize, layout: Layout): void {
  const size = layout.size, tau = layout.tau, blocks = layout.blocks, batch = layout.batch;
  const spare = rows + size * REAL_ROW, tile = sums + layout.frequencies * sumRow;
  clear(sums, tile - sums);
  for (let other: usize = 0; other < layout.panels; other++) {
    const sensors = layout.sensorsIn(other);
    for (let sensor: usize = 0; sensor < sensors; sensor++) {
      const from = layout.slices + layout.entry(panel, other * 8 + sensor);
      const taps = inverseReal(tau, layout.tauPlan, from, layout.slotBytes, rows, spare);
      clear(taps + tau * REAL_ROW, (size - tau) * REAL_ROW);
      forwardReal(size, layout.blockPlan, taps, taps == rows ? spare : rows, tile + sensor * TRIPLE_ROW, TILE_ROW, true);
    }
    for (let frequency: usize = 0; frequency < layout.frequencies; frequency++) {
      const h = layout.spectrum(other, frequency) + first * TRIPLE_ROW, taps = tile + frequency * TILE_ROW, to = sums + frequency * sumRow;
      // In a single batch, the rows of x follow those of h.
      addComplexProduct(batch == blocks ? 2 * count : count, sensors, h, taps, to);
      if (batch < blocks) addComplexProduct(count, sensors, h + blocks * TRIPLE_ROW, taps, to + batch * TRIPLE_ROW);
    }
  }
  for (let at = sums; at < tile; at += sumRow) joinTriples(at, 2 * batch, at, COMPLEX_ROW);
}

/** One task a panel: w(t, t) L(t) = (Q * h)(t) + a(t) v(t) - a(t - tau) v(t - tau), with v(t) = (Q * x)(t + tau). */
export function filterPanel(panel: usize, scratch: usize, layout: Layout): void {
  const size = layout.size;
  const tau = layout.tau;
  const batch = layout.batch;
  const advance = size - tau;
  const sumRow = (batch * 2 + 1) * TRIPLE_ROW; // Odd, so that a block's rows fall in different cache sets.
  const rows = scratch;
  const spare = rows + size * REAL_ROW;
  // The steps from a block's start. Its last tau are carried into the next block.
  const total = spare + size * REAL_ROW;
  const sums = total + size * REAL_ROW;

  const scale = 1 / (<f64>size * <f64>tau);
  clear(total + advance * REAL_ROW, tau * REAL_ROW);
  for (let block: usize = 0, start: usize = 0; block < layout.blocks; block++, start += advance) {
    if (block % batch == 0)
      filterSpectra(panel, block, min(batch, layout.blocks - block), sums, sumRow, rows, layout);
    const own = sums + (block % batch) * COMPLEX_ROW;
    copy(total, total + advance * REAL_ROW, tau * REAL_ROW);
    clear(total + tau * REAL_ROW, advance * REAL_ROW);
    const u = inverseReal(size, layout.blockPlan, own, sumRow, rows, spare);
    for (let t: usize = 0; t < size; t++) inline.always(addRow(total + t * REAL_ROW, u + t * REAL_ROW, 1));
    const v = inverseReal(size, layout.blockPlan, own + batch * COMPLEX_ROW, sumRow, rows, spare);
    for (let t: usize = 0; t < advance; t++) {
      const started = layout.started(start + t);
      inline.always(addRow(total + t * REAL_ROW, v + (t + tau) * REAL_ROW, started));
      inline.always(addRow(total + (t + tau) * REAL_ROW, v + (t + tau) * REAL_ROW, -started));
    }
    const output = layout.output + panel * 8 * layout.rowBytes + start * 8;
    for (let t: usize = 0; t < min(advance, layout.steps - start); t++) {
      const share = scale / layout.coverage(start + t);
      for (let lane: usize = 0; lane < layout.sensorsIn(panel); lane++)
        set(output + lane * layout.rowBytes, t, share * get(total, t * 8 + lane));
    }
  }
}
