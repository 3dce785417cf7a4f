// What every model's result gets besides its L and S: scores, and the routine.
import { removeShifts } from "../routine/baseline";
import type { Shift } from "../routine/shifts";
import { commonScore } from "../scores/common";
import type { Scores } from "../scores/score";
import type { Survey } from "../scores/survey";
import { sensorRow, type Series } from "../series/series";
import type { Parts } from "./model";

/** A model's own score has a scale of its own, so the threshold applies to it as it is. */
export async function scoresOf(
  { lowRank, score: own, scores }: Parts,
  survey: Survey,
  isRead: boolean,
): Promise<Scores> {
  if (scores) return scores;
  if (!own && isRead) return commonScore(lowRank, survey);
  const score = { ...survey.scale.data, values: own ?? new Float64Array(lowRank.length) };
  const none = new Float64Array(score.steps);
  return { score, tested: score, residual: score, networkScore: none, networkResidual: none };
}

/** Both in the data's units. Only a score that is against the routine has shifts; for another, the routine follows them. */
export function routineFor(
  parts: Parts,
  survey: Survey,
  isRead: boolean,
): { routine: Series; shifts: Shift[] } {
  const { scale } = survey;
  const baseline = isRead && (parts.baseline ?? survey.baseline());
  if (!baseline) return { routine: { ...scale.data, values: parts.lowRank }, shifts: [] };
  const found = parts.scores ? baseline.shifts : [];
  const shifts = found.map((shift) => {
    const row = sensorRow(baseline, shift.sensor).subarray(shift.start);
    return {
      ...shift,
      change: shift.change.map((size, at) => scale.undo(row[at]) - scale.undo(row[at] - size)),
    };
  });
  // The baseline is not read again, so it is changed in place.
  removeShifts(baseline, found);
  return { routine: { ...scale.data, values: scale.restore(baseline) }, shifts };
}
