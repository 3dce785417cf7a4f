import type { Station } from "../analysis/network";
import type { Timetable } from "../analysis/timetable";
import type { Series } from "../tensor/series";
import type { FetchOptions } from "./cache";
import type { City } from "./catalogue";

/** How one data set is made from its pinned files. */
export interface Recipe {
  city: City;
  timetable: Timetable;
  read(options: FetchOptions): Promise<{ series: Series; stations?: Station[] }>;
}
