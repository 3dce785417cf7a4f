// The checks on a study that need no data. Ranges that depend on the data are left to rehearse.ts.
import type { OptionRules } from "../../models/option-rules";
import { checkOptions, quote } from "../../models/options";
import { DECOMPOSITIONS, findModel, modelNames } from "../../models/registry";
import { PARAMETER_RULES, SHARED } from "../../models/search";
import { countChoices, DEFAULT, givenEntries, itemsOf } from "./axes";
import { ANOMALY_SETTINGS, GAP_SETTINGS } from "./cases";
import { DETECTION, withDatesJoined } from "./detection";
import { METRICS } from "./metrics";
import type { Mistakes, Path } from "./mistakes";
import { SOURCE_KINDS, sourceSettings } from "./sources";
import type { Study } from "../types";

type Section = Record<string, unknown>;

const FORMAT = 1;
const MOST_RUNS = 200_000;
const TEXTS = ["title", "description", "folder"];
const SECTIONS = [
  "data",
  "labels",
  "anomalies",
  "gaps",
  "models",
  "seeds",
  "metrics",
  "pairs",
  "format",
  ...TEXTS,
];

/** The fields of a model's entry that are neither options nor axes, with the types they may have. */
export const ENTRY_FIELDS: Record<string, string[]> = {
  label: ["string"],
  baseline: ["boolean"],
  run: ["function"],
  module: ["string"],
  version: ["string", "number"],
};

/** `command` is a field too, except beside `run` or `module`, whose model it may be an option of. */
export function commandOf({ command, run, module }: Section): unknown {
  return run === undefined && module === undefined ? command : undefined;
}

const isMap = (value: unknown): value is Section =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isValue = (value: unknown): boolean =>
  typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
const show = (value: unknown): string =>
  value === undefined ? "nothing" : value === null ? "an empty value" : isMap(value) ? "a map" : quote(value);

class Checker {
  constructor(private readonly mistakes: Mistakes) {}

  private refuse(path: Path, value: unknown, wanted: string): void {
    this.mistakes.add(path, `found ${show(value)}; give ${wanted}`);
  }

  /** The values of an axis that are well formed. */
  private axis(axis: unknown, path: Path): [unknown, Path][] {
    const items = itemsOf(axis, path);
    if (items.length === 0) this.mistakes.add(path, "the list is empty; give at least one value");
    const seen = new Set<unknown>();
    return items.filter(([value, place]) => {
      if (!isValue(value)) this.refuse(place, value, `a finite number or a word, or ${DEFAULT}`);
      else if (seen.has(value)) this.mistakes.add(place, `${show(value)} is in the list twice; remove one`);
      else return seen.add(value);
      return false;
    });
  }

  private maps(value: unknown, path: Path, example: string): [Section, Path][] {
    const items = itemsOf(value, path);
    if (items.length === 0) this.mistakes.add(path, `the list is empty; give one such as ${example}`);
    for (const [item, place] of items) if (!isMap(item)) this.refuse(place, item, `a map such as ${example}`);
    return items.filter((item): item is [Section, Path] => isMap(item[0]));
  }

  private names(section: Section, path: Path, known: readonly string[]): void {
    for (const [name] of givenEntries(section).filter(([name]) => !known.includes(name)))
      this.mistakes.add([...path, name], `unknown name; choose among ${known.join(", ")}`, true);
  }

  private settings(section: Section, path: Path, known: readonly string[]): void {
    this.names(section, path, known);
    for (const [name, axis] of givenEntries(section)) this.axis(axis, [...path, name]);
  }

  private detection(name: string, items: [unknown, Path][]): void {
    for (const [value, place] of items)
      if (value !== DEFAULT && !DETECTION[name].accepts(value))
        this.refuse(place, value, DETECTION[name].wanted);
  }

  private data(section: Section, path: Path): void {
    if (section.name !== undefined && !(isValue(section.name) && section.name !== ""))
      this.refuse([...path, "name"], section.name, "one name");
    for (const [name, axis] of givenEntries(withDatesJoined(section)))
      if (Object.hasOwn(DETECTION, name)) this.detection(name, this.axis(axis, [...path, name]));
    const kinds = SOURCE_KINDS.filter((kind) => section[kind] !== undefined);
    if (kinds.length !== 1) return this.mistakes.add(path, `give exactly one of ${SOURCE_KINDS.join(", ")}`);
    const [kind] = kinds;
    for (const [name, place] of this.axis(section[kind], [...path, kind])) {
      if (typeof name !== "string" || name === DEFAULT) this.refuse(place, name, `the name of a ${kind}`);
      else
        this.mistakes.check(place, () =>
          this.settings(section, path, [
            kind,
            ...sourceSettings(kind, name),
            "name",
            ...Object.keys(DETECTION),
          ]),
        );
    }
  }

  private command(words: unknown, path: Path): void {
    const isWord = (word: unknown): boolean => isValue(word) && !String(word).includes("\0");
    if (!Array.isArray(words) || !words[0] || !words.every(isWord))
      this.refuse(path, words, "a list of words such as [python3, model.py]; no shell splits them");
  }

  private timeout(axis: unknown, path: Path): void {
    for (const [seconds, place] of this.axis(axis, path))
      if (seconds !== DEFAULT && !(typeof seconds === "number" && seconds > 0))
        this.refuse(place, seconds, "a number of seconds above 0");
  }

