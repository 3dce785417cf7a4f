// The README's accuracy rows, taken from the tables of docs/accuracy.md so that the two agree.
import { DEFAULT_MODEL } from "../../src/models/registry";
import { LEADERBOARD } from "./labelled";
import { METRO } from "./lists";
import { boldIf } from "./support";
import { tableInDocs, writeTables } from "./write-docs";

function labelledRows(): string[][] {
  const rows = tableInDocs(LEADERBOARD);
  const own = rows.find(({ Model }) => Model === DEFAULT_MODEL)!;
  const rule = rows.find(({ Model }) => Model === "best simple rule")!;
  const others = rows.filter((row) => !row.Model.startsWith(DEFAULT_MODEL) && row !== rule);
  return Object.keys(own)
    .slice(1, -1)
    .map((set) => {
      const best = others.reduce((one, other) => (Number(other[set]) > Number(one[set]) ? other : one));
      return [
        `Average precision on the real labels of \`${set}\``,
        boldIf(Number(own[set]) < Math.max(Number(rule[set]), Number(best[set])), own[set]),
        `${rule[set]} for the best simple rule, ${best[set]} for \`${best.Model}\``,
        "`htrpca benchmark`",
      ];
    });
}

function otherRows(): string[][] {
  const gaps = tableInDocs("The paper's synthetic data: RMSE, mean of 3 seeds").find(
    ({ Missing }) => Missing === "90%",
  )!;
  const [metro, , rule] = tableInDocs(METRO);
  const [forecast] = tableInDocs("Forecasts beside the published peers");
  const error = (own: string, ...others: string[]): string =>
    boldIf(Number(own) > Math.min(...others.map(Number)), own);
  return [
    [
      "The synthetic metro's 13 incidents: found, and false events",
      `${metro.Found}, ${metro.False}`,
      `${rule.Found}, ${rule.False} for \`slot-median\``,
      "`npm run bench -- lists`",
    ],
    [
      "RMSE of L on synthetic data, 90% missing",
      error(gaps["ht-stable, L"], gaps["ht-rmc, L"]),
      `${gaps["ht-rmc, L"]} for \`ht-rmc\``,
      "`npm run bench -- accuracy`",
    ],
    [
      "RMSE of Beijing's forecast, 15 minutes ahead",
      error(forecast.RMSE, forecast.Peer, forecast["Routine alone"]),
      `${forecast.Peer} published for ResLSTM, ${forecast["Routine alone"]} for the routine alone`,
      "`npm run bench -- forecasts`",
    ],
  ];
}

export async function writeReadme(): Promise<void> {
  const rows = [
    ["Measure", "Here", "Beside it", "Reproduce with"],
    Array(4).fill("---"),
    ...labelledRows(),
    ...otherRows(),
  ];
  await writeTables(new Map([["Accuracy in brief", rows.map((cells) => `| ${cells.join(" | ")} |`)]]));
}
