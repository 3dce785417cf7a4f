import { InputError } from "../errors";
import { htRmc } from "./ht-rmc";
import { htRpca } from "./ht-rpca";
import { htStable } from "./ht-stable";
import type { Model } from "./model";
import { quote } from "./options";
import { prmf } from "./prmf";
import { rpca } from "./rpca";
import { rpcaTau } from "./rpca-tau";
import { rpcaTv } from "./rpca-tv";

const MODELS: readonly Model[] = [htStable, htRpca, htRmc, rpca, rpcaTv, rpcaTau, prmf];

export const DEFAULT_MODEL = htStable.name;

export function modelNames(): string[] {
  return MODELS.map(({ name }) => name);
}

export function findModel(name: unknown): Model {
  const model = MODELS.find((candidate) => candidate.name === name);
  if (!model) throw new InputError(`\`model\` is ${quote(name)}; choose one of ${modelNames().join(", ")}`);
  return model;
}
