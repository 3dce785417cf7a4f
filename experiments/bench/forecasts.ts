// Forecasts, on the protocols of the published peers and beside simple forecasts.
import { backtest, type BacktestResult, type LabelledMatrix } from "htrpca";
import { Matrix } from "ml-matrix";
import { Random } from "../../src/tensor/random";
import { boldIf, publicData, publicFile, startTable } from "./support";
import { mersenneTwister } from "./transdim-masks";

type Flows = Pick<LabelledMatrix, "matrix"> & { period: number };

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const range = (length: number, first = 0): number[] => Array.from({ length }, (_, index) => first + index);
const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** As transdim's predictors hide 40%: single cells, or a sensor's whole days. */
function hidden({ matrix, period }: Flows, pattern: "RM" | "NM"): Matrix {
  const length = pattern === "RM" ? 1 : period;
  const draws = Array.from({ length: matrix.size / length }, mersenneTwister(1000));
  const cells = matrix
    .to1DArray()
    .map((value, cell) => (draws[Math.floor(cell / length)] > 0.4 ? value : NaN));
  return Matrix.from1DArray(matrix.rows, matrix.columns, cells);
}

/** Of the values above 0: in all slots, and in the quietest and the busiest eighth of them. */
function coverages(
  { matrix, period }: Flows,
  { ahead: [{ lower, upper }] }: BacktestResult,
  from: number,
): number[] {
  const bySlot = range(period).map(() => ({ flow: 0, inside: [] as number[] }));
  for (const sensor of range(matrix.rows)) {
    for (const step of range(lower.columns)) {
      const [value, slot] = [matrix.get(sensor, from + step), bySlot[(from + step) % period]];
      slot.flow += value;
      if (value > 0)
        slot.inside.push(Number(lower.get(sensor, step) <= value && value <= upper.get(sensor, step)));
    }
  }
  bySlot.sort((first, second) => first.flow - second.flow);
  return [bySlot, bySlot.slice(0, period / 8), bySlot.slice(-period / 8)].map((slots) =>
    mean(slots.flatMap(({ inside }) => inside)),
  );
}

interface Protocol {
  from: number;
  /** Forecasts are made every so many steps. */
  horizon: number;
  isScored: (value: number, step: number) => boolean;
}

function blockError(truth: Matrix, made: Matrix[], { from, horizon, isScored }: Protocol): number {
  const squares = truth
    .to2DArray()
    .flatMap((row, sensor) =>
      row
        .slice(from)
        .flatMap((value, step) =>
          isScored(value, step) ? (made[step % horizon].get(sensor, step) - value) ** 2 : [],
        ),
    );
  return Math.sqrt(mean(squares));
}

async function peers(): Promise<void> {
  const [beijing, hangzhou] = [await publicData("beijing"), await publicData("hangzhou-10min")];
  const print = startTable(
    "Forecasts beside the published peers",
    "Case",
    "RMSE",
    "Peer",
    "Routine alone",
    "Coverage",
    "Quietest",
    "Busiest",
  );
  const row = (title: string, peer: number, flows: Flows, protocol: Protocol, given = flows.matrix): void => {
    const made = backtest(given, { from: protocol.from, horizon: protocol.horizon });
    const [own, routine] = (["forecast", "routine"] as const).map((part) =>
      blockError(
        flows.matrix,
        made.ahead.map((each) => each[part]),
        protocol,
      ),
    );
    print(
      title,
      boldIf(own > Math.min(peer, routine), own.toFixed(2)),
      ...[peer, routine].map((error) => error.toFixed(2)),
      ...coverages(flows, made, protocol.from).map(percent),
    );
  };
  // ResLSTM's figure is from JinleiZhangBJTU/ResNet-LSTM-GCN, and TRMF's from xinychen/transdim.
  if (beijing)
    row("Beijing, 1 step", 36.04, beijing, { from: 1440, horizon: 1, isScored: (_, step) => step >= 5 });
  if (!hangzhou) return;
  const blocks = (horizon: number): Protocol => ({ from: 18 * 108, horizon, isScored: (value) => value > 0 });
  row("Hangzhou, 2 steps", 30.58, hangzhou, blocks(2));
  row("Hangzhou, 6 steps", 33.91, hangzhou, blocks(6));
  row("Hangzhou, 2 steps, 40% of cells hidden", 35.77, hangzhou, blocks(2), hidden(hangzhou, "RM"));
  row("Hangzhou, 2 steps, 40% of days hidden", 38.63, hangzhou, blocks(2), hidden(hangzhou, "NM"));
}

function synthetic(valueAt: (random: Random, step: number) => number): Matrix {
  const random = new Random(1, "forecasts");
  return new Matrix(range(20).map(() => range(35 * 24).map((step) => valueAt(random, step))));
}

async function simpleForecasts(): Promise<void> {
  const parking = await publicFile("birminghamParking");
  const sets = {
    "Los Angeles, speeds": await publicFile("losAngelesSpeeds"),
    "New York, taxi zones": await publicData("nyc-taxi"),
    "Dodgers, one ramp": await publicData("dodgers"),
    "Synthetic counts, 85% zeros": synthetic((random, step) =>
      Number(random.uniform() < 0.15 + 0.14 * Math.sin((Math.PI * step) / 12)),
    ),
    "Synthetic random walks": synthetic((random) => random.normal()).apply(function (
      this: Matrix,
      sensor,
      step,
    ) {
      if (step > 0) this.set(sensor, step, this.get(sensor, step) + this.get(sensor, step - 1));
    }),
    "Seattle, freeway volumes": await publicData("seattle"),
    "New York, all taxis": await publicData("nab-taxi"),
    "Birmingham, car parks": parking?.matrix.to2DArray().map((row) => row.map((value) => value || NaN)),
  };
  const print = startTable(
    "Forecasts of each set's last quarter: RMSE",
    "Data",
    "Forecast",
    "Last value",
    "A week ago",
    "Routine alone",
    "Coverage",
  );
  for (const [title, data] of Object.entries(sets)) {
    if (!data) continue;
    const { columns } = "matrix" in data ? data.matrix : Matrix.checkMatrix(data);
    const { errors } = backtest(data, { from: Math.floor(0.75 * columns), horizon: 4 });
    const pair = [1, 4].map((steps) => errors.filter(({ ahead }) => ahead === steps));
    const [own, ...simple] = pair[0].map((_, at) =>
      pair.map((found) => Number(found[at].rmse.toPrecision(3))).join(", "),
    );
    const loses = pair.some((found) => found.some(({ rmse }) => rmse < found[0].rmse));
    print(title, boldIf(loses, own), ...simple, pair.map(([{ coverage }]) => percent(coverage!)).join(", "));
  }
}

export async function benchForecasts(): Promise<void> {
  await peers();
  await simpleForecasts();
}
