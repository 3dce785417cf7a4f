// The files that go with the data: its network, holidays and covariates. Their readers are loaded only when asked for.
import type { MatchedNetwork, NetworkFiles } from "../io/read/network/read-network";
import type { ReadOptions } from "../io/read/options";
import type { Holidays } from "../routine/holiday-names";
import type { CovariateTable } from "../routine/terms/covariates";
import type { Recording } from "../series/recording";
import { withPlainInterrupt } from "./interrupt";
import { printLines, printWarning } from "./messages";
import { describeNetwork } from "./summary";

export const EDGES_HELP = "the links between sensors: a list of from,to, or an adjacency matrix";
export const HOLIDAYS_HELP =
  "a file of dates that differ from the routine, or a country or region such as DE or US-MN";
export const ZONE_HELP = "the wall clock that people keep, such as Europe/Berlin";
export const COVARIATES_HELP =
  "what else drives the data, such as the weather: a table of numbers or words by time";

export async function readNetwork(
  { series, sensorNames }: Recording,
  files: NetworkFiles,
): Promise<MatchedNetwork | undefined> {
  if (files.stations === undefined && files.edges === undefined) return undefined;
  const { loadNetwork } =
    require("../io/read/network/read-network") as typeof import("../io/read/network/read-network");
  const network = await withPlainInterrupt(() => loadNetwork(series.sensors, sensorNames, files));
  printLines(describeNetwork(network, files));
  network.warnings.forEach(printWarning);
  return network;
}

export async function readHolidayFile(
  file: string | undefined,
  options: ReadOptions,
): Promise<Holidays | undefined> {
  if (file === undefined) return undefined;
  const { loadHolidays } = require("../io/read/holidays") as typeof import("../io/read/holidays");
  const { holidays, warnings } = await withPlainInterrupt(() => loadHolidays(file, options));
  warnings.forEach(printWarning);
  return holidays;
}

export function readCovariateFile(file: string, options: ReadOptions): Promise<CovariateTable> {
  const { readCovariates } = require("../io/read/covariates") as typeof import("../io/read/covariates");
  return withPlainInterrupt(() => readCovariates(file, options));
}
