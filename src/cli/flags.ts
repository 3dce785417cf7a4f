import { Option } from "commander";
import { InputError } from "../errors";
import { parseDecimal } from "../io/decimal";
import { READ_OPTIONS } from "../io/read/options";
import { RUN_OPTIONS, type RunOptionRule } from "../io/run-options";
import { OPTIONS } from "../models/options";
import { DEFAULT_MODEL, modelNames } from "../models/registry";

const OPTION_NAMES = new Set([
  ...Object.keys({ ...OPTIONS, ...READ_OPTIONS, ...RUN_OPTIONS }),
  "model",
  "out",
  "format",
  "horizon",
  "level",
  "from",
  "state",
  "alarmsPerDay",
]);

export function flagFor(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** Reads a flag's number. Whether the value makes sense is for the library to judge. */
export function numberParser(name: string, wanted: string): (text: string) => number {
  return (text) => {
    const value = parseDecimal(text);
    if (Number.isFinite(value)) return value;
    throw new InputError(`\`${name}\` is ${JSON.stringify(text)}; give ${wanted}`);
  };
}

/** `help` says what it means in this command, where that differs. */
export function runFlag(name: keyof typeof RUN_OPTIONS, help = RUN_OPTIONS[name].help): Option {
  const { takes, wanted, isNumber }: RunOptionRule = RUN_OPTIONS[name];
  const flag = new Option(`${flagFor(name)} <${takes}>`, help);
  return isNumber ? flag.argParser(numberParser(name, wanted)) : flag;
}

/** The last would otherwise win, and pass for both. */
function onlyOnce(text: string, earlier?: string): string {
  if (earlier === undefined) return text;
  throw new InputError("`without` is given twice; only one stage can be off in a run");
}

/** `--model` and a flag for each model option. */
export function modelFlags(takesOwn = false): Option[] {
  const flags = Object.entries(OPTIONS).map(([name, { kind, placeholder, help, accepts, canBeAuto }]) => {
    const flag = new Option(`${flagFor(name)} <${placeholder}>`, respell(help));
    const wanted =
      kind === "integer" ? "a whole number, such as 24" : "a finite number, such as 0.002 or 5e-5";
    const isWord = (text: string): boolean => accepts(text) || (text === "auto" && canBeAuto === true);
    const asNumber = numberParser(name, canBeAuto ? `${wanted}, or auto` : wanted);
    if (name === "without") return flag.argParser(onlyOnce);
    return kind === "word" ? flag : flag.argParser((text) => (isWord(text) ? text : asNumber(text)));
  });
  const own = takesOwn ? ", or a file of your own such as ./mine.js" : "";
  return [
    new Option("--model <M>", `${modelNames().join(", ")}${own} (default: ${DEFAULT_MODEL})`),
    ...flags,
  ];
}

/** The flag may be repeated. A lone number stays a number, as run.json has always held it. */
function addMissing(text: string, earlier?: number | string): number | string {
  if (earlier !== undefined) return `${earlier},${text}`;
  return Number.isFinite(parseDecimal(text)) ? parseDecimal(text) : text;
}

/** Gathers each --set name=value. A number, true or false arrives as such, and anything else as text. */
export function settingFlag(): Option {
  return new Option("--set <NAME=VALUE>", "an option for the model; may be repeated").argParser(
    (text, earlier?: object) => {
      const [, name, typed] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
      if (!name)
        throw new InputError(`--set is ${JSON.stringify(text)}; give a name and a value, as in --set lag=24`);
      const number = parseDecimal(typed);
      const value = Number.isFinite(number)
        ? number
        : /^(true|false)$/.test(typed)
          ? typed === "true"
          : typed;
      return { ...earlier, [name]: value };
    },
  );
}

export function readFlags(): Option[] {
  return Object.entries(READ_OPTIONS).map(([name, { takes, help, wanted }]) => {
    if (takes === undefined) return new Option(flagFor(name), help);
    const flag = new Option(`${flagFor(name)} <${[takes].flat().join("|")}>`, help);
    if (name === "missing") return flag.argParser(addMissing);
    if (name === "value") return flag.argParser((text, earlier) => (earlier ? `${earlier},${text}` : text));
    return wanted ? flag.argParser(numberParser(name, wanted)) : flag;
  });
}

/** The flags that are keys of a table of options. */
export function pickFlags<Options>(flags: object, table: object): Options {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => Object.hasOwn(table, name))) as Options;
}

/** Turns the library's `maxIterations` into --max-iterations. Other words in backticks stay. */
export function respell(message: string): string {
  return message.replace(/`(\w+)`/g, (quoted, name: string) =>
    OPTION_NAMES.has(name) ? flagFor(name) : quoted,
  );
}
