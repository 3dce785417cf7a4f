// The paper's: sensors x windows x lags.
import type { Embedding } from "../parts";

export const hankelTensor = {
  name: "hankel-tensor",
  axes: ({ sensors, steps, tau }) => [
    [{ count: sensors, stride: steps }],
    [{ count: steps - tau + 1, stride: 1 }],
    [{ count: tau, stride: 1 }],
  ],
  window: (tau) => tau,
} as const satisfies Embedding;
