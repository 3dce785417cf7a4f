// From cells to Fourier slices and back. A task is `batch` of the `rows`.
import { forwardReal, inverseReal } from "../fft";
import { clear, copy, get, set } from "../simd";
import { Stack } from "./layout";

function offset(offsets: usize, index: usize): usize {
  return load<u32>(offsets + index * 4);
}

/**
 * The slices of the copies less their scaled dual. That dual is `carry` times what the last result has beyond the
 * new copies, and takes its place. Without `hasDual`, the last result is neither read nor changed.
 */
// prettier-ignore
export function gatherTubes(task: usize, scratch: usize, batch: usize, rows: usize, stack: Stack, hasDual: bool, carry: f64): void {
  const depth = stack.depth, panels = stack.panels, spare = scratch + depth * 64, spectrum = spare + depth * 64;
  const lower = (stack.height / 2) * stack.rowBytes, depthCells = stack.depthCells;
  for (let row = task * batch; row < min(rows, (task + 1) * batch); row++) {
    const cells = stack.cells + offset(stack.rowCells, row);
    for (let panel: usize = 0; panel < panels; panel++) {
      const lanes = min<usize>(8, stack.columns - panel * 8), columns = stack.columnCells + panel * 32;
      const place = row * stack.rowBytes + panel * 64;
      const tubes = depth == 1 ? stack.slices + place : scratch;
      const copies = stack.copies + (row * panels + panel) * depth * 64;
      if (lanes < 8) clear(tubes, depth * 64);
      for (let level: usize = 0; level < depth; level++) {
        const from = cells + offset(depthCells, level);
        for (let lane: usize = 0, at = level * 8; lane < lanes; lane++, at++) {
          let value = load<f64>(from + offset(columns, lane));
          if (hasDual) {
            const dual = carry * (get(copies, at) - value);
            set(copies, at, dual);
            value -= dual;
          }
          set(tubes, at, value);
        }
      }
      if (depth == 1) continue;
      forwardReal(depth, stack.plan, tubes, spare, spectrum, 128, false);
      for (let slice: usize = 0; slice * 2 <= depth; slice++) {
        copy(stack.slice(slice) + place, spectrum + slice * 128, 64);
        copy(stack.slice(slice) + place + lower, spectrum + slice * 128 + 64, 64);
      }
    }
  }
}

/** Adds the thresholded tensor to the scaled dual, after moving it `stride` times as far from the copies. */
// prettier-ignore
export function scatterTubes(task: usize, scratch: usize, batch: usize, rows: usize, stack: Stack, stride: f64): void {
  const depth = stack.depth, panels = stack.panels, spare = scratch + depth * 64, spectrum = spare + depth * 64;
  const lower = (stack.height / 2) * stack.rowBytes, depthCells = stack.depthCells, scale = 1 / <f64>depth;
  for (let row = task * batch; row < min(rows, (task + 1) * batch); row++) {
    const cells = stack.cells + offset(stack.rowCells, row);
    let squares: f64 = 0;
    for (let panel: usize = 0; panel < panels; panel++) {
      const lanes = min<usize>(8, stack.columns - panel * 8), columns = stack.columnCells + panel * 32;
      const place = row * stack.rowBytes + panel * 64;
      const copies = stack.copies + (row * panels + panel) * depth * 64;
      let tubes = stack.slices + place;
      if (depth > 1) {
        for (let slice: usize = 0; slice * 2 <= depth; slice++) {
          copy(spectrum + slice * 128, stack.slice(slice) + place, 64);
          copy(spectrum + slice * 128 + 64, stack.slice(slice) + place + lower, 64);
        }
        tubes = inverseReal(depth, stack.plan, spectrum, 128, scratch, spare);
      }
      for (let level: usize = 0; level < depth; level++) {
        const from = cells + offset(depthCells, level);
        for (let lane: usize = 0, at = level * 8; lane < lanes; lane++, at++) {
          const value = load<f64>(from + offset(columns, lane)), move = scale * get(tubes, at) - value;
          squares += move * move;
          set(copies, at, get(copies, at) + value + stride * move);
        }
      }
    }
    set(stack.squares, row, squares);
  }
}

/** Adds each copy to its cell's sum. Rows share cells, so this is one task. */
// prettier-ignore
export function sumCopies(_task: usize, _scratch: usize, _batch: usize, _rows: usize, stack: Stack): void {
  const depth = stack.depth, panels = stack.panels, depthCells = stack.depthCells;
  for (let row: usize = 0, copies = stack.copies; row < stack.rows; row++) {
    const sums = stack.sums + offset(stack.rowCells, row);
    for (let panel: usize = 0; panel < panels; panel++) {
      const lanes = min<usize>(8, stack.columns - panel * 8), columns = stack.columnCells + panel * 32;
      for (let level: usize = 0; level < depth; level++, copies += 64) {
        const to = sums + offset(depthCells, level);
        for (let lane: usize = 0; lane < lanes; lane++) {
          const cell = to + offset(columns, lane);
          store<f64>(cell, load<f64>(cell) + get(copies, lane));
        }
      }
    }
  }
}
