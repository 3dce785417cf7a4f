// What is known of the steps beyond the data: their wall clock, their holidays and their covariates.
import type { NamesAndTimes } from "../series/recording";
import { type Holidays, listHolidays } from "./holiday-names";
import { alignCovariates, type Covariate, type Covariates } from "./terms/covariates";
import type { Voice } from "./voice";
import { type Clocks, clocksOf } from "./wall-clock";

export interface CauseOptions {
  /** Dates that are expected to differ from the routine, such as "2024-12-25", or a place such as "US-MN". The data must have times. */
  holidays?: Holidays;
  /** Such as "Europe/Berlin": the wall clock that the routine keeps, for times in UTC. */
  timeZone?: string;
  /** What else drives the data, such as the weather. */
  covariates?: Covariates;
}

export interface Causes extends Clocks {
  holidays?: readonly string[];
  covariates: Covariate[];
}

export interface Subject extends Pick<NamesAndTimes, "sensorNames" | "timeLabels"> {
  times?: ArrayLike<number>;
}

/** `times` may go on past the data's steps, to the `ahead` that are to be forecast. */
export function causesOf(
  { sensors, steps }: { sensors: number; steps: number },
  subject: Subject,
  options: CauseOptions,
  voice: Voice,
  ahead = 0,
): Causes {
  const { sensorNames, timeLabels } = subject;
  const clocks = clocksOf(subject, options.timeZone);
  const label = (step: number): string =>
    clocks.written
      ? (timeLabels?.[step] ??
        new Date(clocks.written[step])
          .toISOString()
          .replace("T", " ")
          .replace(/(:00)?\.000Z$/, ""))
      : `step ${step}`;
  const wanted = { ...clocks, count: steps + ahead, sensors, sensorNames, label };
  return {
    ...clocks,
    holidays: listHolidays(options.holidays, clocks.wall),
    covariates: alignCovariates(options.covariates, wanted, voice, steps),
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
