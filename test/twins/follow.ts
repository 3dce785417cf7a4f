// The regression's features, with every sum written out: the plain twin of kernels/assembly/method/follow.ts and carry.ts.
import { sensorRow } from "../../src/series/series";
import { straightLine } from "../../src/series/straight-line";
import { sum } from "../support/seeds";
import { range } from "../support/weeks";

/** By step: the mean of the known values, each with the weight `weightOf(step, its step)`, and of a 0 with `prior`. */
const meansOf = (row, prior, weightOf) =>
  row.map((_, step) => {
    const weights = row.map((value, other) => (Number.isNaN(value) ? 0 : weightOf(step, other)));
    return sum(weights.map((weight, other) => weight * row[other] || 0)) / (sum(weights) + prior);
  });

const fading = (reach) => (step, other) =>
  step === other ? 0 : Math.exp((1 - Math.abs(step - other)) / reach);

const fadingBack = (reach) => (step, other) => (other > step ? 0 : Math.exp((other - step) / reach));

const atSlot = (tau) => (step, other) => Number(step !== other && (step - other) % tau === 0);

/** The weights that the steps nearby give. */
const smoothed = (weightOf, reach, steps) => (step, other) =>
  sum(range(steps).map((near) => fading(reach)(step, near) * weightOf(near, other)));

/** One sensor's features, each by step. With `ahead`, each is from that many steps before. */
export function plainFeatures(residuals, sensor, heights, partners, tau, ahead = 0) {
  const { sensors, steps } = residuals;
  const row = sensorRow(residuals, sensor);
  const nearby = ahead ? fadingBack : fading;
  const network = row.map((_, step) => {
    const seen = range(sensors)
      .map((each) => residuals.values[each * steps + step])
      .filter(Number.isFinite);
    return sum(seen) / (seen.length + 3);
  });
  const line = ahead ? meansOf(row, 0.01, nearby(0.3)) : straightLine(row);
  const further = ahead
    ? [meansOf(row, 1, nearby(64)), line]
    : [atSlot(tau), smoothed(atSlot(tau), 2, steps)].map((weightOf) => meansOf(row, 2, weightOf));
  const means = [
    ...[1, 4, 16].map((reach) => meansOf(row, 1, nearby(reach))),
    ...further,
    ...[3, 16].map((reach) => meansOf(network, 0, nearby(reach))),
    network,
  ];
  const earlier = (feature) => feature.map((_, step) => feature[step - ahead]);

  const others = range(8).map((rank) => {
    const { other, likeness } = partners[rank] ?? {};
    const theirs = other === undefined ? row.map(() => NaN) : sensorRow(residuals, other);
    return {
      theirs,
      near: meansOf(theirs, 0.3, nearby(2)),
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
    ...means
      .map(earlier)
      .flatMap((each) => [
        each.map((value, step) => value * (1 - heights[step])),
        each.map((value, step) => value * heights[step]),
      ]),
    heights,
    earlier(line),
    row.map(() => 1),
    ...others.map(({ theirs, near }) =>
      earlier(theirs.map((value, step) => (Number.isNaN(value) ? near[step] : value))),
    ),
    earlier(together(0)),
    earlier(together(1)),
  ];
}

/** A forecast's nine further features at one step. */
export function plainCarried({ calm, loud, noise, levels }, step, ahead, tau) {
  const origin = step - ahead;
  const seen =
    [0, 1, 2].map((back) => origin - back).find((at) => at <= 0 || !Number.isNaN(loud[at])) ?? origin - 3;
  const held = (value) => Math.max(-6, Math.min(6, value)) || 0;
  const [size, excess] = [loud[seen], (at) => loud[at] - calm[at]];
  const growth = (Math.min(levels[step] / levels[seen], size < 0 ? 8 : 2) * noise[seen]) / noise[step];
  const bend = (levels[step - 1] + (levels[step + 1] ?? levels[step])) / 2 - levels[step];
  const yesterday = tau >= ahead ? calm[step - tau] : 0;
  const features = [
    growth * calm[seen],
    (levels[origin] - levels[step]) / noise[step],
    bend / noise[step],
    yesterday,
  ].map(held);
  let age = 1;
  while (age < Math.min(48, seen) && excess(seen - age) * size > 0) age++;
  const departure = Math.abs(size) * noise[seen];
  const isGrave = Math.abs(size) >= 6 && departure / (levels[seen] + (size > 0 ? departure : 0)) >= 0.35;
  const kind = age === 1 ? +(size < 0) : isGrave ? 4 : 2 + +(size < 0);
  const carried = growth * excess(seen) * Math.exp((0.5 - step + seen) / (4 + 1.5 * age)) || 0;
  return [...features, ...range(5).map((each) => (each === kind ? carried : 0))];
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
