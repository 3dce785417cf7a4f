import type { LabelledMatrix } from "../io/read/labelled-matrix";
import type { LabelledEvent } from "../metrics/label-comparison";
import type { Network, Station } from "../series/network";
import type { Clock, Timetable } from "../series/timetable";
import type { Series } from "../series/series";
import type { FetchOptions } from "./cache";
import type { City } from "./catalogue";

export type Dataset = LabelledMatrix &
  Clock & {
    network: Network;
    /** Whom to cite. */
    credit: string;
    /** What people have labelled in it, if anything. */
    events?: LabelledEvent[];
    /** The rows that have a label. The others are not scored. */
    covers?: number[];
    /** Public holidays, where the source lists them. */
    holidays?: string[];
    /** Where its tables are, for the commands; only for a set that is converted to tables. */
    folder?: string;
  };

/** How one data set is made from its pinned files. */
export interface Recipe {
  city: City;
  timetable: Timetable;
  read(options: FetchOptions): Promise<{ series: Series; stations?: Station[] }>;
}

/** In the order in which their hash is taken. */
export const TABLES = ["data.csv", "labels.csv", "edges.csv", "weather.csv", "holidays.txt"] as const;

export type Tables = Partial<Record<(typeof TABLES)[number], string>>;
