// What is known of the steps beyond the data: their wall clock, their holidays and their covariates.
import type { NamesAndTimes } from "../series/recording";
import type { Series } from "../series/series";
import type { Timed, Timeline } from "../series/timeline";
import type { Holiday } from "./calendar";
import { holidaysOf } from "./holiday-names";
import { alignCovariates, areTiedToUtc, type Covariate, type Covariates } from "./terms/covariates";
import type { Diagnostics } from "./diagnostics";
import { type ClockOptions, timelineFor } from "./wall-clock";

export interface CauseOptions extends ClockOptions {
  /** What else drives the data, such as the weather. */
  covariates?: Covariates;
}

export interface Causes {
  timeline?: Timeline;
  holidays: readonly Holiday[];
  covariates: Covariate[];
}

/** The subject's `times` may go on past the data's steps, to the `ahead` that are to be forecast. */
export function causesOf(
  data: Series,
  subject: Timed & Pick<NamesAndTimes, "sensorNames">,
  options: CauseOptions,
  diagnostics: Diagnostics,
  ahead = 0,
): Causes {
  const { sensors, steps } = data;
  const timeline = timelineFor(data, subject, options, areTiedToUtc(options.covariates), diagnostics);
  const wanted = { ...subject, timeline, count: steps + ahead, sensors };
  return {
    timeline,
    holidays: holidaysOf(options.holidays, timeline?.wall, diagnostics),
    covariates: alignCovariates(options.covariates, wanted, diagnostics, steps),
  };
}

/** For data that holds only some of the sensors. */
export function atSensors(causes: Causes, sensors: readonly number[]): Causes {
  const covariates = causes.covariates.map(({ rows, ...rest }) => ({
    ...rest,
    rows: rows.length === 1 ? rows : sensors.map((sensor) => rows[sensor]),
  }));
  return { ...causes, covariates };
}
