// Stockham FFT of any length, on 8 real series at once. A row of 8 is read as 4 complex numbers,
// [re re im im re re im im], so each complex transform carries two real ones.
// A plan is the table (cos, sin) of -2 pi k / length.
import { add, minus, mul, plus, sub } from "./simd";

function storeTurned(to: usize, re: v128, im: v128, turn: usize, isTurned: bool = true): void {
  if (!isTurned) {
    v128.store(to, re);
    v128.store(to, im, 16);
    return;
  }
  const cos = v128.load64_splat(turn);
  const sin = v128.load64_splat(turn, 8);
  v128.store(to, minus(re, cos, im, sin));
  v128.store(to, plus(re, sin, im, cos), 16);
}

// In each pass, `groups` butterflies each cover `done` rows, the product of the radices so far.

function radix2(plan: usize, from: usize, to: usize, groups: usize, done: usize): void {
  const run = done * 64;
  const gap = groups * run;
  for (let group: usize = 0; group < groups; group++) {
    let y = to + 2 * group * run;
    for (let x = from + group * run, end = x + run; x < end; x += 32, y += 32) {
      const aRe = v128.load(x), aIm = v128.load(x, 16), bRe = v128.load(x + gap), bIm = v128.load(x + gap, 16); // prettier-ignore
      v128.store(y, add(aRe, bRe));
      v128.store(y, add(aIm, bIm), 16);
      inline.always(storeTurned(y + run, sub(aRe, bRe), sub(aIm, bIm), plan + group * done * 16));
    }
  }
}

/** The butterflies of one group. The first group has no turns. V8 keeps a loop's constants out of it only if it tests at its end. */
// prettier-ignore
function butterflies(x: usize, gap: usize, y: usize, run: usize, plan: usize, turn: usize, isTurned: bool): void {
  const end = x + run;
  do {
    const b = x + gap, c = b + gap, d = c + gap;
    const aRe = v128.load(x), aIm = v128.load(x, 16), cRe = v128.load(c), cIm = v128.load(c, 16);
    const bRe = v128.load(b), bIm = v128.load(b, 16), dRe = v128.load(d), dIm = v128.load(d, 16);
    const pRe = add(aRe, cRe), pIm = add(aIm, cIm), qRe = sub(aRe, cRe), qIm = sub(aIm, cIm);
    const rRe = add(bRe, dRe), rIm = add(bIm, dIm), sRe = sub(bRe, dRe), sIm = sub(bIm, dIm);
    v128.store(y, add(pRe, rRe)); v128.store(y, add(pIm, rIm), 16);
    inline.always(storeTurned(y + run, add(qRe, sIm), sub(qIm, sRe), plan + turn, isTurned));
    inline.always(storeTurned(y + run * 2, sub(pRe, rRe), sub(pIm, rIm), plan + turn * 2, isTurned));
    inline.always(storeTurned(y + run * 3, sub(qRe, sIm), add(qIm, sRe), plan + turn * 3, isTurned));
    x += 32; y += 32;
  } while (x != end);
}

function radix4(plan: usize, from: usize, to: usize, groups: usize, done: usize): void {
  const run = done * 64;
  const gap = groups * run;
  inline.always(butterflies(from, gap, to, run, plan, 0, false));
  if (groups == 1) return;
  let passed = run;
  do {
    inline.always(butterflies(from + passed, gap, to + 4 * passed, run, plan, passed / 4, true));
    passed += run;
  } while (passed != gap);
}

