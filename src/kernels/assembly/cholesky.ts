// Shows that a Hermitian matrix has no eigenvalue above a floor, at a quarter of the cost of tridiagonalising it.
import { rowOffset } from "./householder";
import { add, addMinus, addPlus, get, mul, plus, set, sub } from "./simd";

function firstLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

function secondLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/**
 * Whether floor I - matrix has a Cholesky factor. Both it and `factor` are packed as in householder.ts;
 * the factor's diagonal holds reciprocals. It goes by 2 x 2 blocks, with a block's two rows in the two lanes.
 */
// prettier-ignore
export function isBelow(size: usize, matrix: usize, floor: f64, factor: usize): bool {
  for (let row: usize = 0; row < size; row += 2) {
    const top = factor + rowOffset(row), bottom = factor + rowOffset(row + 1);
    for (let column: usize = 0; column <= row; column += 2) {
      const left = factor + rowOffset(column), right = factor + rowOffset(column + 1), end = column * 16;
      let re00 = f64x2.splat(0), im00 = re00, re01 = re00, im01 = re00, re10 = re00, im10 = re00, re11 = re00, im11 = re00;
      for (let at: usize = 0; at < end; at += 32) {
        const aRe = v128.load(top + at), aIm = v128.load(top + at, 16), cRe = v128.load(left + at), cIm = v128.load(left + at, 16);
        const bRe = v128.load(bottom + at), bIm = v128.load(bottom + at, 16);
        re00 = addPlus(re00, aRe, cRe, aIm, cIm); im00 = addMinus(im00, aIm, cRe, aRe, cIm);
        re10 = addPlus(re10, bRe, cRe, bIm, cIm); im10 = addMinus(im10, bIm, cRe, bRe, cIm);
      }
      for (let at: usize = 0; at < end; at += 32) {
        const aRe = v128.load(top + at), aIm = v128.load(top + at, 16), cRe = v128.load(right + at), cIm = v128.load(right + at, 16);
        const bRe = v128.load(bottom + at), bIm = v128.load(bottom + at, 16);
        re01 = addPlus(re01, aRe, cRe, aIm, cIm); im01 = addMinus(im01, aIm, cRe, aRe, cIm);
        re11 = addPlus(re11, bRe, cRe, bIm, cIm); im11 = addMinus(im11, bIm, cRe, bRe, cIm);
      }
      const upper = matrix + rowOffset(row) + end, lower = matrix + rowOffset(row + 1) + end;
      const upperRe = v128.load(upper), upperIm = v128.load(upper, 16), lowerRe = v128.load(lower), lowerIm = v128.load(lower, 16);
      // What is left of each of the block's columns, negated.
      const re0 = add(firstLanes(upperRe, lowerRe), add(firstLanes(re00, re10), secondLanes(re00, re10)));
      const im0 = add(firstLanes(upperIm, lowerIm), add(firstLanes(im00, im10), secondLanes(im00, im10)));
      const re1 = add(secondLanes(upperRe, lowerRe), add(firstLanes(re01, re11), secondLanes(re01, re11)));
      const im1 = add(secondLanes(upperIm, lowerIm), add(firstLanes(im01, im11), secondLanes(im01, im11)));

      if (column == row) {
        const pivot = floor - f64x2.extract_lane(re0, 0);
        if (!(pivot > 0)) return false;
        if (row + 1 == size) return true;
        const inverse = 1 / sqrt(pivot), re = -f64x2.extract_lane(re0, 1) * inverse, im = -f64x2.extract_lane(im0, 1) * inverse;
        const next = floor - f64x2.extract_lane(re1, 1) - re * re - im * im;
        if (!(next > 0)) return false;
        set(top + end, 0, inverse); set(bottom + end, 0, re); set(bottom + end, 2, im); set(bottom + end, 1, 1 / sqrt(next));
      } else {
        const scale0 = f64x2.splat(-get(left + end, 0)), scale1 = f64x2.splat(-get(right + end, 1));
        const linkRe = v128.load64_splat(right + end), linkIm = v128.load64_splat(right + end, 16);
        const xRe = mul(re0, scale0), xIm = mul(im0, scale0);
        const yRe = mul(add(re1, plus(xRe, linkRe, xIm, linkIm)), scale1);
        const yIm = mul(add(im1, sub(mul(xIm, linkRe), mul(xRe, linkIm))), scale1);
        v128.store(top + end, firstLanes(xRe, yRe)); v128.store(top + end, firstLanes(xIm, yIm), 16);
        v128.store(bottom + end, secondLanes(xRe, yRe)); v128.store(bottom + end, secondLanes(xIm, yIm), 16);
      }
    }
  }
  return true;
}