  private model(entry: Section, path: Path): void {
    const options: [string, [unknown, Path][]][] = [];
    for (const [name, value] of givenEntries(entry)) {
      if (name === "command" && commandOf(entry) !== undefined) this.command(value, [...path, name]);
      else if (name === "timeout" && (entry.run ?? entry.module) === undefined)
        this.timeout(value, [...path, name]);
      else if (Object.hasOwn(ENTRY_FIELDS, name)) {
        const types = ENTRY_FIELDS[name];
        if (!types.includes(typeof value)) this.refuse([...path, name], value, `a ${types.join(" or ")}`);
      } else if (name !== "model") options.push([name, this.axis(value, [...path, name])]);
    }
    if (entry.model === undefined)
      return this.mistakes.add(path, `model is missing; give one of ${modelNames().join(", ")}`);
    const isOwn = (entry.run ?? entry.module ?? entry.command) !== undefined;
    if (entry.run && entry.module) this.mistakes.add(path, "give run or module, not both");
    if (!isOwn && entry.version !== undefined)
      this.mistakes.add([...path, "version"], "only a model of your own takes a version", true);

    for (const [name, place] of this.axis(entry.model, [...path, "model"])) {
      if (!isOwn) this.mistakes.check(place, () => this.options(findModel(name), options, path));
      else if (typeof name !== "string" || DECOMPOSITIONS.some((model) => model.name === name))
        this.refuse(place, name, "your model a name that no built-in one has");
      else
        this.options(
          { name, options: {} },
          options.filter(([name]) => name === "threads" || Object.hasOwn(PARAMETER_RULES, name)),
          path,
        );
    }
  }

  private options(
    model: { name: string; options: OptionRules },
    options: [string, [unknown, Path][]][],
    path: Path,
  ): void {
    for (const [name, items] of options) {
      if (Object.hasOwn(DETECTION, name)) {
        this.detection(name, items);
        continue;
      }
      if (name !== "threads" && !Object.hasOwn({ ...SHARED, ...model.options }, name)) {
        const message = `${model.name} does not take ${name}; it takes ${Object.keys(model.options).join(", ") || "no option"}`;
        this.mistakes.add([...path, name], message, true);
        continue;
      }
      for (const [value, place] of items)
        if (value !== DEFAULT) this.mistakes.check(place, () => checkOptions(model, { [name]: value }));
    }
  }

  private seeds(seeds: unknown): void {
    // A lone 10 could mean ten seeds or the seed 10.
    if (!Array.isArray(seeds)) return this.refuse(["seeds"], seeds, "a list such as [1, 2, 3]");
    for (const [seed, place] of this.axis(seeds, ["seeds"]))
      if (!Number.isSafeInteger(seed) || Number(seed) < 0)
        this.refuse(place, seed, "a whole number, 0 or more");
  }

  private metrics(metrics: unknown): void {
    const known = [...Object.keys(METRICS), "iterations"];
    if (!Array.isArray(metrics))
      return this.refuse(["metrics"], metrics, "a list such as [average_precision]");
    for (const [name, place] of this.axis(metrics, ["metrics"]))
      if (!known.includes(name as string)) this.refuse(place, name, `one of ${known.join(", ")}`);
  }

  study(study: unknown): void {
    if (!isMap(study)) return this.refuse([], study, "a study: a map with data and models");
    const { format = FORMAT, data, anomalies = {}, gaps = { share: 0 }, models, seeds = [1] } = study;
    if (format !== FORMAT)
      return this.refuse(["format"], format, `${FORMAT}, or update htrpca for a later format`);
    this.names(study, [], SECTIONS);
    for (const name of TEXTS)
      if (study[name] !== undefined && typeof study[name] !== "string")
        this.refuse([name], study[name], "text");

    const sources = this.maps(data, ["data"], "{ generator: paper }");
    for (const [section, path] of sources) this.data(section, path);
    if (
      study.labels !== undefined &&
      typeof study.labels !== "string" &&
      !Array.isArray(study.labels) &&
      !isMap(study.labels)
    )
      this.refuse(["labels"], study.labels, "a file, or a list of events");
    else if (study.labels !== undefined && sources.every(([section]) => section.generator !== undefined))
      this.mistakes.add(
        ["labels"],
        "a generator brings its own truth; give labels with a file or a dataset",
        true,
      );
    const plantings = this.maps(anomalies, ["anomalies"], "{ share: 0.01 } or {}");
    for (const [section, path] of plantings) this.settings(section, path, ANOMALY_SETTINGS);
    const hidings = this.maps(gaps, ["gaps"], "{ pattern: random, share: 0.5 }");
    for (const [section, path] of hidings) this.settings(section, path, GAP_SETTINGS);
    const entries = this.maps(models, ["models"], "{ model: ht-rmc }");
    for (const [entry, path] of entries) this.model(entry, path);
    for (const [, path] of entries.filter(([entry]) => entry.baseline === true).slice(1))
      this.mistakes.add([...path, "baseline"], "an earlier model is the baseline; keep one");
    if (![undefined, "all", "baseline"].includes(study.pairs as string))
      this.refuse(["pairs"], study.pairs, "all or baseline");
    this.seeds(seeds);
    if (study.metrics !== undefined) this.metrics(study.metrics);

    const runs = [sources, plantings, hidings, entries]
      .map((sections) => sections.reduce((sum, [section]) => sum + countChoices(withDatesJoined(section)), 0))
      .reduce((product, count) => product * count, itemsOf(seeds, []).length);
    if (runs > MOST_RUNS)
      this.mistakes.add([], `the study has ${runs} runs; split it into studies of at most ${MOST_RUNS}`);
  }
}

/** Throws one InputError that names every mistake found. */
export function checkStudy(study: unknown, mistakes: Mistakes): asserts study is Study {
  new Checker(mistakes).study(study);
  mistakes.throwIfAny();
}
