// The ways in which the sensors' deviations move together: the leading principal components.

export interface Components {
  rank: number;
  /** Sensors x rank, with orthonormal columns. */
  basis: Float64Array;
  /** The variance along each column, and the steps that it rests on. */
  variances: Float64Array;
  steps: number;
}

export function startComponents(sensors: number, most: number): Components {
  const rank = Math.min(most, Math.floor(sensors / 3));
  // Cosines: a start that needs no random numbers, whose first column is the network's mean.
  const basis = new Float64Array(sensors * rank).map((_, at) =>
    Math.cos((Math.PI * (Math.floor(at / rank) + 0.5) * (at % rank)) / sensors),
  );
  orthonormalize(basis, rank);
  return { rank, basis, variances: new Float64Array(rank), steps: 0 };
}

/** Gram-Schmidt, in place. Returns the length that each column had. */
function orthonormalize(basis: Float64Array, rank: number): Float64Array {
  const dot = (first: number, second: number): number => {
    let sum = 0;
    for (let at = 0; at < basis.length; at += rank) sum += basis[at + first] * basis[at + second];
    return sum;
  };
  return new Float64Array(rank).map((_, column) => {
    for (let earlier = 0; earlier < column; earlier++) {
      const overlap = dot(column, earlier);
      for (let at = 0; at < basis.length; at += rank) basis[at + column] -= overlap * basis[at + earlier];
    }
    const length = Math.sqrt(dot(column, column));
    for (let at = column; at < basis.length; at += rank) basis[at] /= length;
    return length;
  });
}

/** Sets `factors` to the coordinates of one step's deviations. */
export function project(
  { rank, basis }: Components,
  deviations: ArrayLike<number>,
  factors: Float64Array,
): void {
  factors.fill(0);
  for (let sensor = 0, at = 0; sensor < deviations.length; sensor++) {
    const deviation = deviations[sensor];
    for (let column = 0; column < rank; column++) factors[column] += basis[at++] * deviation;
  }
}

/** Keeps a column that the data does not move from vanishing. */
const LEAST_VARIANCE = 1e-3;

/** One round of subspace iteration on these steps, beside what is known, which counts as `kept` steps. */
export function refineComponents(
  components: Components,
  steps: Iterable<ArrayLike<number>>,
  kept: number,
): void {
  const { rank, basis, variances } = components;
  const next = basis.map((value, at) => value * (kept * variances[at % rank] + LEAST_VARIANCE));
  const factors = new Float64Array(rank);
  components.steps = kept;
  for (const deviations of steps) {
    project(components, deviations, factors);
    for (let sensor = 0, at = 0; sensor < deviations.length; sensor++)
      for (let column = 0; column < rank; column++) next[at++] += deviations[sensor] * factors[column];
    components.steps++;
  }
  components.variances = orthonormalize(next, rank).map((length) => length / Math.max(1, components.steps));
  components.basis = next;
}

/** By column: the share of its variance that is no noise. Chance alone gives up to the Marchenko-Pastur edge. */
export function signalShares({ rank, basis, variances, steps }: Components): Float64Array {
  const edge = (1 + Math.sqrt(basis.length / rank / Math.max(1, steps))) ** 2;
  return variances.map((variance) => Math.max(0, 1 - edge / variance));
}
