// Events in several measures at one place. The rows hold each measure in turn, and links and stations go by place.
import { type Series, unstackSeries } from "../series/series";
import type { Group, Scored } from "./event";

export const placesIn = ({ score, measures }: Scored): number => score.sensors / (measures?.length ?? 1);

/** One measure's rows, as views. */
export function measureOf(scored: Scored, measure: number): Scored {
  const sensors = placesIn(scored);
  const rowsOf = (stacked: Series): Series => unstackSeries(stacked, stacked.sensors / sensors)[measure];
  const [filled, lowRank, score] = [scored.filled, scored.lowRank, scored.score].map(rowsOf);
  return {
    filled,
    lowRank,
    score,
    routine: scored.routine && rowsOf(scored.routine),
    shifts: scored.shifts
      ?.filter(({ sensor }) => Math.floor(sensor / sensors) === measure)
      .map((shift) => ({ ...shift, sensor: shift.sensor % sensors })),
    routinePeriod: scored.routinePeriod,
  };
}

/** The event as one measure has it, by place. Where only other measures showed it, their steps are taken. */
export function eventIn(event: Group, measure: number, places: number): Group {
  const indexAt = new Map<number, number>();
  event.sensors.forEach((row, index) => {
    if (!indexAt.has(row % places) || Math.floor(row / places) === measure) indexAt.set(row % places, index);
  });
  const indices = [...indexAt.values()];
  return {
    ...event,
    sensors: [...indexAt.keys()],
    onsets: indices.map((index) => event.onsets[index]),
    ends: indices.map((index) => event.ends[index]),
  };
}
