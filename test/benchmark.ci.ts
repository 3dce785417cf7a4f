// Run by .ci/benchmark.sh. It needs statsmodels 0.14, scikit-learn and pdfLaTeX.
import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { Matrix } from "ml-matrix";
import { LEADERBOARD } from "../experiments/bench/labelled";
import { tableInDocs } from "../experiments/bench/write-docs";
import { type Dataset, loadDataset, runStudy } from "../src";
import { CATALOGUE, type ConvertedName, LABELLED_NAMES } from "../src/datasets/catalogue";
import { DEFAULT_MODEL } from "../src/models/registry";
import { commandModel } from "../src/plugins/command-model";
import { PYTHON } from "../src/plugins/load-model";
import {
  averageRanks,
  criticalDifference,
  friedman,
  holm,
  wilcoxon,
} from "../src/studies/results/statistics";
import { Random } from "../src/tensor/random";
import { assertNear } from "./support/assertions";
import { sourcesOnLoopback } from "./support/mirror";
import { PUBLIC_DATA } from "./support/public-data";
import { readRecords, studyFolder } from "./support/studies";

const ROOT = path.join(__dirname, "..");

/** SciPy's defaults, which take ties and zeros in this way from version 1.15. */
const SCIPY = `
import json, sys
import numpy as np
from scipy import stats
from statsmodels.stats.multitest import multipletests

def figures(table):
    n, k = table.shape
    p = [stats.wilcoxon(table[:, at], table[:, 0]).pvalue for at in range(1, k)]
    critical = stats.studentized_range.ppf(0.95, k, np.inf) * np.sqrt(k * (k + 1) / 12 / n)
    return [*p, *multipletests(p, method="holm")[1], *stats.friedmanchisquare(*table.T), critical, *stats.rankdata(table[0])]

print(json.dumps([figures(np.array(table)) for table in json.load(sys.stdin)]))`;

describe("the statistics", () => {
  it("are SciPy's, with ties and zero differences", () => {
    const random = new Random(1, "tables");
    const tables = [4, 6, 13, 14, 50, 51].flatMap((count) =>
      [3, 10, 1e9].map((most) =>
        Array.from({ length: count }, () =>
          [0, 1, 2, 3].map((model) => random.integer(0, most) + (model >> 1)),
        ),
      ),
    );
    const known = JSON.parse(
      execFileSync(PYTHON, ["-c", SCIPY], { input: JSON.stringify(tables), encoding: "utf8" }),
    );
    for (const [at, table] of tables.entries()) {
      const p = [1, 2, 3].map((model) => wilcoxon(table.map((row) => row[model] - row[0])));
      const whole = friedman(table.map(averageRanks));
      const own = [
        ...p,
        ...holm(p),
        whole.statistic!,
        whole.p!,
        criticalDifference(4, table.length),
        ...averageRanks(table[0]),
      ];
      own.forEach((value, place) => assertNear(value / known[at][place], 1, 1e-6));
    }
  });
});

describe("MSTL among the peers", () => {
  const script = path.join(ROOT, "benchmark", "mstl.py");
  const mstl = commandModel("mstl", { words: [PYTHON, "-B", script], folder: "." });
  const fit = async (steps: number) =>
    mstl(Matrix.ones(2, steps), {}, { period: 12, times: undefined, seed: 1, threads: 1 });

  it("needs more than two periods, and says so", async () => {
    for (const steps of [20, 24])
      await assert.rejects(
        fit(steps),
        new RegExp(`more than two periods of data: ${steps} steps .* period of 12$`),
      );
    assertNear((await fit(25)).lowRank[0][24], 1, 1e-6);
  });
});

