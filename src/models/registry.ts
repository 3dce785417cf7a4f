import { InputError } from "../errors";
import { htRmc } from "./ht-rmc";
import { htRpca } from "./ht-rpca";
import { htStable } from "./ht-stable";
import type { Model } from "./model";
import { quote } from "./options";
import { lrtcTnn } from "./peers/lrtc-tnn";
import { sigmaRule } from "./peers/sigma-rule";
import { slotMedian } from "./peers/slot-median";
import { straightLine } from "./peers/straight-line";
import { weekdayMedian } from "./peers/weekday-median";
import { prmf } from "./prmf";
import { rpca } from "./rpca";
import { rpcaTau } from "./rpca-tau";
import { rpcaTv } from "./rpca-tv";

/** The models that split the data into L and S by optimising. */
export const DECOMPOSITIONS: readonly Model[] = [htStable, htRpca, htRmc, rpca, rpcaTv, rpcaTau, prmf];

/** Simple rules and a filler of gaps, to compare with. */
const PEERS: readonly Model[] = [sigmaRule, slotMedian, weekdayMedian, straightLine, lrtcTnn];

const MODELS = [...DECOMPOSITIONS, ...PEERS];

export const DEFAULT_MODEL = htStable.name;

export function modelNames(): string[] {
  return MODELS.map(({ name }) => name);
}

export function findModel(name: unknown): Model {
  const model = MODELS.find((candidate) => candidate.name === name);
  if (!model) throw new InputError(`\`model\` is ${quote(name)}; choose one of ${modelNames().join(", ")}`);
  return model;
}