/** Inputs j and radix - j share their cosines and sines, so they enter as a sum and a difference. */
// prettier-ignore
function radixOdd(radix: usize, plan: usize, from: usize, to: usize, groups: usize, done: usize): void {
  const run = done * 64;
  const gap = groups * run;
  const root = groups * done * 16;
  for (let group: usize = 0; group < groups; group++) {
    const turn = group * done * 16;
    let y = to + radix * group * run;
    for (let x = from + group * run, end = x + run; x < end; x += 32, y += 32) {
      let totalRe = v128.load(x), totalIm = v128.load(x, 16);
      for (let low = x + gap, high = x + (radix - 1) * gap; low < high; low += gap, high -= gap) {
        const aRe = v128.load(low), aIm = v128.load(low, 16), bRe = v128.load(high), bIm = v128.load(high, 16);
        const sumRe = add(aRe, bRe), sumIm = add(aIm, bIm);
        totalRe = add(totalRe, sumRe); totalIm = add(totalIm, sumIm);
        v128.store(low, sumRe); v128.store(low, sumIm, 16);
        v128.store(high, sub(aRe, bRe)); v128.store(high, sub(aIm, bIm), 16);
      }
      v128.store(y, totalRe); v128.store(y, totalIm, 16);
      for (let k: usize = 1; k * 2 < radix; k++) {
        let evenRe = v128.load(x), evenIm = v128.load(x, 16), oddRe = f64x2.splat(0), oddIm = oddRe;
        let angle: usize = 0;
        for (let low = x + gap, high = x + (radix - 1) * gap; low < high; low += gap, high -= gap) {
          angle += k * root;
          angle -= select<usize>(radix * root, 0, angle >= radix * root);
          const cos = v128.load64_splat(plan + angle), sin = v128.load64_splat(plan + angle, 8);
          evenRe = add(evenRe, mul(cos, v128.load(low))); evenIm = add(evenIm, mul(cos, v128.load(low, 16)));
          oddRe = add(oddRe, mul(sin, v128.load(high))); oddIm = add(oddIm, mul(sin, v128.load(high, 16)));
        }
        inline.always(storeTurned(y + k * run, sub(evenRe, oddIm), add(evenIm, oddRe), plan + k * turn));
        inline.always(storeTurned(y + (radix - k) * run, add(evenRe, oddIm), sub(evenIm, oddRe), plan + (radix - k) * turn));
      }
    }
  }
}

// Most lengths end on a 3 or a 5, and a last pass has no turns.

// prettier-ignore
function lastRadix3(from: usize, to: usize, done: usize): void {
  const run = done * 64, half = f64x2.splat(0.5), sin = f64x2.splat(sqrt(0.75));
  for (let x = from, y = to; x < from + run; x += 32, y += 32) {
    const aRe = v128.load(x), aIm = v128.load(x, 16), bRe = v128.load(x + run), bIm = v128.load(x + run, 16);
    const cRe = v128.load(x + run * 2), cIm = v128.load(x + run * 2, 16), sumRe = add(bRe, cRe), sumIm = add(bIm, cIm);
    const evenRe = sub(aRe, mul(half, sumRe)), evenIm = sub(aIm, mul(half, sumIm));
    const oddRe = mul(sin, sub(bRe, cRe)), oddIm = mul(sin, sub(bIm, cIm));
    v128.store(y, add(aRe, sumRe)); v128.store(y, add(aIm, sumIm), 16);
    inline.always(storeMirrored(y + run, y + run * 2, evenRe, evenIm, oddRe, oddIm));
  }
}

// prettier-ignore
function lastRadix5(plan: usize, from: usize, to: usize, done: usize): void {
  const run = done * 64;
  const cos1 = v128.load64_splat(plan + done * 16), sin1 = f64x2.neg(v128.load64_splat(plan + done * 16, 8));
  const cos2 = v128.load64_splat(plan + done * 32), sin2 = f64x2.neg(v128.load64_splat(plan + done * 32, 8));
  for (let x = from, y = to; x < from + run; x += 32, y += 32) {
    const b = x + run, c = b + run, d = c + run, e = d + run, aRe = v128.load(x), aIm = v128.load(x, 16);
    const bRe = v128.load(b), eRe = v128.load(e), pRe = add(bRe, eRe), qRe = sub(bRe, eRe);
    const bIm = v128.load(b, 16), eIm = v128.load(e, 16), pIm = add(bIm, eIm), qIm = sub(bIm, eIm);
    const cRe = v128.load(c), dRe = v128.load(d), rRe = add(cRe, dRe), sRe = sub(cRe, dRe);
    const cIm = v128.load(c, 16), dIm = v128.load(d, 16), rIm = add(cIm, dIm), sIm = sub(cIm, dIm);
    v128.store(y, add(aRe, add(pRe, rRe))); v128.store(y, add(aIm, add(pIm, rIm)), 16);
    inline.always(storeMirrored(y + run, y + run * 4, add(aRe, plus(cos1, pRe, cos2, rRe)), add(aIm, plus(cos1, pIm, cos2, rIm)), plus(sin1, qRe, sin2, sRe), plus(sin1, qIm, sin2, sIm)));
    inline.always(storeMirrored(y + run * 2, y + run * 3, add(aRe, plus(cos2, pRe, cos1, rRe)), add(aIm, plus(cos2, pIm, cos1, rIm)), minus(sin2, qRe, sin1, sRe), minus(sin2, qIm, sin1, sIm)));
  }
}

