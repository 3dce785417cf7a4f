import type { Progress } from "./types";

/** The first line comes after this many milliseconds, and later ones ever more seldom. */
const PAUSE = 30_000;

export function describeProgress({ iteration, residual, tol }: Progress): string {
  return `iteration ${iteration}, residual ${residual.toExponential(1)} (stops at ${tol.toExponential(1)})`;
}

/** Shows in a job's log that long work goes on, and leaves short work silent. */
export function progressLog(
  print: (line: string) => unknown,
  now = (): number => performance.now(),
): (progress: Progress) => void {
  const start = now();
  let next = PAUSE;
  return (progress) => {
    const elapsed = now() - start;
    if (elapsed < next) return;
    next = elapsed + Math.max(PAUSE, elapsed / 10);
    print(`After ${Math.round(elapsed / 1000)} s: ${describeProgress(progress)}`);
  };
}
