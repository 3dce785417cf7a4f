import assert from "node:assert/strict";
import path from "node:path";
import { backtest } from "../../src/api/forecast";
import { readData } from "../../src/io";
import { firstSteps, watched } from "../support/online";
import { needsPublicData, PUBLIC_DATA } from "../support/public-data";

describe("early warning on real flows", () => {
  needsPublicData("beijing");
  needsPublicData("hangzhou");

  it("raises Beijing's Line 10 disruption within two steps, from five days of history", async () => {
    const flows = firstSteps(await readData(path.join(PUBLIC_DATA, "beijing/in_15min.csv")), 6 * 72);
    const alarm = watched(flows, 5 * 72).opened.find(({ sensors }) => sensors.includes(222))!;
    assert.ok([0, 1, 2].includes(alarm.raised - (5 * 72 + 50)), `raised at ${alarm.raised}`);
  });

  it("forecasts Hangzhou's days a tenth better than any simple forecast", async () => {
    const flows = await readData(path.join(PUBLIC_DATA, "hangzhou/entries_15min.csv"));
    const [own, ...simple] = backtest(firstSteps(flows, 12 * 72), { from: 10 * 72 }).errors;
    for (const { rmse, method } of simple) assert.ok(own.rmse < 0.9 * rmse, method);
    assert.ok(Math.abs(own.coverage! - 0.9) < 0.03);
  });
});
