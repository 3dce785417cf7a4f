// What a study may hold, as far as that needs no data. Ranges that depend on the data are left to rehearse.ts.
import { z, type ZodType } from "zod";
import { InputError } from "../../errors";
import { checkOptions, quote } from "../../models/options";
import { DECOMPOSITIONS, findModel, modelNames } from "../../models/registry";
import { PARAMETER_RULES, SHARED } from "../../models/search";
import { DEFAULT } from "./axes";
import { ANOMALY_SETTINGS, GAP_SETTINGS } from "./cases";
import { DETECTION } from "./detection";
import { METRICS } from "./metrics";
import { plainMessage } from "./mistakes";
import { SOURCE_KINDS, sourceSettings } from "./sources";
import { commandOf } from "./variants";

type Section = Record<string, unknown>;
type Shape = Record<string, ZodType>;

const FORMAT = 1;
const METRIC_NAMES = [...Object.keys(METRICS), "iterations"];

const isMap = (value: unknown): value is Section =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isValue = (value: unknown): boolean =>
  typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
const show = (value: unknown): string =>
  value === undefined ? "nothing" : value === null ? "an empty value" : isMap(value) ? "a map" : quote(value);

const wanting = (wanted: string): { error(issue: { input?: unknown }): string } => ({
  error: ({ input }) => `found ${show(input)}; give ${wanted}`,
});
const accepting = (accepts: (value: unknown) => boolean, wanted: string): ZodType =>
  z.custom(accepts, wanting(wanted));
const absent = (error: string): ZodType =>
  z.custom(() => false, { error, params: { atKey: true } }).optional();
const each = (names: readonly string[], schemaOf: (name: string) => ZodType): Shape =>
  Object.fromEntries(names.map((name) => [name, schemaOf(name)]));

/** Checks a value by the schemas that it calls for. Unlike a union, this keeps their mistakes' places. An InputError is a mistake too. */
const depending = <Value>(schemasOf: (value: Value) => ZodType | ZodType[] | void): ZodType =>
  z.unknown().superRefine((value, context) => {
    try {
      for (const schema of [schemasOf(value as Value) ?? []].flat())
        for (const issue of schema.safeParse(value).error?.issues ?? []) context.addIssue({ ...issue });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue(plainMessage(error));
    }
  });

const list = (item: ZodType, wanted = "a list"): ZodType =>
  z
    .array(item, wanting(wanted))
    .min(1, "the list is empty; give at least one value")
    .superRefine((items, context) => {
      const seen = new Set<unknown>();
      for (const [at, item] of items.entries()) {
        if (seen.has(item) && isValue(item))
          context.addIssue({
            code: "custom",
            path: [at],
            message: `${show(item)} is in the list twice; remove one`,
          });
        seen.add(item);
      }
    });

const oneOrMore = (item: ZodType): ZodType =>
  depending((value) => (Array.isArray(value) ? list(item) : item));
const plain = accepting(isValue, `a finite number or a word, or ${DEFAULT}`);
const axis = (rule?: ZodType): ZodType =>
  oneOrMore(depending((value) => (isValue(value) && value !== DEFAULT ? rule : plain))).optional();

const map = (shape: Shape, wanted: string, others?: ZodType): ZodType =>
  z
    .object(shape, wanting(wanted))
    .catchall(others ?? absent(`unknown name; choose among ${Object.keys(shape).join(", ")}`));
const settings = (names: readonly string[], example: string): ZodType =>
  oneOrMore(
    map(
      each(names, () => axis()),
      `a map such as ${example}`,
    ),
  ).optional();

const text = z.string(wanting("text")).optional();
const detection = each(Object.keys(DETECTION), (name) =>
  axis(accepting(DETECTION[name].accepts, DETECTION[name].wanted)),
);

/** A section that names one thing or several under `key`, and must suit each. */
const naming = (key: string, schemaOf: (name: string) => ZodType): ZodType[] => {
  const known: ZodType[] = [];
  const name = depending((value) => {
    if (typeof value !== "string" || value === DEFAULT) return z.never(wanting(`the name of a ${key}`));
    known.push(schemaOf(value));
  });
  // The first check fills the list for the second.
  return [z.object({ [key]: oneOrMore(name) }), depending(() => known)];
};

