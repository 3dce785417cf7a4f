// What the weather is worth on Washington's bikes, beside simple rules.
import { join } from "node:path";
import { backtest, detect, readCovariates, rmse } from "htrpca";
import { publicData, startTable } from "./support";

export async function benchCauses(): Promise<void> {
  const bikes = await publicData("bikes");
  if (!bikes) return;
  const { matrix, holidays } = bikes;
  const weather = await readCovariates(join(bikes.folder!, "weather.csv"));
  const print = startTable(
    "Bikes and their weather: RMSE",
    "Method",
    "Routine",
    "Events",
    "Forecast",
    "Coverage",
  );
  let simple = NaN;
  for (const [title, covariates] of [
    ["With the weather", weather],
    ["Without it", undefined],
  ] as const) {
    const { routine, events } = await detect(bikes, { holidays, covariates });
    const { errors } = backtest(bikes, { holidays, covariates, from: "2012-01-01", horizon: 24 });
    const [own, , weekAgo] = errors.filter(({ ahead }) => ahead === 24);
    print(
      title,
      rmse(routine, matrix).toFixed(1),
      events.length,
      own.rmse.toFixed(1),
      `${(100 * own.coverage!).toFixed(0)}%`,
    );
    simple = weekAgo.rmse;
  }
  const { lowRank } = await detect(bikes, { model: "weekday-median" });
  print("Simple rule", rmse(lowRank, matrix).toFixed(1), "", simple.toFixed(1), "");
}
