// The files that go with the data: its holidays and covariates. Their readers are loaded only when asked for.
import type { ReadOptions } from "../io/read/options";
import type { Holidays } from "../routine/holiday-names";
import type { CovariateTable } from "../routine/terms/covariates";
import { withPlainInterrupt } from "./interrupt";
import { printWarning } from "./messages";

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
