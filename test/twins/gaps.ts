// The gap fillers' features, with every sum written out: the plain twin of kernels/assembly/method/gaps.ts.
import { sensorRow } from "../../src/series/series";
import { straightLine } from "../../src/series/straight-line";
import { mean, sum } from "../support/seeds";
import { range } from "../support/weeks";

/** By step: the mean of the known values, each with the weight `weightOf(step, its step)`, and of a 0 with `prior`. */
const meansOf = (row, prior, weightOf) =>
  row.map((_, step) => {
    const weights = row.map((value, other) => (Number.isNaN(value) ? 0 : weightOf(step, other)));
    return sum(weights.map((weight, other) => weight * row[other] || 0)) / (sum(weights) + prior);
  });

const fading = (reach) => (step, other) =>
  step === other ? 0 : Math.exp((1 - Math.abs(step - other)) / reach);

const atSlot = (tau) => (step, other) => Number(step !== other && (step - other) % tau === 0);

/** The weights that the steps nearby give. */
const smoothed = (weightOf, reach, steps) => (step, other) =>
  sum(range(steps).map((near) => fading(reach)(step, near) * weightOf(near, other)));

export function plainSlotMeans(row, tau, reach) {
  const nearby = smoothed(atSlot(tau), reach, row.length);
  return meansOf(
    row,
    1e-6,
    (step, other) => atSlot(tau)(step, other) + Math.exp(-1 / reach) * nearby(step, other),
  );
}

/** By period and period: the squared mean product of their residuals, for the 6 likest within 21 periods. */
function likenessOf({ sensors, steps, values }, tau) {
  const periods = range(Math.ceil(steps / tau));
  const at = (sensor, step) => (step < steps ? values[sensor * steps + step] : NaN);
  const weights = periods.map((own) =>
    periods.map((other) => {
      const products = range(sensors)
        .flatMap((sensor) =>
          range(tau).map((slot) => at(sensor, own * tau + slot) * at(sensor, other * tau + slot)),
        )
        .filter(Number.isFinite);
      const isNear = own !== other && Math.abs(own - other) <= 21;
      return isNear ? Math.max(0, sum(products) / (products.length + 10)) ** 2 : 0;
    }),
  );
  const most = Math.max(...weights.flat()) || 1;
  return weights.map((row) =>
    row.map((weight) => (row.filter((each) => each > weight).length < 6 ? weight / most : 0)),
  );
}

/** One sensor's features, each by step. */
export function plainFeatures(residuals, sensor, baseline, partners, tau) {
  const { sensors, steps } = residuals;
  const [row, likeness] = [sensorRow(residuals, sensor), likenessOf(residuals, tau)];
  const alike = (step, other) =>
    atSlot(tau)(step, other) * likeness[Math.floor(step / tau)][Math.floor(other / tau)];
  const means = [
    ...[1, 4, 16].map((reach) => meansOf(row, 1, fading(reach))),
    ...[atSlot(tau), smoothed(atSlot(tau), 2, steps)].map((weightOf) => meansOf(row, 2, weightOf)),
    ...[alike, smoothed(alike, 2, steps)].map((weightOf) => meansOf(row, 0.5, weightOf)),
    row.map((_, step) => {
      const seen = range(sensors)
        .map((each) => residuals.values[each * steps + step])
        .filter(Number.isFinite);
      return sum(seen) / (seen.length + 3);
    }),
  ];
  const [least, span] = [Math.min(...baseline), Math.max(...baseline) - Math.min(...baseline) || Infinity];
  const heights = baseline.map((value) => (value - least) / span);

  const others = range(8).map((rank) => {
    const { other, likeness } = partners[rank] ?? {};
    const theirs = other === undefined ? row.map(() => NaN) : sensorRow(residuals, other);
    return {
      theirs,
      near: meansOf(theirs, 0.3, fading(2)),
      share: Math.max(0, likeness / partners[0]?.likeness || 0) ** 4,
    };
  });
  const together = (isSurprise) =>
    row.map((_, step) => {
      const present = others.filter(({ theirs }) => !Number.isNaN(theirs[step]));
      const total = sum(
        present.map(({ theirs, near, share }) => share * (theirs[step] - isSurprise * near[step])),
      );
      return total / (sum(present.map(({ share }) => share)) + 0.2);
    });
  return [
    ...means.flatMap((each) => [
      each.map((value, step) => value * (1 - heights[step])),
      each.map((value, step) => value * heights[step]),
    ]),
    baseline.map((value) => (value - mean(baseline)) / span),
    straightLine(row),
    ...others.map(({ theirs, near }) =>
      theirs.map((value, step) => (Number.isNaN(value) ? near[step] : value)),
    ),
    together(0),
    together(1),
  ];
}

/** The 8 sensors within 150 rows whose residuals correlate most with this one's, in a series of up to 1,000 steps. */
export function plainPartners(residuals, sensor) {
  const [own, others] = [sensorRow(residuals, sensor), range(residuals.sensors)];
  // A residual of exactly 0 counts as a gap.
  const squaresOf = (row, where) => sum(row.map((value, step) => (where[step] && value ** 2) || 0));
  const correlation = (theirs) =>
    sum(own.map((value, step) => value * theirs[step] || 0)) /
      Math.sqrt(
        (squaresOf(own, theirs) + 0.05 * squaresOf(own, own)) *
          (squaresOf(theirs, own) + 0.05 * squaresOf(theirs, theirs)),
      ) || 0;
  return others
    .filter((other) => other !== sensor)
    .map((other) => ({ other, likeness: correlation(sensorRow(residuals, other)) }))
    .sort((first, second) => second.likeness - first.likeness)
    .slice(0, 8);
}
