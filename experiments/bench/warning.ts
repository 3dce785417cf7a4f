// Scores and alarms made as the steps arrive.
import {
  averagePrecision,
  createMonitor,
  type MonitorOptions,
  plantAnomalies,
  type StepResult,
} from "htrpca";
import { Matrix } from "ml-matrix";
import { median } from "../../src/series/averages";
import { boldIf, publicData, startTable } from "./support";

/** No constant was chosen on these. */
const SEEDS = [4, 5, 6];

const HISTORY_DAYS = 10;

function watched(data: Matrix, from: number, options: MonitorOptions = {}): StepResult[] {
  const monitor = createMonitor(data.subMatrix(0, data.rows - 1, 0, from - 1), options);
  return Array.from({ length: data.columns - from }, (_, step) => monitor.push(data.getColumn(from + step)));
}

/** A day's scores from the days before it, which are days x slots. */
type Rule = (past: Matrix, today: number[]) => number[];

const RULES: Rule[] = [
  function sigma(past, today) {
    const [means, deviations] = [past.mean("column"), past.standardDeviation("column")];
    return today.map((value, slot) => (value - means[slot]) / Math.max(deviations[slot], 1e-9));
  },
  function slotMedian(past, today) {
    const roots = Matrix.add(past, 3 / 8).sqrt();
    const usual = today.map((_, slot) => median(roots.getColumn(slot)));
    const spread = median(roots.subRowVector(usual).abs().to1DArray()) + 1e-9;
    return today.map((value, slot) => (Math.sqrt(value + 3 / 8) - usual[slot]) / spread);
  },
];

function ruleScores(data: Matrix, period: number, rule: Rule): number[][] {
  return data.to2DArray().map((row) => {
    const days = Matrix.from1DArray(row.length / period, period, row).to2DArray();
    return days.flatMap((today, day) =>
      day < HISTORY_DAYS ? [] : rule(new Matrix(days.slice(0, day)), today),
    );
  });
}

async function planted(): Promise<void> {
  const print = startTable(
    `Planted anomalies after ${HISTORY_DAYS} days of history: average precision`,
    "Data",
    "Seed",
    "Monitor",
    "Best simple rule",
    "Monitor / rule",
  );
  for (const name of ["beijing", "hangzhou"] as const) {
    const city = await publicData(name);
    for (const seed of city ? SEEDS : []) {
      const { matrix, period } = city!;
      const [{ data, labels }, from] = [plantAnomalies(matrix, { period, seed }), HISTORY_DAYS * period];
      const truth = labels.subMatrix(0, data.rows - 1, from, data.columns - 1);
      const own = averagePrecision(
        new Matrix(watched(data, from).map(({ scores }) => scores)).transpose(),
        truth,
      );
      const rule = Math.max(...RULES.map((each) => averagePrecision(ruleScores(data, period, each), truth)));
      print(name, seed, own.toFixed(3), rule.toFixed(3), boldIf(own < rule, (own / rule).toFixed(2)));
    }
  }
}

const RATES = [0.5, 2, 5, 10];

async function alarmRates(): Promise<void> {
  const print = startTable(
    "Alarms a day in each set's second half",
    "Data",
    ...RATES.map((rate) => `Asked for ${rate}`),
  );
  for (const name of ["beijing", "hangzhou", "hangzhou-10min", "nyc-taxi", "dodgers", "seattle"] as const) {
    const data = await publicData(name);
    if (!data) continue;
    const { matrix, period, network } = data;
    const from = period * Math.ceil(matrix.columns / period / 2);
    const rates = RATES.map((alarmsPerDay) => {
      const results = watched(matrix, from, { alarmsPerDay, period, links: network.links });
      return (
        (results.flatMap(({ events }) => events).filter(({ status }) => status === "opened").length *
          period) /
        results.length
      );
    });
    print(
      name,
      ...rates.map((rate, at) => boldIf(Math.abs(Math.log2(rate / RATES[at])) > 1, rate.toFixed(2))),
    );
  }
}

export async function benchWarning(): Promise<void> {
  await planted();
  await alarmRates();
}
