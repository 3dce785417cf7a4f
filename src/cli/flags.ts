import { Option } from "commander";
import { InputError } from "../errors";
import { parseDecimal } from "../io/decimal";
import { OPTIONS } from "../models/options";
import { DEFAULT_MODEL, modelNames } from "../models/registry";

const OPTION_NAMES = new Set([...Object.keys(OPTIONS), "model", "out", "timeAxis"]);

export function flagFor(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** `--model` and a flag for each model option. They only read numbers: the driver judges the values. */
export function modelFlags(): Option[] {
  const flags = Object.entries(OPTIONS).map(([name, { kind, placeholder, help }]) =>
    new Option(`${flagFor(name)} <${placeholder}>`, respell(help)).argParser((text) => {
      if (kind === "word") return text;
      const value = parseDecimal(text);
      if (Number.isFinite(value)) return value;
      const wanted =
        kind === "integer" ? "a whole number, such as 24" : "a finite number, such as 0.002 or 5e-5";
      throw new InputError(`\`${name}\` is ${JSON.stringify(text)}; give ${wanted}`);
    }),
  );
  return [new Option("--model <M>", `${modelNames().join(", ")} (default: ${DEFAULT_MODEL})`), ...flags];
}

/** Turns the library's `maxIterations` into --max-iterations. Other words in backticks stay. */
export function respell(message: string): string {
  return message.replace(/`(\w+)`/g, (quoted, name: string) =>
    OPTION_NAMES.has(name) ? flagFor(name) : quoted,
  );
}
