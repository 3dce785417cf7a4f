import { InputError } from "../errors";
import { htRmc } from "./ht-rmc";
import { htRpca } from "./ht-rpca";
import type { Model } from "./model";
import { quote } from "./options";
import { rpca } from "./rpca";

const MODELS: readonly Model[] = [htRpca, htRmc, rpca];

export const DEFAULT_MODEL = htRpca.name;

export function modelNames(): string[] {
  return MODELS.map(({ name }) => name);
}

export function findModel(name: unknown): Model {
  const model = MODELS.find((candidate) => candidate.name === name);
  if (!model) throw new InputError(`\`model\` is ${quote(name)}; choose one of ${modelNames().join(", ")}`);
  return model;
}
