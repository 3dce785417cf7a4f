// A choice of parts on data of a given shape: whether it fits, and its usual gamma.
import { InputError } from "../../errors";
import type { Shape } from "../../kernels/sizes";
import { lengthOf } from "../../tensor/arrangement";
import { fitsMemory, requireMemory } from "../../tensor/memory";
import type { Resources } from "../../tensor/thresholder";
import { type Choice, choose } from "./choices";
import type { Setup } from "./parts";

function arrange({ embedding, norm }: Choice, given: Shape, resources: Resources): Setup {
  const shape = { ...given, steps: embedding.steps?.(given) ?? given.steps };
  return { shape, embedding, terms: norm.terms(embedding.axes(shape)), resources };
}

/** Refuses a choice that is too large for the machine, or that leaves nothing to shrink. */
export function setUp(choice: Choice, shape: Shape, resources: Resources): Setup {
  const needOf = (tried: Choice) => (size: Shape) => tried.solver.need(arrange(tried, size, resources));
  const lighter = [
    { ...choose({}), embedding: choice.embedding, advice: "`norm` tnn and `solver` paper" },
    { ...choose({ embedding: "days" }), advice: "`embedding` days, `norm` tnn and `solver` paper" },
  ].find((other) => fitsMemory(needOf(other)(shape)));
  requireMemory(shape, needOf(choice), undefined, undefined, lighter?.advice);

  const setup = arrange(choice, shape, resources);
  const rank = Math.min(...setup.terms[0].axes.slice(0, 2).map(lengthOf));
  if (choice.keep! >= rank) {
    const fix = rank > 1 ? `give \`keep\` ${rank - 1} or less` : "use `norm` tnn";
    throw new InputError(
      `\`keep\` ${choice.keep} leaves whole all ${rank} singular values of a slice; ${fix}`,
    );
  }
  return setup;
}

/** The mean number of a cell's copies in one term. */
export function meanCopies({ shape, terms }: Setup): number {
  return lengthOf(terms[0].axes.flat()) / (shape.sensors * shape.steps);
}

/** For one tensor, the 1/√(max(n₁, n₂) n₃) of Lu et al., 2020, times `share`. It weighs one copy of a cell. */
export function usualGamma({ terms }: Setup, share: number): number {
  return terms.reduce((sum, { axes, weight }) => {
    const [rows, columns, depth] = axes.map(lengthOf);
    return sum + (share * weight) / Math.sqrt(Math.max(rows, columns) * depth);
  }, 0);
}
