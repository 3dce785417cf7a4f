// What would have happened without the local events: the routine, moved with the sensors that had no event.
import type { Scored } from "./event";
import type { Span } from "./control-days";

/**
 * At each step, the other sensors outside `spans` are some share off their routine. A sensor follows that share as
 * far as it does over the record, by least squares, so sensors that have nothing in common keep their routine. Only the
 * rows of the spans' sensors are moved.
 */
export function baselineOf(
  { filled, score }: Pick<Scored, "filled" | "score">,
  routine: readonly Float64Array[],
  spans: readonly Span[],
): Float64Array[] {
  const { sensors, steps } = score;
  const isCalm = new Uint8Array(sensors * steps).fill(1);
  for (const { sensor, onset, end } of spans)
    isCalm.fill(0, sensor * steps + onset, sensor * steps + end + 1);
  const [departures, levels] = [0, 1].map(() => new Float64Array(steps));
  const calmSensors = new Uint32Array(steps);
  const [observed, scores] = [filled.values, score.values];
  for (let sensor = 0, cell = 0; sensor < sensors; sensor++) {
    const usual = routine[sensor];
    for (let step = 0; step < steps; step++, cell++) {
      if (Number.isNaN(scores[cell])) isCalm[cell] = 0;
      if (!isCalm[cell]) continue;
      departures[step] += observed[cell] - usual[step];
      levels[step] += Math.abs(usual[step]);
      calmSensors[step]++;
    }
  }
  const wanted = new Set(spans.map(({ sensor }) => sensor));
  return routine.map((usual, sensor) => {
    if (!wanted.has(sensor)) return usual;
    const moves = new Float64Array(steps);
    let product = 0;
    let square = 0;
    for (let step = 0, cell = sensor * steps; step < steps; step++, cell++) {
      const own = isCalm[cell];
      const departure = own * (observed[cell] - usual[step]);
      const level = Math.abs(usual[step]);
      // The sensor itself counts as on its routine, which steadies the share where the others are few or idle.
      const all = levels[step] + (1 - own) * level;
      moves[step] = calmSensors[step] > own && all > 0 ? ((departures[step] - departure) / all) * level : 0;
      product += departure * moves[step];
      square += own * moves[step] * moves[step];
    }
    const follows = Math.min(1, Math.max(0, product / square)) || 0;
    for (let step = 0; step < steps; step++) moves[step] = usual[step] + follows * moves[step];
    return moves;
  });
}
