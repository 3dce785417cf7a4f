// PRMF's iteration, under the rules of rows.ts.
import { addVectors, dot, productRow, put } from "./rows";
import { copy, get, mul, set, sub } from "./simd";

const INFINITY_BITS: u64 = (<u64>0x7ff) << 52;

function solveRidge(gram: usize, ridge: f64, solution: usize, size: usize): void {
  for (let row: usize = 0; row < size; row++) {
    const own = gram + row * size * 8;
    for (let column: usize = 0; column <= row; column++) {
      const other = gram + column * size * 8;
      const entry = get(own, column);
      let rest = entry;
      for (let inner: usize = 0; inner < column; inner++) rest -= get(own, inner) * get(other, inner);
      set(own, column, column < row ? rest / get(other, column) : sqrt(max(rest, 1e-14 * entry) + ridge));
    }
    let rest = get(solution, row);
    for (let inner: usize = 0; inner < row; inner++) rest -= get(own, inner) * get(solution, inner);
    set(solution, row, rest / get(own, row));
  }
  for (let row = size; row-- > 0;) {
    let rest = get(solution, row);
    for (let inner = row + 1; inner < size; inner++)
      rest -= get(gram, inner * size + row) * get(solution, inner);
    set(solution, row, rest / get(gram, row * size + row));
  }
}

/** Copies a row's observations to the front of `known`, and their offsets to `places`. Returns their count. */
function packObserved(row: usize, length: usize, known: usize, places: usize): usize {
  let count: usize = 0;
  // Gaps fall at random, so a branch would be guessed wrong half the time. V8 makes one to compare floats.
  for (let at: usize = 0; at < length * 8; at += 8) {
    const bits = load<u64>(row + at);
    store<u64>(known + count * 8, bits);
    store<usize>(places + count * 4, at);
    count += <usize>(bits << 1 <= INFINITY_BITS << 1);
  }
  return count;
}

/** Refits each row's entries of `free`, with `fixed` held. The scratch takes (rank + 4) (length + rank + 2) numbers. */
// prettier-ignore
export function refitRows(
  task: usize, scratch: usize, batch: usize, rows: usize,
  data: usize, length: usize, rank: usize, free: usize, fixed: usize, lambda: f64, leastResidual: f64,
): void {
  const room = ((length + 1) & ~1) * 8, least = f64x2.splat(leastResidual), one = f64x2.splat(1);
  const known = scratch, places = known + room, weights = places + room, weighted = weights + room;
  const packed = weighted + room, solution = packed + rank * room, gram = solution + rank * 8;
  for (let row = task * batch; row < min(rows, (task + 1) * batch); row++) {
    const count = packObserved(data + row * length * 8, length, known, places), end = count * 8;
    const vectors = count < length ? packed : fixed;
    for (let part: usize = 0; count < length && part < rank; part++) {
      const from = fixed + part * length * 8, to = packed + part * length * 8;
      for (let cell: usize = 0; cell < count; cell++) set(to, cell, load<f64>(from + load<usize>(places + cell * 4)));
    }

    copy(weights, known, end);
    addVectors(weights, count, rank, -1, free + row * 8, rows, vectors, length);
    for (let at: usize = 0; at < end; at += 16)
      v128.store(weights + at, f64x2.div(one, f64x2.pmax(f64x2.abs(v128.load(weights + at)), least)));
    for (let part: usize = 0; part < rank; part++) {
      const vector = vectors + part * length * 8;
      for (let at: usize = 0; at < end; at += 16) v128.store(weighted + at, mul(v128.load(weights + at), v128.load(vector + at)));
      set(solution, part, dot(weighted, known, count));
      for (let other: usize = 0; other <= part; other++)
        set(gram, part * rank + other, dot(weighted, vectors + other * length * 8, count));
    }
    solveRidge(gram, lambda, solution, rank);
    for (let part: usize = 0; part < rank; part++) set(free, part * rows + row, get(solution, part));
  }
}

/** L becomes UV. Each row's squared change goes to `changes`, and its squared length to `squares`. */
// prettier-ignore
export function renewRows(
  task: usize, scratch: usize, batch: usize, rows: usize,
  lowRank: usize, steps: usize, rank: usize, left: usize, right: usize, changes: usize, squares: usize,
): void {
  const end = steps * 8;
  for (let row = task * batch; row < min(rows, (task + 1) * batch); row++) {
    const own = lowRank + row * end;
    productRow(scratch, row, left, rows, right, steps, rank);
    set(squares, row, dot(scratch, scratch, steps));
    for (let at: usize = 0; at < end; at += 16) {
      const product = v128.load(scratch + at);
      v128.store(scratch + at, sub(v128.load(own + at), product));
      put(own, at, end, product);
    }
    set(changes, row, dot(scratch, scratch, steps));
  }
}
