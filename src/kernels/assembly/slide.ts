// Fourier slice f of the Hankel tensor is X W, where W is a sliding DFT. This multiplies a complex row by W W^H.
import { add, get, mul, set, sub } from "./simd";

function swap(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

/** A row's imaginary parts follow its real parts after `rowBytes`. `to` may be `from`. Takes 32 bytes of scratch a step. */
// prettier-ignore
export function slide(steps: usize, tau: usize, plan: usize, slice: usize, from: usize, to: usize, rowBytes: usize, scratch: usize): void {
  const turned = scratch;
  const windows = turned + steps * 16;
  const signs = f64x2(-1, 1);

  let sum = f64x2.splat(0);
  for (let t: usize = 0, angle: usize = 0; t < steps; t++) {
    const turn = plan + angle * 16;
    const y = f64x2(get(from, t), get(from + rowBytes, t));
    const z = add(mul(y, v128.load64_splat(turn)), mul(mul(swap(y), signs), v128.load64_splat(turn, 8)));
    v128.store(turned + t * 16, z);
    sum = add(sum, t < tau ? z : sub(z, v128.load(turned + (t - tau) * 16)));
    if (t + 1 >= tau) v128.store(windows + (t + 1 - tau) * 16, sum);
    angle += slice;
    angle -= select<usize>(tau, 0, angle >= tau);
  }

  sum = f64x2.splat(0);
  for (let t: usize = 0, angle: usize = 0; t < steps; t++) {
    const turn = plan + angle * 16;
    const entering = t + tau <= steps ? v128.load(windows + t * 16) : f64x2.splat(0);
    sum = add(sum, t < tau ? entering : sub(entering, v128.load(windows + (t - tau) * 16)));
    const y = sub(mul(sum, v128.load64_splat(turn)), mul(mul(swap(sum), signs), v128.load64_splat(turn, 8)));
    set(to, t, f64x2.extract_lane(y, 0));
    set(to + rowBytes, t, f64x2.extract_lane(y, 1));
    angle += slice;
    angle -= select<usize>(tau, 0, angle >= tau);
  }
}
