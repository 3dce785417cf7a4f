import type { Command } from "commander";
import { InputError } from "../errors";
import { checkFolder } from "../io/write/check-folder";
import { parseDecimal } from "../io/decimal";
import { metroFiles, paperFiles } from "../io/write/generated-files";
import { VERSION } from "../io/version";
import { type Chunks, writeFolder } from "../io/write/folder";
import { generateMetro, METRO_DEFAULTS, type MetroOptions } from "../synthetic/metro";
import { generatePaper, PAPER_DEFAULTS, type PaperOptions } from "../synthetic/paper";
import { flagFor } from "./flags";

/** Rises when a field of generator.json, or the layout of a file, changes its meaning. */
const FORMAT_VERSION = 1;

interface Source<Options> {
  description: string;
  defaults: Required<Options>;
  help: Record<keyof Options, string>;
  files(options: Options): Record<string, Chunks>;
}

const SEED_HELP = "the same seed gives the same files";

const paper: Source<PaperOptions> = {
  description: "the paper's synthetic data: harmonics, anomalies and noise",
  defaults: PAPER_DEFAULTS,
  help: {
    seed: SEED_HELP,
    sensors: "number of series",
    steps: "length of each series",
    rank: "number of harmonics",
    period: "steps in a cycle of the first harmonic",
    factorSd: "standard deviation of the harmonics' weights",
    anomalyShare: "share of the cells that hold an anomaly",
    anomalySd: "standard deviation of the anomalies",
    noiseSd: "standard deviation of the noise",
  },
  files: (options) => paperFiles(generatePaper(options)),
};

const metro: Source<MetroOptions> = {
  description: "synthetic Guangzhou-style metro flows, with their network and the paper's incident",
  defaults: METRO_DEFAULTS,
  help: {
    seed: SEED_HELP,
    sensors: "keep only so many stations, those nearest the incident",
    dispersion: "noise beyond Poisson's, as a share of the flow",
  },
  files: (options) => metroFiles(generateMetro(options)),
};

export function addCommand(program: Command, signal: AbortSignal): void {
  const generate = program.command("generate").description("write synthetic data and its truth");
  for (const [name, generator] of Object.entries<Source<object>>({ paper, metro })) {
    const command = generate
      .command(name)
      .description(generator.description)
      .requiredOption("--out <DIR>", "folder for the data and its truth");
    for (const [option, help] of Object.entries<string>(generator.help)) {
      // Text that is no number goes on as it is, for the generator to refuse by name.
      const read = (text: string): unknown => (Number.isNaN(parseDecimal(text)) ? text : parseDecimal(text));
      command.option(`${flagFor(option)} <N>`, help, read, Reflect.get(generator.defaults, option));
    }
    command.action(({ out, ...options }: { out: string }) => write(name, generator, options, out, signal));
  }
}

async function write(
  name: string,
  generator: Source<object>,
  options: object,
  out: string,
  signal: AbortSignal,
): Promise<void> {
  const record = {
    formatVersion: FORMAT_VERSION,
    version: VERSION,
    synthetic: true,
    generator: name,
    options,
  };
  const files = {
    ...filesOf(generator, options),
    "generator.json": [`${JSON.stringify(record, null, 2)}\n`],
  };
  checkFolder(out, Object.keys(files), "");
  await writeFolder(out, files, signal);
  process.stdout.write(`Wrote synthetic data and its truth to ${out}: ${Object.keys(files).join(", ")}\n`);
}

/** Refusals name the flags, not the library's options. */
function filesOf(generator: Source<object>, options: object): Record<string, Chunks> {
  try {
    return generator.files(options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.message.replace(/`(\w+)`/g, (_, option: string) => flagFor(option)));
  }
}
