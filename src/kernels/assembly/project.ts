// Applies the kept vectors by projecting on them first. Its cost is in proportion to their number.
import { Layout } from "./layout";
import { multiply } from "./product";
import { add, get, mul, set, sub } from "./simd";

/** Steps in one task, as in ../hankel-kernels.ts. */
const STRIP: usize = 32;

function stripWidth(strip: usize, layout: Layout): usize {
  return min(STRIP, ((layout.steps + 7) & ~7) - strip * STRIP);
}

/** One task a strip of time: projections = basis x input. */
export function projectStrip(strip: usize, _scratch: usize, layout: Layout, vectors: usize): void {
  const at = strip * STRIP * 8;
  const row = layout.rowBytes;
  multiply(2 * vectors, stripWidth(strip, layout), layout.sensors, layout.basis, layout.panels * 64, 8, layout.input + at, row, layout.projections + at, row, false); // prettier-ignore
}

function swap(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

/** One task a vector: a sliding DFT of its projection, the gain, and the slide back with the averaging. */
export function slideVector(vector: usize, scratch: usize, layout: Layout): void {
  const tau = layout.tau;
  const steps = layout.steps;
  const slice = <usize>get(layout.tags, 2 * vector);
  const weight = get(layout.tags, 2 * vector + 1);
  const re = layout.projections + 2 * vector * layout.rowBytes;
  const im = re + layout.rowBytes;
  const turned = scratch;
  const windows = turned + steps * 16;
  const signs = f64x2(-1, 1);

  let sum = f64x2.splat(0);
  for (let t: usize = 0, angle: usize = 0; t < steps; t++) {
    const turn = layout.tauPlan + angle * 16;
    const y = f64x2(get(re, t), get(im, t));
    const z = add(mul(y, v128.load64_splat(turn)), mul(mul(swap(y), signs), v128.load64_splat(turn, 8)));
    v128.store(turned + t * 16, z);
    sum = add(sum, t < tau ? z : sub(z, v128.load(turned + (t - tau) * 16)));
    if (t + 1 >= tau) v128.store(windows + (t + 1 - tau) * 16, sum);
    angle += slice;
    angle -= select<usize>(tau, 0, angle >= tau);
  }

  sum = f64x2.splat(0);
  for (let t: usize = 0, angle: usize = 0; t < steps; t++) {
    const turn = layout.tauPlan + angle * 16;
    const entering = t + tau <= steps ? v128.load(windows + t * 16) : f64x2.splat(0);
    sum = add(sum, t < tau ? entering : sub(entering, v128.load(windows + (t - tau) * 16)));
    const z = mul(sum, f64x2.splat(weight / layout.coverage(t)));
    const y = sub(mul(z, v128.load64_splat(turn)), mul(mul(swap(z), signs), v128.load64_splat(turn, 8)));
    set(re, t, f64x2.extract_lane(y, 0));
    set(im, t, f64x2.extract_lane(y, 1));
    angle += slice;
    angle -= select<usize>(tau, 0, angle >= tau);
  }
}

/** One task a strip of time: output = basis^T x projections. */
export function expandStrip(strip: usize, _scratch: usize, layout: Layout, vectors: usize): void {
  const at = strip * STRIP * 8;
  const row = layout.rowBytes;
  multiply(layout.sensors, stripWidth(strip, layout), 2 * vectors, layout.basis, 8, layout.panels * 64, layout.projections + at, row, layout.output + at, row, false); // prettier-ignore
}
