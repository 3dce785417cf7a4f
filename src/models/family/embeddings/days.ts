// Sensors x days x slots of a day, where a day is `tau` steps. The rest of a last day that is cut short is a gap.
import type { Embedding } from "../parts";

export const days = {
  name: "days",
  steps: ({ steps, tau }) => tau * Math.ceil(steps / tau),
  axes: ({ sensors, steps, tau }) => [
    [{ count: sensors, stride: steps }],
    [{ count: steps / tau, stride: tau }],
    [{ count: tau, stride: 1 }],
  ],
} as const satisfies Embedding;
