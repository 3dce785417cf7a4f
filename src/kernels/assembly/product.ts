import { addProduct, mul } from "./simd";

/**
 * C = A B, or C += A B, for an even number of rows and a multiple of 8 columns.
 * A takes both strides, so that it can be read transposed; B and C have contiguous rows.
 */
// prettier-ignore
export function multiply(
  rows: usize, columns: usize, depth: usize,
  a: usize, aRow: usize, aStep: usize,
  b: usize, bStep: usize,
  c: usize, cRow: usize, accumulate: bool,
): void {
  for (let column: usize = 0; column < columns * 8; column += 64) {
    const end = b + column + depth * bStep;
    for (let row: usize = 0; row < rows; row += 2) {
      const top = c + row * cRow + column, bottom = top + cRow;
      let t0 = f64x2.splat(0), t1 = t0, t2 = t0, t3 = t0, u0 = t0, u1 = t0, u2 = t0, u3 = t0;
      if (accumulate) {
        t0 = v128.load(top); t1 = v128.load(top, 16); t2 = v128.load(top, 32); t3 = v128.load(top, 48);
        u0 = v128.load(bottom); u1 = v128.load(bottom, 16); u2 = v128.load(bottom, 32); u3 = v128.load(bottom, 48);
      }
      // A 2 x 8 tile and its operands just fill the 16 vector registers of x86-64.
      let left = a + row * aRow;
      for (let right = b + column; right != end; right += bStep) {
        const x = v128.load64_splat(left), y = v128.load64_splat(left + aRow);
        const b0 = v128.load(right), b1 = v128.load(right, 16), b2 = v128.load(right, 32), b3 = v128.load(right, 48);
        t0 = addProduct(t0, x, b0); u0 = addProduct(u0, y, b0);
        t1 = addProduct(t1, x, b1); u1 = addProduct(u1, y, b1);
        t2 = addProduct(t2, x, b2); u2 = addProduct(u2, y, b2);
        t3 = addProduct(t3, x, b3); u3 = addProduct(u3, y, b3);
        left += aStep;
      }
      v128.store(top, t0); v128.store(top, t1, 16); v128.store(top, t2, 32); v128.store(top, t3, 48);
      v128.store(bottom, u0); v128.store(bottom, u1, 16); v128.store(bottom, u2, 32); v128.store(bottom, u3, 48);
    }
  }
}

/**
 * Spreads 8 complex numbers z over two rows of B, so that `multiply` gives complex products:
 * with s = reScale Re z + i imScale Im z, `forReal` gets s and `forImaginary` gets i s.
 */
// prettier-ignore
export function spread(re: usize, im: usize, reScale: f64, imScale: f64, forReal: usize, forImaginary: usize): void {
  for (let lane: usize = 0; lane < 64; lane += 16) {
    const x = mul(v128.load(re + lane), f64x2.splat(reScale));
    const y = mul(v128.load(im + lane), f64x2.splat(imScale));
    v128.store(forReal + lane, x);
    v128.store(forReal + lane, y, 64);
    v128.store(forImaginary + lane, f64x2.neg(y));
    v128.store(forImaginary + lane, x, 64);
  }
}
