import type { Recording } from "../io/recording";
import type { Run } from "../io/results";
import { countMissing, type Series } from "../tensor/series";

const STEPS_SHOWN = 5;

export function describeInput({ series, layout: { timeAxis } }: Recording, axisWasGiven: boolean): string {
  const size = `${counted(series.sensors, "sensor")} x ${counted(series.steps, "step")}`;
  const why = series.sensors === series.steps ? "the file is square" : "the longer axis";
  const other = timeAxis === "rows" ? "columns" : "rows";
  const choice = axisWasGiven ? "" : ` (${why}; if not, pass --time-axis ${other})`;
  return `Read ${size}, ${countMissing(series)} missing. Steps are ${timeAxis}${choice}.`;
}

/** A few lines on how the run went and where S is largest. */
export function describeRun({ recording, outcome, seconds }: Run): string[] {
  const { model, tau, gamma } = outcome.options;
  const settings = Object.entries({ tau, gamma })
    .flatMap(([name, value]) => (value === undefined ? [] : [`${name} ${rounded(value)}`]))
    .join(", ");
  const ending = outcome.status === "converged" ? "converged in" : "stopped at the limit of";
  const { anomalies, largest, rises, drops } = survey(outcome.sparse);
  const { steps, values } = outcome.sparse;
  const observed = values.length - countMissing(recording.series);

  const lines = [
    `${model}${settings && ` (${settings})`} ${ending} ${counted(outcome.iterations, "iteration")}, ${seconds.toFixed(2)} s.`,
    `S is non-zero in ${anomalies} of ${counted(observed, "observed cell")}.`,
  ];
  if (anomalies === 0) return lines;
  return [
    ...lines,
    `Largest anomaly: ${rounded(values[largest])} at sensor ${Math.floor(largest / steps)}, step ${largest % steps}.`,
    ...topSteps("rises", rises),
    ...topSteps("drops", drops),
  ];
}

/** `largest` is a cell; `rises` and `drops` are each step's sums of max(S, 0) and min(S, 0). */
function survey({ sensors, steps, values }: Series): {
  anomalies: number;
  largest: number;
  rises: Float64Array;
  drops: Float64Array;
} {
  const rises = new Float64Array(steps);
  const drops = new Float64Array(steps);
  let anomalies = 0;
  let largest = 0;
  let largestSize = 0;
  for (let sensor = 0, cell = 0; sensor < sensors; sensor++) {
    for (let step = 0; step < steps; step++, cell++) {
      const value = values[cell];
      if (!value) continue;
      anomalies++;
      (value > 0 ? rises : drops)[step] += value;
      if (Math.abs(value) > largestSize) [largest, largestSize] = [cell, Math.abs(value)];
    }
  }
  return { anomalies, largest, rises, drops };
}

function topSteps(label: string, sums: Float64Array): string[] {
  const top: number[] = [];
  sums.forEach((sum, step) => {
    if (Math.abs(sum) <= (top.length < STEPS_SHOWN ? 0 : Math.abs(sums[top[STEPS_SHOWN - 1]]))) return;
    top.push(step);
    top.sort((first, second) => Math.abs(sums[second]) - Math.abs(sums[first])).splice(STEPS_SHOWN);
  });
  if (top.length === 0) return [];
  return [
    `Steps with the largest total ${label}: ${top.map((step) => `${step} (${rounded(sums[step])})`).join(", ")}.`,
  ];
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Three digits, but every digit before the point. */
function rounded(value: number): number {
  return Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3));
}
