import type { Station } from "../series/network";
import type { Timetable } from "../series/timetable";
import type { Series } from "../series/series";
import type { FetchOptions } from "./cache";
import type { City } from "./catalogue";

/** How one data set is made from its pinned files. */
export interface Recipe {
  city: City;
  timetable: Timetable;
  read(options: FetchOptions): Promise<{ series: Series; stations?: Station[] }>;
}
