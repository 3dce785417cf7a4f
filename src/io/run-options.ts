// The options that are neither a model's nor a reader's. The commands' flags and the checks on study files come from here.
import { EVENT_CHOICE } from "../events/false-discoveries";
import { THRESHOLD } from "../scores/search";

export interface RunOptionRule {
  /** Stands for the value in the command's help. */
  takes: string;
  help: string;
  /** Completes "give ...". */
  wanted: string;
  accepts(value: unknown): boolean;
  isNumber?: boolean;
}

const text = (takes: string, help: string): RunOptionRule => ({
  takes,
  help,
  wanted: help,
  accepts: (value) => typeof value === "string",
});

export const RUN_OPTIONS = {
  stations: text("FILE", "the sensors' places: a table of id,name,lon,lat, or GeoJSON"),
  edges: text("FILE", "the links between sensors: a list of from,to, or an adjacency matrix"),
  holidays: text(
    "FILE|PLACE",
    "a file of dates that differ from the routine, or a country or region such as DE or US-MN",
  ),
  timeZone: text("NAME", "the zone of the wall clock that people keep, such as Europe/Berlin"),
  covariates: text(
    "FILE",
    "a table of what else drives the data, such as the weather, in numbers or words by time",
  ),
  labels: text(
    "FILE",
    "known events to score against: a list of start,end,sensor,description, or a 0/1 matrix",
  ),
  threshold: {
    ...EVENT_CHOICE.threshold,
    takes: "SCORE",
    help: `the tested score that starts an event; a lower one finds more (default: ${THRESHOLD})`,
    isNumber: true,
  },
  fdr: {
    ...EVENT_CHOICE.fdr,
    takes: "RATE",
    help: "choose the events by their false discovery rate, such as 0.05, from runs on noise",
    isNumber: true,
  },
} satisfies Record<string, RunOptionRule>;
