// Raises the score of a deviation that its neighbours in time share.

/** Steps on each side. */
const REACH = 7;

/** A cell's run ends before a neighbour of more than this many times its size, so that an anomaly does not spread. */
const MOST_SUPPORT = 3;

/** Noise alone often makes a run of the first strength; from the second on, a run counts in full. */
const [CHANCE, CLEAR] = [2.5, 4.5];

/** A run's strength is its sum over the root of its length. Each cell gets that of the best run around it. */
export function sustain(deviations: Float64Array, scores: Float64Array): void {
  const steps = deviations.length;
  for (let step = 0; step < steps; step++) {
    const sign = deviations[step] < 0 ? -1 : 1;
    const size = sign * deviations[step];
    const cap = MOST_SUPPORT * size;
    let strongest = size * size;
    let bothSum = size;
    let bothLength = 1;
    for (let way = -1; way <= 1; way += 2) {
      let bestSum = size;
      let bestLength = 1;
      const end = way < 0 ? Math.max(-1, step - REACH - 1) : Math.min(steps, step + REACH + 1);
      for (let other = step + way, sum = size, length = 1; other !== end; other += way) {
        const support = sign * deviations[other];
        if (Number.isNaN(support)) continue;
        sum += support;
        if (support > cap || !(sum > 0)) break;
        if (sum * sum * bestLength > bestSum * bestSum * ++length) {
          bestSum = sum;
          bestLength = length;
        }
      }
      strongest = Math.max(strongest, (bestSum * bestSum) / bestLength);
      bothSum += bestSum - size;
      bothLength += bestLength - 1;
    }
    const strength = Math.sqrt(Math.max(strongest, (bothSum * bothSum) / bothLength));
    const trust = Math.max(0, Math.min(1, (strength - CHANCE) / (CLEAR - CHANCE)));
    scores[step] = sign * (size + trust * (strength - size));
  }
}
