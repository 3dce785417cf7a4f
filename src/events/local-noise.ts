// A sensor is noisier at some levels and at some times of day than at others.

/** A deviation counts towards the noise with at most this square, so that anomalies add little. */
const MOST_SQUARE = 9;

/** Each estimate starts from the sensor's usual noise, which counts as this many cells. */
const PRIOR_CELLS = 10;

/** The weight of a cell in a neighbouring group. */
const BESIDE = 0.5;

const LEVELS = 8;

/** Scales each deviation down by the noise of the other cells in its group and the two beside it, and never up. */
function evenOut(deviations: Float64Array, groupOf: Uint32Array, groups: number, cyclic: boolean): void {
  // Group g is at g + 1, between its neighbours.
  const [squares, cells] = [new Float64Array(groups + 2), new Float64Array(groups + 2)];
  for (let step = 0; step < deviations.length; step++) {
    if (Number.isNaN(deviations[step])) continue;
    squares[groupOf[step] + 1] += Math.min(deviations[step] * deviations[step], MOST_SQUARE);
    cells[groupOf[step] + 1]++;
  }
  if (cyclic) for (const sums of [squares, cells]) [sums[0], sums[groups + 1]] = [sums[groups], sums[1]];
  for (let step = 0; step < deviations.length; step++) {
    const at = groupOf[step] + 1;
    const own = Math.min(deviations[step] * deviations[step], MOST_SQUARE);
    const total = squares[at] - own + BESIDE * (squares[at - 1] + squares[at + 1]);
    const count = cells[at] - 1 + BESIDE * (cells[at - 1] + cells[at + 1]);
    if (total > count) deviations[step] *= Math.sqrt((count + PRIOR_CELLS) / (total + PRIOR_CELLS));
  }
}

/** Deviations are in units of the sensor's noise, with NaN in gaps. */
export function evenOutLevels(deviations: Float64Array, expected: Float64Array): void {
  let [least, most] = [Infinity, -Infinity];
  for (let step = 0; step < expected.length; step++) {
    if (expected[step] < least) least = expected[step];
    if (expected[step] > most) most = expected[step];
  }
  const groupOf = new Uint32Array(expected.length);
  for (let step = 0; step < expected.length; step++)
    groupOf[step] = Math.min(LEVELS - 1, (LEVELS * (expected[step] - least)) / (most - least));
  evenOut(deviations, groupOf, LEVELS, false);
}

export function evenOutSlots(deviations: Float64Array, period: number): void {
  const groupOf = new Uint32Array(deviations.length);
  for (let step = 0; step < deviations.length; step++) groupOf[step] = step % period;
  evenOut(deviations, groupOf, period, true);
}
