// Thresholds the Hankel matrix, N tau x K, without building it: see docs/operator.md.
import type { Shape } from "../kernels/sizes";
import { openStacks, type StackShape } from "../kernels/stack-kernels";
import { needOfStacks } from "./copies";
import type { Need } from "./memory";
import { applyGain, type Operator, type Resources, softGain } from "./thresholder";

/** The Gram matrix is that of the shorter side, whose places are `groups` blocks of `lags`. */
function sidesOf({ sensors, steps, tau }: Shape): Record<"groups" | "lags" | "others", number> {
  const windows = steps - tau + 1;
  return sensors * tau < windows
    ? { groups: sensors, lags: tau, others: 1 }
    : { groups: 1, lags: windows, others: sensors };
}

function stackOf(shape: Shape): StackShape[] {
  const { groups, lags } = sidesOf(shape);
  return [{ rows: groups * lags, columns: 0, depth: 1 }];
}

export const needOfHankelMatrix = (shape: Shape, resources: Resources): Need =>
  needOfStacks(shape, stackOf(shape), resources);

export async function openHankelMatrix(shape: Shape, { threads, signal }: Resources): Promise<Operator> {
  const { sensors, steps, tau } = shape;
  const { groups, lags, others } = sidesOf(shape);
  const { cells, sums, stacks, close } = await openStacks(sensors * steps, stackOf(shape), threads, signal);
  const [stack] = stacks;

  async function findValues(matrix: Float64Array, threshold: number, least: number): Promise<Float64Array[]> {
    cells.set(matrix);
    await stack.run(groups, "laggedGram", lags, others, steps);
    return stack.findValues(threshold, least);
  }

  return {
    shape,
    close,
    largestSingularValue: async (matrix) => (await findValues(matrix, Infinity, 1))[0][0] ?? 0,
    async threshold(matrix, threshold, result, gain = softGain, least = 0) {
      const slices = await findValues(matrix, threshold, least);
      const kept = applyGain(slices, 1, threshold, gain);
      sums.fill(0);
      if (kept > 0) {
        await stack.weigh();
        await stack.formProjector();
        await stack.run(groups, "laggedFilter", lags, others, steps);
      }
      for (let cell = 0; cell < result.length; cell++) {
        const step = cell % steps;
        result[cell] = sums[cell] / Math.min(step + 1, steps - step, tau, steps - tau + 1);
      }
      return kept;
    },
  };
}
