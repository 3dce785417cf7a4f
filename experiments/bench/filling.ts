// Filling gaps, on the masks of the transdim benchmark.
import { decompose, mape, rmse } from "htrpca";
import { Matrix } from "ml-matrix";
import { boldIf, publicData, publicFile, startTable } from "./support";
import { type Pattern, transdimMask } from "./transdim-masks";

/** MAPE and RMSE, each the better of LRTC-TNN and LATC as saved in xinychen/transdim at commit 99a3127. */
const PEERS: [Pattern, number, number, number][] = [
  ["RM", 0.3, 18.63, 24.95],
  ["RM", 0.7, 20.16, 28.25],
  ["RM", 0.9, 22.95, 34.44],
  ["NM", 0.3, 19.39, 47.38],
  ["NM", 0.7, 22.64, 41.83],
  ["BM", 0.3, 21.37, 28.64],
];

/** The benchmark takes a reading of 0 as unknown. `where` marks the cells to be scored. */
function hide(
  truth: Matrix,
  slots: number,
  pattern: Pattern,
  share: number,
): { data: Matrix; where: Matrix } {
  const isHidden = transdimMask(pattern, share, truth.rows, truth.columns / slots, slots);
  const cells = (value: (reading: number, hidden: boolean) => number): Matrix =>
    new Matrix(
      truth
        .to2DArray()
        .map((row, sensor) => row.map((reading, step) => value(reading, isHidden(sensor, step)))),
    );
  return {
    data: cells((reading, hidden) => (hidden || reading === 0 ? NaN : reading)),
    where: cells((reading, hidden) => Number(hidden && reading > 0)),
  };
}

const twoDecimals = (values: number[]): string[] => values.map((value) => value.toFixed(2));

async function flows(): Promise<void> {
  const hangzhou = await publicData("hangzhou-10min");
  if (!hangzhou) return;
  const print = startTable(
    "Filling gaps in Hangzhou",
    "Gaps",
    "MAPE, %",
    "Peer's",
    "RMSE",
    "Peer's",
    "RMSE / peer's",
  );
  for (const [pattern, share, peerMape, peerRmse] of PEERS) {
    const { data, where } = hide(hangzhou.matrix, hangzhou.period, pattern, share);
    const { lowRank } = await decompose(data);
    const [percent, error] = [mape, rmse].map((metric) => metric(lowRank, hangzhou.matrix, { where }));
    print(
      `${pattern} ${100 * share}%`,
      boldIf(percent > peerMape, percent.toFixed(2)),
      ...twoDecimals([peerMape, error, peerRmse]),
      boldIf(error > peerRmse, (error / peerRmse).toFixed(2)),
    );
  }
}

const straightLine = async (data: Matrix): Promise<Matrix> =>
  (await decompose(data, { model: "straight-line" })).filled;

async function slotMeans(data: Matrix, slots: number): Promise<Matrix> {
  const means = data.to2DArray().map((row) =>
    Array.from({ length: slots }, (_, slot) => {
      const known = row.filter((value, step) => step % slots === slot && !Number.isNaN(value));
      return known.reduce((sum, value) => sum + value, 0) / known.length;
    }),
  );
  return (await straightLine(new Matrix(means))).repeat({ columns: data.columns / slots });
}

async function smoothData(): Promise<void> {
  const print = startTable(
    "Filling gaps in smooth data, 30% hidden: RMSE",
    "Data",
    "Gaps",
    "ht-stable",
    "Straight line",
    "Slot mean",
    "Slot mean and line",
  );
  for (const [title, name, slots] of [
    ["Los Angeles, speeds", "losAngelesSpeeds", 288],
    ["Birmingham, car parks", "birminghamParking", 18],
  ] as const) {
    const truth = (await publicFile(name))?.matrix;
    if (!truth) continue;
    for (const pattern of ["RM", "NM", "BM"] as const) {
      const { data, where } = hide(truth, slots, pattern, 0.3);
      const means = await slotMeans(data, slots);
      const both = (await straightLine(Matrix.sub(data, means))).add(means);
      const fills = [(await decompose(data)).lowRank, await straightLine(data), means, both];
      // A sensor with no reading left has no fill.
      where.mulColumnVector(fills[0].getColumn(0).map((value) => Number(!Number.isNaN(value))));
      const [own, ...simple] = fills.map((fill) => rmse(fill, truth, { where }));
      print(title, pattern, boldIf(own > Math.min(...simple), own.toFixed(2)), ...twoDecimals(simple));
    }
  }
}

export async function benchFilling(): Promise<void> {
  await flows();
  await smoothData();
}
