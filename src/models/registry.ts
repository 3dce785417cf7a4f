import { InputError } from "../errors";
import { hankelRpca, horpca, trpca } from "./family/baselines";
import { htRmc } from "./ht-rmc";
import { htRpca } from "./ht-rpca";
import { htStable } from "./ht-stable";
import type { Model } from "./model";
import { type Given, quote } from "./option-rules";
import { identity } from "./peers/identity";
import { lrtcTnn } from "./peers/lrtc-tnn";
import { sigmaRule } from "./peers/sigma-rule";
import { slotMedian } from "./peers/slot-median";
import { straightLine } from "./peers/straight-line";
import { weekdayMedian } from "./peers/weekday-median";
import { prmf } from "./prmf";
import { rpca } from "./rpca";
import { rpcaTau } from "./rpca-tau";
import { rpcaTv } from "./rpca-tv";
import type { SHARED } from "./search";

/** The models that split the data into L and S by optimising. */
export const DECOMPOSITIONS = [
  htStable,
  htRpca,
  htRmc,
  rpca,
  rpcaTv,
  rpcaTau,
  prmf,
  trpca,
  horpca,
  hankelRpca,
] as const;

/** Simple rules and a filler of gaps, to compare with. */
const PEERS = [sigmaRule, slotMedian, weekdayMedian, straightLine, lrtcTnn, identity] as const;

export const MODELS: readonly Model[] = [...DECOMPOSITIONS, ...PEERS];

type OptionsOf<Models> = Models extends readonly [{ options: infer Rules }, ...infer Rest]
  ? Rules & OptionsOf<Rest>
  : unknown;

/** The options as a model gets them, with nothing left to choose. */
export type Settled = Given<OptionsOf<[...typeof DECOMPOSITIONS, ...typeof PEERS]> & typeof SHARED>;

/** What a run may be told. Each model takes some of these and refuses the others. */
export type ModelOptions = {
  [Name in keyof Settled]: Settled[Name] | (Name extends "tau" | "gamma" ? "auto" : never);
};

export const DEFAULT_MODEL = htStable.name;

export function modelNames(): string[] {
  return MODELS.map(({ name }) => name);
}

export function findModel(name: unknown): Model {
  const model = MODELS.find((candidate) => candidate.name === name);
  if (!model) throw new InputError(`\`model\` is ${quote(name)}; choose one of ${modelNames().join(", ")}`);
  return model;
}
