// What would have happened without the local events: the routine, moved with the sensors that had no event.
import { sensorRow } from "../series/series";
import type { Scored } from "./event";
import type { Span } from "./control-days";

/** By step, over the sensors that have no event: the sums of their departures and of their routines' sizes, and their number. */
type Calm = Record<"departures" | "levels" | "sensors", Float64Array>;

interface Row {
  observed: Float64Array;
  usual: Float64Array;
  scores: Float64Array;
  /** By step: 0 in a span, and once the row is added, in a gap. */
  isCalm: Uint8Array;
}

function addRow({ observed, usual, scores, isCalm }: Row, { departures, levels, sensors }: Calm): void {
  for (let step = 0; step < usual.length; step++) {
    if (Number.isNaN(scores[step])) isCalm[step] = 0;
    if (!isCalm[step]) continue;
    departures[step] += observed[step] - usual[step];
    levels[step] += Math.abs(usual[step]);
    sensors[step]++;
  }
}

/** By step: the change in a sensor's routine, were it off by the same share as the others. */
function movesOf({ observed, usual, isCalm }: Row, { departures, levels, sensors }: Calm): Float64Array {
  const moves = new Float64Array(usual.length);
  for (let step = 0; step < moves.length; step++) {
    const own = isCalm[step];
    const level = Math.abs(usual[step]);
    // The sensor itself counts as on its routine, which steadies the share where the others are few or idle.
    const all = levels[step] + (1 - own) * level;
    if (sensors[step] > own && all > 0)
      moves[step] = ((departures[step] - own * (observed[step] - usual[step])) / all) * level;
  }
  return moves;
}

/** From 0 to 1. */
function shareFollowed({ observed, usual, isCalm }: Row, moves: Float64Array): number {
  let product = 0;
  let square = 0;
  for (let step = 0; step < moves.length; step++) {
    product += isCalm[step] * (observed[step] - usual[step]) * moves[step];
    square += isCalm[step] * moves[step] * moves[step];
  }
  return Math.min(1, Math.max(0, product / square)) || 0;
}

function movedRoutine(row: Row, calm: Calm): Float64Array {
  const moves = movesOf(row, calm);
  const share = shareFollowed(row, moves);
  for (let step = 0; step < moves.length; step++) moves[step] = row.usual[step] + share * moves[step];
  return moves;
}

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
  const { steps } = score;
  const isCalm = new Uint8Array(score.values.length).fill(1);
  const rows = routine.map((usual, sensor): Row => ({
    usual,
    observed: sensorRow(filled, sensor),
    scores: sensorRow(score, sensor),
    isCalm: isCalm.subarray(sensor * steps, (sensor + 1) * steps),
  }));
  for (const { sensor, onset, end } of spans) rows[sensor].isCalm.fill(0, onset, end + 1);
  const [departures, levels, sensors] = [0, 1, 2].map(() => new Float64Array(steps));
  const calm = { departures, levels, sensors };
  for (const row of rows) addRow(row, calm);
  const wanted = new Set(spans.map(({ sensor }) => sensor));
  return rows.map((row, sensor) => (wanted.has(sensor) ? movedRoutine(row, calm) : row.usual));
}