describe("the benchmark, from an empty cache and a mirror", () => {
  const mirror = sourcesOnLoopback();
  const { at, write } = studyFolder();
  const benchmark = (...words: string[]) =>
    new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) =>
      execFile(
        process.execPath,
        [path.join(ROOT, "bin", "htrpca.js"), "benchmark", ...words],
        { cwd: at() },
        (error, stdout, stderr) => resolve({ code: error?.code ?? 0, stdout, stderr }),
      ),
    );

  it("names a failed download and model, ranks the rest with the peers, and reruns only what changed", async () => {
    mirror.refused = /Dodgers/;
    write("mine.js", "module.exports = () => { throw new Error('no luck'); };");
    const words = ["./mine.js", "--sets", "dodgers,seattle,nab-taxi", "--out", "out"];
    const first = await benchmark(...words, "--no-print");
    assert.equal(first.code, 1);
    assert.match(first.stderr, /Left out dodgers: cannot download .* 404/);
    assert.match(
      first.stdout,
      /mine.js failed on seattle, nab-taxi\nLeft out.* dodgers\n26 runs: 24 computed/,
    );

    fs.copyFileSync(path.join(ROOT, "templates", "model.js"), at("mine.js"));
    assert.match(
      (await benchmark(...words)).stdout,
      /too few to tell[^]*26 runs: 2 computed, 24 already stored/,
    );
    assert.equal(
      readRecords(at("out", "ranks.csv")).filter(({ metric }) => metric === "average_precision").length,
      13,
    );
    // Under 2% of Seattle's cells are labelled, which is the precision of a random score.
    const peers = readRecords(at("out", "results.csv")).filter(({ model }) => /mstl|forest/.test(model));
    for (const { average_precision } of peers.slice(0, 2)) assert.ok(Number(average_precision) > 0.1);
    const log = execFileSync("pdflatex", ["-halt-on-error", "-interaction=nonstopmode", "manuscript"], {
      cwd: at("out", "print"),
      encoding: "utf8",
    });
    assert.doesNotMatch(log, /Overfull/);
  });

  it("converts each set to its copy in the public data, once, and again if a table is damaged", async () => {
    mirror.refused = undefined;
    const content = ({ matrix, times, sensorNames, events, covers, holidays, network }: Dataset) => {
      const labels = events?.map(({ start, end, sensors }) => [start, end, sensors.toSorted()].join()).sort();
      return [
        Float64Array.from(matrix.to1DArray()),
        times,
        sensorNames,
        labels,
        covers,
        holidays,
        network.links,
      ];
    };
    for (const name of Object.keys(CATALOGUE.converted) as ConvertedName[]) {
      const converted = await loadDataset(name, { quiet: true });
      process.env.HTRPCA_DATA = PUBLIC_DATA;
      const copy = await loadDataset(name, { quiet: true }).finally(() => delete process.env.HTRPCA_DATA);
      assert.notEqual(converted.folder, copy.folder);
      assert.deepEqual(content(converted), content(copy), name);
    }
    fs.truncateSync(path.join(mirror.cache, "converted", "bikes", "holidays.txt"), 11);
    assert.equal((await loadDataset("bikes", { quiet: true, download: false })).holidays!.length, 21);
  });

  it("gives the default model the precisions that the docs state", async () => {
    // With no sources left, tables that lacked the catalogue's hash could not be made again.
    fs.rmSync(path.join(mirror.cache, "sources"), { recursive: true });
    mirror.refused = /./;
    const remedy = "npm run bench -- --write labelled";
    const documented = tableInDocs(LEADERBOARD).find(({ Model }) => Model === DEFAULT_MODEL)!;
    const { rows } = await runStudy({
      data: { dataset: LABELLED_NAMES },
      models: [{ model: DEFAULT_MODEL }],
    });
    for (const { "data.dataset": name, average_precision: found } of rows) {
      const stated = Number(documented[String(name)]);
      const change = Number(found) - stated;
      assert.ok(change > -0.002, `on ${name} it fell from ${stated} to ${found}`);
      assert.ok(change < 0.002, `on ${name} it rose from ${stated} to ${found}; run ${remedy}`);
    }
  });
});
