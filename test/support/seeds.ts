import assert from "node:assert/strict";
import { Random } from "../../src/tensor/random";
import { range } from "./weeks";

/** What a trial gives on seeds 1, 2, ... */
export async function overSeeds<Result>(seeds: number, trial: (seed: number) => Promise<Result> | Result) {
  const results: Result[] = [];
  for (const seed of range(seeds, 1)) results.push(await trial(seed));
  return results;
}

export const sum = (values: ArrayLike<number>) => Array.from(values).reduce((all, value) => all + value, 0);

export const mean = (values: ArrayLike<number>) => sum(values) / values.length;

export const rms = (values: ArrayLike<number>) => Math.sqrt(mean(Array.from(values, (value) => value ** 2)));

/** A trial's assertions must hold on `least` of the seeds. */
export async function assertRate(least: number, seeds: number, trial: (seed: number) => Promise<void>) {
  const outcomes = await overSeeds(seeds, (seed) =>
    trial(seed).then(
      () => [],
      (error) => {
        if (!(error instanceof assert.AssertionError)) throw error;
        return [`seed ${seed}: ${error.message}`];
      },
    ),
  );
  const failures = outcomes.flat();
  assert.ok(
    seeds - failures.length >= least,
    `${failures.length} of ${seeds} failed\n${failures.join("\n")}`,
  );
}

export function normalNoise(length: number, seed = 1) {
  const random = new Random(seed, "noise");
  return new Float64Array(length).map(() => random.normal());
}