const data = depending((section) => {
  if (!isMap(section)) return z.never(wanting("a map such as { generator: paper }"));
  const [kind, other] = SOURCE_KINDS.filter((kind) => section[kind] !== undefined);
  if (!kind || other) throw new InputError(`give exactly one of ${SOURCE_KINDS.join(", ")}`);
  const name = accepting((value) => isValue(value) && value !== "", "one name").optional();
  return naming(kind, (source) =>
    map({ ...each([kind, ...sourceSettings(kind, source)], () => axis()), name, ...detection }, "a map"),
  );
});

const fields: Shape = {
  model: z.unknown(),
  label: text,
  baseline: z.boolean(wanting("true or false")).optional(),
  run: accepting((value) => typeof value === "function", "a function").optional(),
  module: z
    .string(wanting("a JavaScript or TypeScript file; run any other by command"))
    .regex(/(?<!\.(py|r|jl))$/i)
    .optional(),
};
const timeout = axis(z.number(wanting("a number of seconds above 0")).positive());
const command = accepting(
  (words) =>
    Array.isArray(words) &&
    Boolean(words[0]) &&
    words.every((word) => isValue(word) && !String(word).includes("\0")),
  "a list of words such as [python3, model.py]; no shell splits them",
);

const options = (model: Parameters<typeof checkOptions>[0], names: string[]): Shape =>
  each(["threads", ...names], (name) =>
    axis(depending((value) => void checkOptions(model, { [name]: value }))),
  );

function builtIn(name: string, entry: Section): ZodType {
  const model = findModel(name);
  const taken = Object.keys(model.options).join(", ") || "no option";
  const shape = {
    ...each(Object.keys(entry), (key) => absent(`${name} does not take ${key}; it takes ${taken}`)),
    ...options(model, Object.keys({ ...SHARED, ...model.options })),
    ...detection,
  };
  return map(
    { ...shape, ...fields, timeout, version: absent("only a model of your own takes a version") },
    "a map",
  );
}

/** Its options are its own affair, but for those that the scores read. */
function own(name: string, entry: Section): ZodType {
  if (DECOMPOSITIONS.some((model) => model.name === name))
    throw new InputError(`found ${show(name)}; give your model a name that no built-in one has`);
  const version = z.union([z.string(), z.number()], wanting("a string or number")).optional();
  const ofProgram = commandOf(entry) !== undefined && { command, timeout };
  return map(
    { ...options({ name, options: {} }, Object.keys(PARAMETER_RULES)), ...fields, version, ...ofProgram },
    "a map",
    axis(),
  );
}

const model = depending((entry) => {
  if (!isMap(entry)) return z.never(wanting("a map such as { model: ht-rmc }"));
  if (entry.model === undefined)
    throw new InputError(`model is missing; give one of ${modelNames().join(", ")}`);
  if (entry.run && entry.module) throw new InputError("give run or module, not both");
  const isOwn = (entry.run ?? entry.module ?? entry.command) !== undefined;
  return naming("model", (name) => (isOwn ? own : builtIn)(name, entry));
});

const sections = map(
  {
    data: oneOrMore(data),
    labels: accepting(
      (value) => typeof value === "string" || Object(value) === value,
      "a file, or a list of events",
    ).optional(),
    anomalies: settings(ANOMALY_SETTINGS, "{ share: 0.01 } or {}"),
    gaps: settings(GAP_SETTINGS, "{ pattern: random, share: 0.5 }"),
    models: oneOrMore(model),
    // A lone 10 could mean ten seeds or the seed 10.
    seeds: list(z.int(wanting("a whole number, 0 or more")).min(0), "a list such as [1, 2, 3]").optional(),
    metrics: list(
      z.enum(METRIC_NAMES, wanting(`one of ${METRIC_NAMES.join(", ")}`)),
      "a list such as [average_precision]",
    ).optional(),
    pairs: z.enum(["all", "baseline"], wanting("all or baseline")).optional(),
    format: z.literal(FORMAT).optional(),
    ...each(["title", "description", "folder"], () => text),
  },
  "a study: a map with data and models",
);

/** A later format may have anything else, so only its number is named. */
export const studySchema = depending<Section | undefined>((study) =>
  [undefined, FORMAT].includes(study?.format as number)
    ? sections
    : z.object({ format: z.never(wanting(`${FORMAT}, or update htrpca for a later format`)) }),
);
