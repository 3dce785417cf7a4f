// All that a monitor knows. It holds readings and settings, and nothing that can be worked out from them again.
import type { OwnOptions } from "../models/own-model";
import type { HolidayProfile } from "../routine/holiday-profiles";
import type { Holiday } from "../routine/calendar";
import { type Parameters, parametersOf } from "../routine/parameters";
import type { CovariateTable } from "../routine/terms/covariates";
import type { Search } from "../scores/search";
import type { Link } from "../series/network";
import type { Series } from "../series/series";
import type { Alarms } from "./alarms";
import { type Clock, wallShift } from "./clock";
import type { Stillness } from "../series/stillness";

/** The remembered steps, and after them those that are planned for, which are gaps until they come. */
export interface Past {
  data: Series;
  /** A model's L, where it has one. The routine is then learnt from this. */
  regular?: Series;
  /** By step: its position on the clock, and its day's number times the period plus its slot. */
  positions: Float64Array;
  indices: Float64Array;
  /** How many steps the plan is made from, how many have come, and after how many the next plan is due. */
  fitted: number;
  known: number;
  due: number;
}

export interface Settings extends Pick<Search, "direction"> {
  /** Steps in a "day". Without a period, a day is only a block of steps. */
  period: number;
  isPeriodic: boolean;
  isRooted: boolean;
  /** False takes anomalies for ordinary data. */
  robust: boolean;
  /** Parameters of the method that were given. */
  set: Partial<Parameters>;
  /** A model other than the default: its name, its options, and the last step that it has seen. */
  model?: { name: string; options: OwnOptions; step: number };
}

/** By sensor: the length of its present run, and the length that is a fault. */
type Runs = Record<"lengths" | "limits", Float64Array>;

export interface Health extends Record<Stillness, Runs> {
  /** By sensor: its latest value, its level on each day of the week in the history, and how far from that is a drift. */
  latest: Float64Array;
  baselines: Float64Array;
  margins: Float64Array;
  isDrifting: Uint8Array;
}

export interface State {
  sensorNames?: readonly string[];
  links: readonly Link[];
  holidays: Holiday[];
  /** The profiles of the holidays that have left the window. */
  holidayProfiles?: HolidayProfile[];
  covariates?: CovariateTable;
  clock?: Clock;
  settings: Settings;
  /** The last step taken, counted from the history's first, and its position on the clock. */
  step: number;
  position: number;
  past: Past;
  alarms: Alarms;
  /** Absent in an engine that only forecasts. */
  health?: Health;
}

/** Where a watch's defaults are not `detect`'s: yesterday may speak for today, and its weeks are too few for the calendar's terms. */
export const WATCH_DEFAULTS: Partial<Parameters> = {
  "routine.gap": 0,
  "routine.shortMemory": 2,
  "routine.longMemory": 21,
  "week.rareAlike": 3.5,
  "scan.quiet": 0.3,
  "scan.even": 0.75,
  "scan.decay": 0.3,
  "scan.habit": 1e9,
  "scan.longest": 0.2,
  "terms.trendDays": 1e9,
  "terms.monthDays": 1e9,
  "terms.seasonDays": 1e9,
};

/** A model is fitted to the whole window each day, so that is shorter. */
const MODEL_DAYS = 21;

export function parametersIn({ set, robust, model }: Settings): Parameters {
  return parametersOf({
    ...WATCH_DEFAULTS,
    ...(model && { "watch.days": MODEL_DAYS }),
    ...(!robust && { "noise.calm": 1e9, "noise.loud": 1e9 }),
    ...set,
  });
}

/** Whether a period is a day of the calendar. */
export const isDated = ({ settings, clock }: Pick<State, "settings" | "clock">): boolean =>
  settings.isPeriodic && clock?.slots?.length === settings.period;

/** Days follow the wall clock where they are dated, and otherwise the count of steps. */
export const indexAt = (state: Pick<State, "settings" | "clock">, step: number, position: number): number =>
  isDated(state) ? position + wallShift(state.clock!, position) : step;
