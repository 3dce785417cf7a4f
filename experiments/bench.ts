// npm run bench [-- [--write] NAME...]: the tables of the docs. Run it on an idle machine.
import { availableParallelism, cpus } from "node:os";
import { benchAccuracy } from "./bench/accuracy";
import { benchBeside } from "./bench/beside";
import { benchCauses } from "./bench/causes";
import { benchAuto, benchChoices } from "./bench/choices";
import { benchEvents } from "./bench/events";
import { benchFilling } from "./bench/filling";
import { benchForecasts } from "./bench/forecasts";
import { benchLabelled } from "./bench/labelled";
import { benchLists } from "./bench/lists";
import { writeReadme } from "./bench/readme";
import { benchReading } from "./bench/reading";
import { benchSpeed } from "./bench/speed";
import { SKIPPED, TABLES } from "./bench/support";
import { benchWarning } from "./bench/warning";
import { benchWatchSpeed } from "./bench/watch-speed";
import { benchWidth } from "./bench/width";
import { writeTables } from "./bench/write-docs";

const BENCHMARKS: Record<string, () => Promise<void>> = {
  speed: benchSpeed,
  reading: benchReading,
  width: benchWidth,
  beside: benchBeside,
  choices: benchChoices,
  auto: benchAuto,
  accuracy: benchAccuracy,
  labelled: benchLabelled,
  lists: benchLists,
  events: benchEvents,
  filling: benchFilling,
  forecasts: benchForecasts,
  causes: benchCauses,
  warning: benchWarning,
  watch: benchWatchSpeed,
};

async function main(words: string[]): Promise<void> {
  const names = words.filter((word) => word !== "--write");
  const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
  if (unknown !== undefined) {
    console.error(`There is no benchmark "${unknown}"; choose from ${Object.keys(BENCHMARKS).join(", ")}`);
    process.exit(2);
  }
  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.versions.node}`);
  for (const name of names.length > 0 ? names : Object.keys(BENCHMARKS)) {
    await BENCHMARKS[name]();
    if (!words.includes("--write")) continue;
    if (SKIPPED.size > 0) throw new Error(`"${name}" is not written, for want of ${[...SKIPPED].join(", ")}`);
    await writeTables(TABLES);
    await writeReadme();
    TABLES.clear();
  }
}

void main(process.argv.slice(2));
