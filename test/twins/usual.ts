// The usual size of a row as docs/method.md states it: the plain twin of kernels/assembly/method/usual.ts.
import { median } from "../../src/series/averages";
import { mean } from "../support/seeds";
import { range } from "../support/weeks";
import { regress } from "./routine";

export function plainFactors(row, baseline, { white, clip, byPart }, period, reach) {
  const at = (values, step) => values[Math.max(0, Math.min(values.length - 1, step))];
  const smooth = (values) =>
    values.map((_, step) => mean(range(2 * reach + 1, step - reach).map((near) => at(values, near))));
  const overMean = (values) => values.map((value) => value / mean(values));
  const course = smooth([...baseline]);
  const level = overMean(course.map((value) => value - Math.min(...course)));
  const slope = overMean(
    smooth(course.map((_, step) => Math.abs(at(course, step + 1) - at(course, step - 1)))),
  );
  const columns = [
    level.map(() => 1),
    level,
    level.map((value) => value ** 2),
    slope.map((value) => value ** 2),
  ];
  const seen = range(row.length).filter((step) => !Number.isNaN(row[step]));
  if (seen.length < 20) return row.map(() => 1);

  const typical = median(seen.map((step) => row[step] ** 2)) + 1e-6;
  let fit = level.map(() => typical);
  for (let round = 0; round < 4; round++) {
    const sizes = seen.map((step) => Math.max(fit[step], typical / 5));
    const weights = regress(
      columns.map((column) => seen.map((step, index) => column[step] / sizes[index])),
      seen.map((step, index) => Math.min(row[step] ** 2 / sizes[index], clip ** 2)),
      seen.map(() => 1),
      0,
    );
    fit = fit.map((_, step) => columns.reduce((sum, column, term) => sum + weights[term] * column[step], 0));
  }
  const factors = fit.map((square) => Math.max(1, Math.sqrt(square) / white));
  const partOf = (step) => Math.floor((step % period) / (2 * reach + 1));
  return factors.map((factor, step) => {
    const sizes = seen
      .filter((other) => partOf(other) === partOf(step))
      .map((other) => Math.abs(row[other]) / factors[other]);
    return byPart && sizes.length >= 10 ? factor * Math.max(1, median(sizes) / white) : factor;
  });
}
