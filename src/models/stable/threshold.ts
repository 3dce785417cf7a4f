// Where to cut the singular values, and what to keep of those above the cut.
import type { Shape } from "../../kernels/sizes";
import type { Gain } from "../../tensor/thresholder";

/** About the largest singular value of a Fourier slice when every cell is noise of variance 1. */
export function noiseEdge({ sensors, steps, tau }: Shape): number {
  return Math.sqrt(tau) * (Math.sqrt(steps - tau + 1) + Math.sqrt((2 * sensors * tau) / 3));
}

/**
 * With every cell observed this is the garrote, 1 - (threshold / sigma)^2, which leaves strong components whole.
 * With a share observed, a step of 1 / share with the garrote would be right but unstable;
 * this is the proximal map of the same penalty for a step of 1.
 */
export function garroteGain(share: number): Gain {
  return (singularValue, threshold) => {
    const cut = threshold / share;
    const before = (singularValue + Math.sqrt(singularValue ** 2 + 4 * (1 - share) * cut ** 2)) / 2;
    return (before - cut ** 2 / before) / singularValue;
  };
}

/** An anomaly is rare: it covers no more than this share of the cells. */
const MOST_RUN_SHARE = 0.01;

/** The largest singular value that a run of ones gives, one window long at one sensor, or shorter in small data. */
export function runEdge({ sensors, steps, tau }: Shape): number {
  const length = Math.min(tau, MOST_RUN_SHARE * sensors * steps);
  return length * Math.sqrt(tau - length / 3);
}
