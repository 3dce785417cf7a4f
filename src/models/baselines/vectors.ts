// The inner loops of the factorised baselines. A factor is a list of vectors, one for each unit of rank.
import type { Random } from "../../tensor/random";

export type Factor = Float64Array[];

export function dot(first: Float64Array, second: Float64Array, length = first.length): number {
  // Four sums, so that no addition waits for the one before. Destructuring them would allocate in each call.
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  let index = 0;
  for (const end = length - 3; index < end; index += 4) {
    a += first[index] * second[index];
    b += first[index + 1] * second[index + 1];
    c += first[index + 2] * second[index + 2];
    d += first[index + 3] * second[index + 3];
  }
  for (; index < length; index++) a += first[index] * second[index];
  return a + b + c + d;
}

export function norm(vector: Float64Array): number {
  return Math.sqrt(dot(vector, vector));
}

export function scale(vector: Float64Array, factor: number): void {
  for (let index = 0; index < vector.length; index++) vector[index] *= factor;
}

export function addMultiple(
  sum: Float64Array,
  factor: number,
  vector: Float64Array,
  length = sum.length,
): void {
  for (let index = 0; index < length; index++) sum[index] += factor * vector[index];
}

/** Writes one row of the product of two factors. */
export function productRow(left: Factor, right: Factor, row: number, result: Float64Array): void {
  result.fill(0);
  for (let part = 0; part < left.length; part++) addMultiple(result, left[part][row], right[part]);
}

/** The factor whose vectors lie one after the other in `numbers`, as the kernels take them. */
export function factorIn(numbers: Float64Array, rank: number): Factor {
  const length = numbers.length / rank;
  return Array.from({ length: rank }, (_, part) => numbers.subarray(part * length, (part + 1) * length));
}

export function fillNormal(numbers: Float64Array, random: Random): void {
  for (let index = 0; index < numbers.length; index++) numbers[index] = random.normal();
}

export const total = (numbers: Float64Array): number => numbers.reduce((sum, part) => sum + part);
