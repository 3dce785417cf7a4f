import { InputError } from "../errors";
import { count, type OptionRules, quote } from "./option-rules";
import { MODELS } from "./registry";
import { PARAMETER_RULES, SEARCH } from "./search";

export { quote };

const threads = count("N", "the most threads to use (default: all cores)");

/** Every option of every model, for the command's flags. */
export const OPTIONS: OptionRules = Object.fromEntries(
  [...MODELS.map(({ options }) => options), SEARCH, { threads }]
    .flatMap(Object.entries)
    .filter(([, { kind }]) => kind !== "function"),
);

/** Refuses an option that the model does not take, and a value that no data could make right. */
export function checkOptions(
  model: { name: string; options: OptionRules; takesAny?: boolean },
  options: object,
): void {
  const rules: OptionRules = {
    ...(!model.takesAny && SEARCH),
    ...PARAMETER_RULES,
    ...model.options,
    threads,
  };
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (Object.hasOwn(rules, name)) {
      const { accepts, wanted, canBeAuto } = rules[name];
      if (!accepts(value) && !(canBeAuto && value === "auto"))
        throw new InputError(`\`${name}\` is ${quote(value)}; give ${wanted}`);
    } else if (!model.takesAny) {
      const taken = Object.keys(model.options)
        .filter((option) => model.options[option].kind !== "function")
        .map((option) => `\`${option}\``)
        .join(", ");
      throw new InputError(
        `${model.name} does not take \`${name}\` (given ${quote(value)}); leave it out. It takes ${taken || "no option"}`,
      );
    }
  }
}
