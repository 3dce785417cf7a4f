import { type Data, toSeries } from "./convert";
import { detectPeriod } from "./period";

/** The period in steps, as `decompose` finds it when `tau` is absent; undefined where none is clear. */
export function findPeriod(data: Data): number | undefined {
  return detectPeriod(toSeries(data), (data as { period?: number }).period);
}
