// PRMF's iteration, under the rules of rows.ts.
import { addVectors, dot, productRow, put, twoDots } from "./rows";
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

/** Writes the offsets of a row's observations, and returns their count. */
function findObserved(row: usize, length: usize, places: usize): usize {
  let next = places;
  // Gaps fall at random, so a branch would be guessed wrong half the time. V8 makes one to compare floats.
  for (let at: usize = 0; at < length * 8; at += 8) {
    store<usize>(next, at);
    next += 4 * <usize>(load<u64>(row + at) << 1 <= INFINITY_BITS << 1);
  }
  return (next - places) / 4;
}

/** Copies the values of two rows at those offsets to the front of two others. */
// prettier-ignore
function packTwo(first: usize, second: usize, places: usize, count: usize, to: usize, next: usize): void {
  for (let at: usize = 0; at < count * 8; at += 8, places += 4) {
    const place = load<usize>(places);
    store<u64>(to + at, load<u64>(first + place));
    store<u64>(next + at, load<u64>(second + place));
  }
}

/** Refits each row's entries of `free`, with `fixed` held. The scratch takes (rank + 5) (length + rank + 2) numbers. */
// prettier-ignore
export function refitRows(
  task: usize, scratch: usize, batch: usize, rows: usize,
  data: usize, length: usize, hasGaps: bool, rank: usize, free: usize, fixed: usize, lambda: f64, leastResidual: f64,
): void {
  const bytes = length * 8, room = ((length + 1) & ~1) * 8, least = f64x2.splat(leastResidual), one = f64x2.splat(1);
  const places = scratch, weights = places + room, weighted = weights + room, observed = weighted + room;
  const packed = observed + room, solution = packed + (rank + 1) * room, gram = solution + rank * 8;
  for (let row = task * batch; row < min(rows, (task + 1) * batch); row++) {
    const own = data + row * bytes, count = hasGaps ? findObserved(own, length, places) : length, end = count * 8;
    const known = count < length ? observed : own, vectors = count < length ? packed : fixed;
    if (count < length) packTwo(own, fixed, places, count, observed, packed);
    for (let at = bytes; count < length && at < rank * bytes; at += 2 * bytes)
      packTwo(fixed + at, fixed + min(at + bytes, (rank - 1) * bytes), places, count, packed + at, packed + at + bytes);

    copy(weights, known, end);
    addVectors(weights, count, rank, -1, free + row * 8, rows, vectors, length);
    for (let at: usize = 0; at < end; at += 16)
      v128.store(weights + at, f64x2.div(one, f64x2.pmax(f64x2.abs(v128.load(weights + at)), least)));
    for (let part: usize = 0; part < rank; part++) {
      const vector = vectors + part * bytes, entries = gram + part * rank * 8;
      for (let at: usize = 0; at < end; at += 16) v128.store(weighted + at, mul(v128.load(weights + at), v128.load(vector + at)));
      const sums = twoDots(weighted, known, vector, count);
      for (let other: usize = 0; other < part; other += 2)
        v128.store(entries + other * 8, twoDots(weighted, vectors + other * bytes, vectors + (other + 1) * bytes, count));
      set(solution, part, f64x2.extract_lane(sums, 0));
      set(entries, part, f64x2.extract_lane(sums, 1));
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
