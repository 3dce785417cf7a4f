// New York's labelled events, and planted ones that last, spread or move the whole network.
import { compareWithLabels, decompose, findEvents } from "htrpca";
import type { AnomalyEvent, Dataset, DecomposeOptions, TrueEvent } from "htrpca";
import type { Matrix } from "ml-matrix";
import { KINDS, plantEvents } from "./planted-events";
import { boldIf, publicData, startTable } from "./support";

const SEEDS = [4, 5, 6];

/** The shares of the cells, in percent, at which the papers on New York's zones count the events found. */
const BUDGETS = [0.014, 0.07, 0.14, 0.3, 0.7, 1, 2, 3];

/** LOGN + GTV at each budget, as saved in indibi/hogorpca at commit 3d343a3. */
const PEER = [3, 6, 9, 12, 15, 16, 18, 19];

const sum = (counts: number[]): number => counts.reduce((total, count) => total + count);

/** Those papers count a 53rd week, padded. */
const NYC_CELLS = 81 * 53 * 7 * 24;

/** For each budget, the labelled events with a cell among that many top scores. */
function eventsInBudget(score: Matrix, { events = [] }: Dataset): number[] {
  const sizes = Float64Array.from(score.to1DArray(), (value) => Math.abs(value) || 0)
    .sort()
    .reverse();
  const peaks = new Map<string | undefined, number>();
  for (const { sensors, start, end, description } of events) {
    const block = score.subMatrixRow(sensors, start, end).abs();
    peaks.set(description, Math.max(peaks.get(description) ?? 0, block.max()));
  }
  return BUDGETS.map((budget) => sizes[Math.floor((NYC_CELLS * budget) / 100) - 1]).map(
    (cut) => [...peaks.values()].filter((peak) => peak >= cut).length,
  );
}

async function newYork(): Promise<void> {
  const nyc = await publicData("nyc-taxi");
  if (!nyc) return;
  const row = startTable(
    "New York's 20 events among the top scores",
    "Model",
    ...BUDGETS.map((budget) => `${budget}%`),
    "Sum",
  );
  for (const model of ["ht-stable", "weekday-median"]) {
    const found = eventsInBudget((await decompose(nyc, { model, links: nyc.network.links })).score, nyc);
    row(model, ...found, boldIf(model === "ht-stable" && sum(found) < sum(PEER), String(sum(found))));
  }
  row("LOGN + GTV", ...PEER, sum(PEER));
}

/** Whether a reported event shares a fifth of the cells that it and the planted one cover. */
function matches({ sensors, start, end }: AnomalyEvent, runs: TrueEvent[]): boolean {
  let [both, planted] = [0, 0];
  for (const run of runs) {
    planted += run.end - run.start + 1;
    if (sensors.includes(run.sensors[0]))
      both += Math.max(0, Math.min(end, run.end) - Math.max(start, run.start) + 1);
  }
  return both >= 0.2 * (planted + sensors.length * (end - start + 1) - both);
}

async function planted(): Promise<void> {
  const cities = [await publicData("hangzhou"), await publicData("beijing")].flatMap((city) => city ?? []);
  if (cities.length === 0) return;
  const print = startTable(
    `Planted events, seeds ${SEEDS.join(", ")}`,
    "Kind",
    "Model",
    "Found",
    "Average precision",
    "Best simple rule",
  );
  const linked = ({ network }: Dataset): DecomposeOptions => ({ links: network.links });
  const shuffled = ({ network, matrix }: Dataset): DecomposeOptions => {
    const moved = (sensor: number): number => (37 * sensor) % matrix.rows;
    return { links: network.links.map(({ from, to }) => ({ from: moved(from), to: moved(to) })) };
  };
  const variants: Record<(typeof KINDS)[number], Record<string, (city: Dataset) => DecomposeOptions>> = {
    lasting: { "without `lasting`": () => ({ without: "lasting" }) },
    network: { "without `network`": () => ({ without: "network" }) },
    spreading: { "with no links": () => ({ links: [] }), "with wrong links": shuffled },
  };
  for (const kind of KINDS) {
    for (const [title, optionsOf] of Object.entries({
      "ht-stable": linked,
      ...variants[kind],
    })) {
      const totals = { found: 0, planted: 0, precision: 0, rule: 0 };
      for (const [city, seed] of cities.flatMap((each) => SEEDS.map((own) => [each, own] as const))) {
        const { data, labels, events } = plantEvents(city, kind, seed);
        const flows = { matrix: data, period: city.period };
        const result = await decompose(flows, { ...linked(city), ...optionsOf(city) });
        const reported = findEvents(result);
        const { averagePrecision, bestRule } = await compareWithLabels(flows, result, labels);
        totals.found += events.filter((runs) => reported.some((event) => matches(event, runs))).length;
        totals.planted += events.length;
        totals.precision += averagePrecision!;
        totals.rule += bestRule!.averagePrecision!;
      }
      const [own, rule] = [totals.precision, totals.rule].map((total) =>
        (total / cities.length / SEEDS.length).toFixed(2),
      );
      print(
        kind,
        title,
        `${totals.found} of ${totals.planted}`,
        boldIf(Number(own) < Number(rule), own),
        rule,
      );
    }
  }
}

export async function benchEvents(): Promise<void> {
  await newYork();
  await planted();
}
