// The fused lasso of Tibshirani et al., 2005: S's variation along time and links costs too, so runs and patches are cheap.
import type { Link } from "../../../series/network";
import { countMissing, type Series } from "../../../series/series";
import { Fusion } from "../../../tensor/fusion";
import type { Penalty } from "../parts";

/** Pairs of observed cells: each with its sensor's last reading, across any gap, and with a linked sensor's at its step. */
export function tiesOf({ sensors, steps, values }: Series, links: readonly Link[]): Uint32Array {
  const pairs = new Set(links.map(({ from, to }) => Math.min(from, to) * sensors + Math.max(from, to)));
  const ends = new Uint32Array(2 * (sensors + pairs.size) * steps);
  let length = 0;
  const tie = (one: number, other: number): void => {
    if (one === other || Number.isNaN(values[one] + values[other])) return;
    ends[length++] = one;
    ends[length++] = other;
  };
  for (let cell = 0, last = 0; cell < values.length; cell++) {
    if (cell % steps === 0) last = cell;
    tie(last, cell);
    if (!Number.isNaN(values[cell])) last = cell;
  }
  for (const pair of pairs)
    for (let step = 0; step < steps; step++)
      tie(Math.floor(pair / sensors) * steps + step, (pair % sensors) * steps + step);
  return ends.subarray(0, length);
}

export const fused = {
  name: "fused",
  fusion: 0.5,
  open(data, links, weight, threads) {
    const fusion = new Fusion(data.values.length, tiesOf(data, links), weight, threads);
    return {
      markup: 1 + (weight * fusion.pulls.length) / (data.values.length - countMissing(data)),
      pull: (rest, limits) => fusion.pull(rest, limits),
      variation: (sparse) => fusion.variation(sparse),
    };
  },
} as const satisfies Penalty;
