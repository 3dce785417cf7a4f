// Applies the kept vectors as a filter over time. Its cost does not depend on how many there are.
import { joinTriples, addComplexProduct } from "./complex-product";
import { forwardReal, inverseReal } from "./fft";
import { COMPLEX_ROW, Layout, REAL_ROW, TRIPLE_ROW } from "./layout";
import { multiply, spread } from "./product";
import { add, clear, copy, get, mul, set } from "./simd";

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

/** One task a panel: w(t, t) L(t) = (Q * h)(t) + a(t) v(t) - a(t - tau) v(t - tau), with v(t) = (Q * x)(t + tau). */
export function filterPanel(panel: usize, scratch: usize, layout: Layout): void {
  const size = layout.size;
  const tau = layout.tau;
  const blocks = layout.blocks;
  const tileRow: usize = 8 * TRIPLE_ROW + REAL_ROW;
  const sumRow = (blocks * 2 + 1) * TRIPLE_ROW; // Odd, so that a block's rows fall in different cache sets.
  const rows = scratch;
  const spare = rows + size * REAL_ROW;
  const tile = spare + size * REAL_ROW;
  const sums = tile + layout.frequencies * tileRow;
  const total = sums + layout.frequencies * sumRow;

  const scale = 1 / (<f64>size * <f64>tau);
  clear(sums, total - sums);
  for (let other: usize = 0; other < layout.panels; other++) {
    const sensors = layout.sensorsIn(other);
    for (let sensor: usize = 0; sensor < sensors; sensor++) {
      const from = layout.slices + layout.entry(panel, other * 8 + sensor);
      const taps = inverseReal(tau, layout.tauPlan, from, layout.slotBytes, rows, spare);
      clear(taps + tau * REAL_ROW, (size - tau) * REAL_ROW);
      const free = taps == rows ? spare : rows;
      forwardReal(size, layout.blockPlan, taps, free, tile + sensor * TRIPLE_ROW, tileRow, true);
    }
    for (let frequency: usize = 0; frequency < layout.frequencies; frequency++) {
      const data = layout.spectrum(other, frequency);
      addComplexProduct(2 * blocks, sensors, data, tile + frequency * tileRow, sums + frequency * sumRow); // prettier-ignore
    }
  }
  for (let at = sums; at < total; at += sumRow) joinTriples(at, 2 * blocks, at, COMPLEX_ROW);

  clear(total, (blocks * (size - tau) + tau) * REAL_ROW);
  for (let block: usize = 0; block < blocks; block++) {
    const start = block * (size - tau);
    const to = total + start * REAL_ROW;
    const u = inverseReal(size, layout.blockPlan, sums + block * COMPLEX_ROW, sumRow, rows, spare);
    for (let t: usize = 0; t < size; t++) inline.always(addRow(to + t * REAL_ROW, u + t * REAL_ROW, 1));
    const v = inverseReal(size, layout.blockPlan, sums + (blocks + block) * COMPLEX_ROW, sumRow, rows, spare);
    for (let t: usize = 0; t < size - tau; t++) {
      const started = layout.started(start + t);
      inline.always(addRow(to + t * REAL_ROW, v + (t + tau) * REAL_ROW, started));
      inline.always(addRow(to + (t + tau) * REAL_ROW, v + (t + tau) * REAL_ROW, -started));
    }
  }
  const output = layout.output + panel * 8 * layout.rowBytes;
  for (let t: usize = 0; t < layout.steps; t++) {
    const share = scale / layout.coverage(t);
    for (let lane: usize = 0; lane < 8; lane++)
      set(output + lane * layout.rowBytes, t, share * get(total, t * 8 + lane));
  }
}
