// The leaderboard of `htrpca benchmark`, with its runs stored in out/benchmark.
import { join } from "node:path";
import { runStudy } from "htrpca";
import { DEFAULT_MODEL } from "../../src/models/registry";
import { cellText } from "../../src/report/table";
import { benchmarkStudy, PEERS } from "../../src/studies/benchmark";
import { modelsByData, verdict } from "../../src/studies/results/rank-tables";
import { boldIf, ROOT, SKIPPED, startTable, TABLES, useDataBeside } from "./support";

export const LEADERBOARD = "Labelled events: average precision";

export async function benchLabelled(): Promise<void> {
  useDataBeside();
  const log = console.error;
  const { study, absent } = await benchmarkStudy([], { log });
  const lacking = PEERS.filter((peer) => !study.models.some(({ model }) => model === peer));
  for (const peer of lacking) SKIPPED.add(peer);
  const result = await runStudy(study, { out: join(ROOT, "out", "benchmark"), log });
  if (absent.length + result.failed > 0) throw new Error("the benchmark is not whole; see the lines above");
  const { columns, rows } = modelsByData(result)!;
  const print = startTable(LEADERBOARD, ...columns);
  const texts = rows.map((row) => row.map(cellText));
  // As in the page's other tables, bold marks the default model's losses. The last column is the mean rank.
  const isLoss = (row: string[], column: number): boolean =>
    row[0] === DEFAULT_MODEL &&
    column < row.length - 1 &&
    texts.some((other) => Number(other[column]) > Number(row[column]));
  for (const row of texts) print(...row.map((text, column) => boldIf(isLoss(row, column), text)));
  TABLES.get(LEADERBOARD)!.push(
    "",
    verdict(result).join(" "),
    "The best simple rule is chosen on each set's labels.",
  );
}
