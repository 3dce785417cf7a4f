// What is known of the data before any model runs. The routine is made on first use, and once.
import { type Baseline, baselineOf } from "../routine/baseline";
import { buildCalendar, DAY_WITHOUT_PERIOD } from "../routine/calendar";
import { planRoutine, type RoutinePlan, type RoutineRequest } from "../routine/plan";
import { Scale } from "../routine/scale";
import type { Diagnostics } from "../routine/diagnostics";
import type { Series } from "../series/series";
import { peakSteps } from "./daily-peak";
import type { Scoring } from "./score";

export interface Survey extends Scoring {
  /** Absent, as the baseline is, where there is no routine. */
  plan?: RoutinePlan;
  baseline(): Baseline | undefined;
}

export function surveyOf(
  data: Series,
  request: RoutineRequest & { isRooted: boolean; withRoutine: boolean },
  scoring: Omit<Scoring, "scale" | "calendar" | "peakSteps">,
  diagnostics: Diagnostics,
): Survey {
  const { parameters, threads } = scoring;
  const { isRooted, period } = request;
  const scale = new Scale(data, { isRooted, period, stepShare: parameters["noise.step"] });
  const planned = planRoutine(scale, request, parameters, threads, diagnostics);
  const plan = request.withRoutine ? planned : undefined;
  let made: Baseline | undefined;
  const calendar = planned?.calendar ?? buildCalendar(data.steps, DAY_WITHOUT_PERIOD);
  return {
    ...scoring,
    peakSteps: peakSteps(calendar.period, request.times),
    scale,
    calendar,
    plan,
    baseline: () => plan && (made ??= baselineOf(scale, plan, parameters, threads)),
  };
}
