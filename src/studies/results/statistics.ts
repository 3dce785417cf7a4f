// Mean, spread and Student's confidence interval of a small sample.
import { mean } from "../../series/averages";

const CONFIDENCE = 0.95;

/** P(|T| < sqrt(freedom) tan(angle)): Abramowitz and Stegun's finite series for whole degrees of freedom. */
function centralProbability(angle: number, freedom: number): number {
  const odd = freedom % 2;
  const cosine = Math.cos(angle);
  let sum = 0;
  for (let power = odd, term = odd ? cosine : 1; power <= freedom - 2; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return odd ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum;
}

const criticalValues = new Map<number, number>();

/** The two-sided 95% point of Student's t. */
export function criticalValue(freedom: number): number {
  if (!criticalValues.has(freedom)) {
    let [low, high] = [0, Math.PI / 2];
    for (let halving = 0; halving < 60; halving++) {
      const middle = (low + high) / 2;
      if (centralProbability(middle, freedom) < CONFIDENCE) low = middle;
      else high = middle;
    }
    criticalValues.set(freedom, Math.sqrt(freedom) * Math.tan(low));
  }
  return criticalValues.get(freedom)!;
}

/** Null for what the sample is too small to tell. */
export function describeSample(
  values: readonly number[],
): Record<"mean" | "sd" | "low" | "high", number | null> {
  const count = values.length;
  if (count < 2) return { mean: values[0] ?? null, sd: null, low: null, high: null };
  const centre = mean(values);
  const sd = Math.sqrt(values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (count - 1));
  const margin = (criticalValue(count - 1) * sd) / Math.sqrt(count);
  return { mean: centre, sd, low: centre - margin, high: centre + margin };
}