/** Stores even - i odd and even + i odd. */
// prettier-ignore
function storeMirrored(low: usize, high: usize, evenRe: v128, evenIm: v128, oddRe: v128, oddIm: v128): void {
  v128.store(low, add(evenRe, oddIm)); v128.store(low, sub(evenIm, oddRe), 16);
  v128.store(high, sub(evenRe, oddIm)); v128.store(high, add(evenIm, oddRe), 16);
}

/** Transforms `rows`, with `spare` as working space, and returns whichever of the two holds the result. */
function transform(length: usize, plan: usize, rows: usize, spare: usize): usize {
  let odd: usize = 3;
  for (let groups = length, done: usize = 1; groups > 1;) {
    if (groups % 2 == 1) while (groups % odd != 0) odd += 2;
    const radix: usize = groups % 4 == 0 ? 4 : groups % 2 == 0 ? 2 : odd;
    groups /= radix;
    if (radix == 4) radix4(plan, rows, spare, groups, done);
    else if (radix == 2) radix2(plan, rows, spare, groups, done);
    else if (radix == 3 && groups == 1) lastRadix3(rows, spare, done);
    else if (radix == 5 && groups == 1) lastRadix5(plan, rows, spare, done);
    else radixOdd(radix, plan, rows, spare, groups, done);
    done *= radix;
    const written = spare;
    spare = rows;
    rows = written;
  }
  return rows;
}

/**
 * DFT of real `rows`, which it overwrites: frequencies 0 to length / 2 go to complex rows `stride` apart.
 * `withSums` puts Re + Im after each.
 */
// prettier-ignore
export function forwardReal(length: usize, plan: usize, rows: usize, spare: usize, to: usize, stride: usize, withSums: bool): void {
  const packed = transform(length, plan, rows, spare);
  const half = f64x2.splat(0.5);
  for (let k: usize = 0; k * 2 <= length; k++, to += stride) {
    const own = packed + k * 64, mirror = packed + (k == 0 ? 0 : length - k) * 64;
    for (let lane: usize = 0; lane < 64; lane += 32) {
      const aRe = mul(half, v128.load(own + lane)), aIm = mul(half, v128.load(own + lane, 16));
      const bRe = mul(half, v128.load(mirror + lane)), bIm = mul(half, v128.load(mirror + lane, 16));
      const re0 = add(aRe, bRe), re1 = add(aIm, bIm), im0 = sub(aIm, bIm), im1 = sub(bRe, aRe);
      v128.store(to + lane, re0); v128.store(to + lane, re1, 16);
      v128.store(to + lane, im0, 64); v128.store(to + lane, im1, 80);
      if (withSums) { v128.store(to + lane, add(re0, im0), 128); v128.store(to + lane, add(re1, im1), 144); }
    }
  }
}

/** Undoes `forwardReal`, but for a factor `length`. Returns whichever of `rows` and `spare` holds the result. */
// prettier-ignore
export function inverseReal(length: usize, plan: usize, from: usize, stride: usize, rows: usize, spare: usize): usize {
  for (let k: usize = 0; k * 2 <= length; k++, from += stride) {
    // Frequency k goes to row -k, which turns the forward transform into the inverse.
    const own = rows + (k == 0 ? 0 : length - k) * 64, mirror = rows + k * 64;
    const complex = f64x2.splat(own == mirror ? 0 : 1);
    for (let lane: usize = 0; lane < 64; lane += 32) {
      const aRe = v128.load(from + lane), bRe = v128.load(from + lane, 16);
      const aIm = mul(complex, v128.load(from + lane, 64)), bIm = mul(complex, v128.load(from + lane, 80));
      v128.store(own + lane, sub(aRe, bIm)); v128.store(own + lane, add(aIm, bRe), 16);
      v128.store(mirror + lane, add(aRe, bIm)); v128.store(mirror + lane, sub(bRe, aIm), 16);
    }
  }
  return transform(length, plan, rows, spare);
}
