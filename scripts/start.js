// `npm start`: every notebook, in the order of their numbers, into out/report.
const fs = require("node:fs");
const path = require("node:path");
const { Command } = require("commander");
const { root } = require("./when-changed.js");

const { full, save, rerun } = new Command("npm start --")
  .description("Run the notebooks into out/report/index.html.")
  .option("--full", "use 10 seeds for Table 1, the curves and the ablations")
  .option("--save", "also store the outputs in the notebooks; leaves out the public data sets")
  .option("--rerun", "run even the notebooks that have not changed since the last run")
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse()
  .opts();

if (full) process.env.HTRPCA_FULL = "1";
// The notebooks are committed, and results on others' data may not be.
if (save) process.env.HTRPCA_SYNTHETIC_ONLY = "1";

process.chdir(root);
const notebooks = fs
  .readdirSync("notebooks")
  .filter((name) => name.endsWith(".ipynb"))
  .sort((first, second) => first.localeCompare(second, "en", { numeric: true }))
  .map((name) => path.join("notebooks", name));
const title = "Hankel tensor robust PCA: the paper, reproduced and extended";
const seeds = full ? "Studies use seeds 1 to 10" : "Table 1 uses seeds 1 to 3";
const about = `${seeds}; other results state theirs.`;
process.argv.splice(2, Infinity, "notebook", ...notebooks, "--out", path.join("out", "report"));
// A kernel spends much of its time on one core, compiling and drawing. More than two would repeat each other's runs.
process.argv.push("--jobs", "2", "--reuse-processes");
process.argv.push(
  "--title",
  title,
  "--about",
  about,
  ...(save ? ["--save"] : []),
  ...(rerun ? ["--rerun"] : []),
);
require("../bin/htrpca.js");
