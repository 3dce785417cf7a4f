// A disruption to replay: Beijing's where its data can be had, and otherwise the synthetic metro's.
import { type Dataset, generateMetro } from "htrpca";
import { type Flows, publicData, stationsOf, stepsBetween, underHalf } from "./flows";

type Timed = Flows & { times: Float64Array };

const HISTORY_DAYS = 5;

export interface Disruption {
  /** The days of history, the day of the disruption, and the next. */
  flows: Timed;
  links: Dataset["network"]["links"];
  /** The stations that fall under half of their usual entries, the one that loses most first. */
  line: number[];
  /** The steps of that day, and those in which entries are down. */
  day: number[];
  halt: number[];
  /** By step, as in "17:30". */
  clock: string[];
}

function slice({ matrix, period, timeLabels, times }: Timed, first: number, end: number): Timed {
  return {
    matrix: matrix.subMatrix(0, matrix.rows - 1, first, end - 1),
    period,
    timeLabels: timeLabels.slice(first, end),
    times: times.slice(first, end),
  };
}

export const before = (flows: Timed, step: number): Timed => slice(flows, 0, step);

export const hourOf = ({ times }: Timed, step: number): number => (times[step] / 3_600_000) % 24;

export async function disruption(): Promise<Disruption> {
  const real = await publicData("beijing", "This notebook uses the synthetic metro");
  const data = real ?? generateMetro();
  const [name, date, last] = real ? ["Line 10", "2016-03-07", "18:30"] : ["Line B", "2017-07-26", "17:45"];
  const first = stepsBetween(data, date, `${date}T24`)[0];
  const flows = slice(data, first - HISTORY_DAYS * data.period, first + 2 * data.period);
  const halt = stepsBetween(flows, `${date}T17:30`, `${date}T${last}`);
  const { all } = stationsOf(data.network, name);
  const fallen = underHalf(flows, all, halt).sum("row");
  const loss = (row: number): number =>
    halt.reduce(
      (sum, step) => sum + flows.matrix.get(row, step - flows.period) - flows.matrix.get(row, step),
      0,
    );
  return {
    flows,
    halt,
    links: data.network.links,
    line: all.filter((row) => fallen[row] > 0).sort((one, other) => loss(other) - loss(one)),
    day: stepsBetween(flows, date, `${date}T24`),
    clock: flows.timeLabels.map((label) => label.slice(-5)),
  };
}
