// The data as it is, which is the Hankel tensor with a window of 1.
import type { Embedding } from "../parts";

export const matrix = {
  name: "matrix",
  axes: ({ sensors, steps }) => [[{ count: sensors, stride: steps }], [{ count: steps, stride: 1 }], []],
  window: () => 1,
} as const satisfies Embedding;
