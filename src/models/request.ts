// What a caller asks of a model, checked as far as it can be without the data.
import { listHolidays } from "../routine/holiday-names";
import { refuse } from "../checks";
import { checkChoice } from "../events/false-discoveries";
import { type Series } from "../series/series";
import type { Model } from "./model";
import type { Given, OptionRules } from "./option-rules";
import { checkOptions } from "./options";
import { asModel, type OwnSetting } from "./own-adapter";
import { DEFAULT_MODEL, findModel } from "./registry";
import { SHARED } from "./search";
import type { DecomposeOptions, ModelOptions } from "./types";

/** The parts of a request that are no option of a model. */
const FOR_DRIVER = ["onProgress", "signal", "links", "holidays", "timeZone", "covariates", "fdr"];

/** What is known of the data beyond its numbers. */
export interface Context extends OwnSetting {
  /** For messages. */
  sensorNames?: readonly string[];
  /** Steps in a day or a like cycle, where times or an array's shape give it. */
  period?: number;
  times?: ArrayLike<number>;
  timeLabels?: readonly string[];
  writtenIn?: string;
  /** For a caller who reads only L and S, or those and the scores. The rest is then not worked out. */
  reads?: "fit" | "scores";
}

export function checkRequest(
  request: DecomposeOptions,
  data?: Series,
  context: Context = {},
): [Model, ModelOptions & { threads?: number }] {
  const { model: chosen = DEFAULT_MODEL, set = {}, ...named } = request;
  if (typeof set !== "object" || set === null) refuse("set", set, "an object of options");
  const given = Object.entries(named).filter(
    ([name, value]) => value !== undefined && !FOR_DRIVER.includes(name),
  );
  const options = { ...Object.fromEntries(given), ...set };
  const model =
    typeof chosen === "function"
      ? asModel(chosen, data!, {
          ...context,
          links: request.links,
          holidays: listHolidays(request.holidays, context.times),
        })
      : findModel(chosen);
  checkOptions(model, options);
  model.check?.(options);
  checkChoice({ fdr: request.fdr });
  return [model, options];
}

/** The options that every model takes. A user's model may mean something else by a name, so only a fit value counts. */
export function sharedOptions(options: ModelOptions): Given<typeof SHARED> {
  const rules: OptionRules = SHARED;
  return Object.fromEntries(
    Object.entries(options).filter(
      ([name, value]) => Object.hasOwn(rules, name) && rules[name].accepts(value),
    ),
  );
}
