// What sensors do together on an ordinary day, such as a slow morning on one side of town.
import { clamp, orZero } from "../series/quantile";
import { sensorRow, type Series } from "../series/series";
import { scatter } from "../tensor/scatter";

/** In noise levels: one sensor's anomaly is not to move the others' expectation. */
const CLIP = 2.5;

/** There is one pattern for so many sensors, and at most so many. */
const [SENSORS_A_PATTERN, MOST_PATTERNS] = [8, 4];

const ROUNDS = 3;

const calm = (deviation: number): number => orZero(clamp(deviation, CLIP));

function dot(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < first.length; index++) sum += first[index] * second[index];
  return sum;
}

export function addMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  for (let index = 0; index < target.length; index++) target[index] += factor * source[index];
}

function orthonormalize(vectors: Float64Array[]): void {
  vectors.forEach((vector, index) => {
    for (const earlier of vectors.slice(0, index)) addMultiple(vector, -dot(vector, earlier), earlier);
    const length = Math.sqrt(dot(vector, vector)) || 1;
    for (let at = 0; at < vector.length; at++) vector[at] /= length;
  });
}

/** Returns a function that gives, for one sensor, the deviations that the other sensors predict for it. */
export function commonMovement(deviations: Series): ((sensor: number) => Float64Array) | undefined {
  const { sensors, steps } = deviations;
  const count = Math.min(MOST_PATTERNS, Math.floor(sensors / SENSORS_A_PATTERN));
  if (count === 0) return undefined;
  const row = new Float64Array(steps);
  const load = (sensor: number): Float64Array => {
    const own = sensorRow(deviations, sensor);
    for (let step = 0; step < steps; step++) row[step] = calm(own[step]);
    return row;
  };
  const blank = (length: number): Float64Array[] =>
    Array.from({ length: count }, () => new Float64Array(length));

  // Subspace iteration. `courses` are the patterns over time, and `loadings` each sensor's part in them.
  const loadings = blank(sensors).map((vector, pattern) =>
    vector.map((_, sensor) => (pattern === 0 ? 1 : scatter(sensor * count + pattern) - 0.5)),
  );
  let courses: Float64Array[] | undefined;
  for (let round = 0; round <= ROUNDS; round++) {
    if (courses) orthonormalize(courses);
    const next = blank(steps);
    for (let sensor = 0; sensor < sensors; sensor++) {
      load(sensor);
      for (let pattern = 0; pattern < count; pattern++) {
        if (courses) loadings[pattern][sensor] = dot(row, courses[pattern]);
        addMultiple(next[pattern], loadings[pattern][sensor], row);
      }
    }
    courses = next;
  }

  const found = courses!;

  // Factor analysis: each pattern counts by how far it stands above what noise alone would give.
  const { EigenvalueDecomposition, Matrix } = require("ml-matrix") as typeof import("ml-matrix");
  const gram = new Matrix(loadings.map((first) => loadings.map((second) => dot(first, second))));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(gram, { assumeSymmetric: true });
  const edge = (Math.sqrt(sensors) + Math.sqrt(steps)) ** 2;
  const patterns = realEigenvalues.flatMap((power, index) => {
    if (!(power > edge)) return [];
    const [loading, course] = [new Float64Array(sensors), new Float64Array(steps)];
    eigenvectorMatrix.getColumn(index).forEach((weight, pattern) => {
      addMultiple(loading, weight / Math.sqrt(power), loadings[pattern]);
      addMultiple(course, weight / Math.sqrt(power), found[pattern]);
    });
    return [{ loading, course, gain: 1 - edge / power / 2 }];
  });
  if (patterns.length === 0) return undefined;
  return (sensor) => {
    const predicted = new Float64Array(steps);
    let own = 0;
    for (const { loading, course, gain } of patterns) {
      addMultiple(predicted, gain * loading[sensor], course);
      own += gain * loading[sensor] ** 2;
    }
    // The sensor's own part is taken out again, so that it does not explain itself.
    load(sensor);
    for (let step = 0; step < steps; step++)
      predicted[step] = (predicted[step] - own * row[step]) / (1 - own);
    return predicted;
  };
}
