// npm run bench [-- NAME...]: the tables of the docs. Run it on an idle machine.
import { availableParallelism, cpus } from "node:os";
import { benchAccuracy } from "./bench/accuracy";
import { benchBeside } from "./bench/beside";
import { benchEvents } from "./bench/events";
import { benchFilling } from "./bench/filling";
import { benchForecasts } from "./bench/forecasts";
import { benchSpeed } from "./bench/speed";
import { benchWarning } from "./bench/warning";
import { benchWatchSpeed } from "./bench/watch-speed";

const BENCHMARKS: Record<string, () => Promise<void>> = {
  speed: benchSpeed,
  beside: benchBeside,
  accuracy: benchAccuracy,
  events: benchEvents,
  filling: benchFilling,
  forecasts: benchForecasts,
  warning: benchWarning,
  watch: benchWatchSpeed,
};

async function main(names: string[]): Promise<void> {
  const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
  if (unknown !== undefined) {
    console.error(`There is no benchmark "${unknown}"; choose from ${Object.keys(BENCHMARKS).join(", ")}`);
    process.exit(2);
  }
  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.versions.node}`);
  for (const name of names.length > 0 ? names : Object.keys(BENCHMARKS)) await BENCHMARKS[name]();
}

void main(process.argv.slice(2));
