// The sum of the three unfoldings' nuclear norms, a third of each: Liu, Musialski, Wonka and Ye, 2013.
import { unfolding } from "../../../tensor/arrangement";
import type { Norm } from "../parts";

export const snn = {
  name: "snn",
  terms: (axes) => axes.map((_, down) => ({ axes: unfolding(axes, down), weight: 1 / 3 })),
} as const satisfies Norm;
