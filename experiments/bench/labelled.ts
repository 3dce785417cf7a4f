// The leaderboard of `htrpca benchmark`, with its runs stored in out/benchmark.
import { join } from "node:path";
import { runStudy } from "htrpca";
import { cellText, isBold } from "../../src/report/table";
import { benchmarkStudy, PEERS } from "../../src/studies/benchmark";
import { modelsByData } from "../../src/studies/results/rank-tables";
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
  const { columns, rows, caption } = modelsByData(result)!;
  const print = startTable(LEADERBOARD, ...columns);
  for (const row of rows) print(...row.map((cell) => boldIf(isBold(cell), cellText(cell))));
  TABLES.get(LEADERBOARD)!.push("", caption!);
}
