// What is known of the data before any model runs. Each part is made on first use, and once.
import { DAY_WITHOUT_PERIOD } from "../routine/calendar";
import { planRoutine, routineOf, type RoutinePlan, type RoutineRequest } from "../routine/plan";
import { Scale } from "../routine/scale";
import type { Voice } from "../routine/voice";
import type { CountsChoice } from "../series/counts";
import type { Series } from "../series/series";
import type { Resources } from "../tensor/thresholder";
import { type Departures, findDepartures } from "./departures";
import type { Parameters } from "./parameters";

export interface Survey {
  scale: Scale;
  parameters: Parameters;
  /** Steps in a day. */
  day: number;
  threads: number;
  /** Absent, as the departures are, where there is no routine. */
  plan?: RoutinePlan;
  departures(): Promise<Departures | undefined>;
}

export function surveyOf(
  data: Series,
  request: RoutineRequest & { counts?: CountsChoice; withRoutine: boolean },
  parameters: Parameters,
  resources: Resources,
  voice: Voice,
): Survey {
  const scale = new Scale(data, request.counts, request.period);
  const planned = planRoutine(scale, request, parameters, resources.threads, voice);
  const plan = request.withRoutine ? planned : undefined;
  let made: Promise<Departures> | undefined;
  return {
    scale,
    parameters,
    day: planned?.calendar.period ?? DAY_WITHOUT_PERIOD,
    threads: resources.threads,
    plan,
    departures: async () =>
      plan &&
      (made ??= findDepartures(
        scale,
        routineOf(scale, plan, parameters, resources.threads),
        parameters,
        resources,
      )),
  };
}
