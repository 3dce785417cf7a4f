// The options that choose the model's parts, and the combinations that have no meaning.
import { InputError } from "../../errors";
import { count, type Given, oneOf, type OptionRule, positive } from "../option-rules";
import * as EMBEDDINGS from "./embeddings";
import * as NORMS from "./norms";
import type { Embedding, Method, Norm, Penalty } from "./parts";
import * as PENALTIES from "./penalties";
import * as SOLVERS from "./solvers";

type Parts<Part> = Record<string, Part>;

function choiceOf<Name extends string>(parts: Parts<{ name: Name }>, help: string): OptionRule<Name> {
  const names = Object.values(parts).map(({ name }) => name);
  return oneOf(names.sort(), `${help}: ${names.join(", ")}`, "NAME");
}

const named = <Part extends { name: string }>(parts: Parts<Part>, wanted: string): Part =>
  Object.values(parts).find(({ name }) => name === wanted)!;

export const CHOICES = {
  /** How L is arranged before its norm is taken. */
  embedding: choiceOf(EMBEDDINGS, "how L is arranged"),
  norm: choiceOf(NORMS, "the norm of L"),
  /** With the `truncated` norm: how many of each slice's largest singular values stay whole. */
  keep: count("K", "singular values that the truncated norm leaves whole (default: 1)"),
  penalty: choiceOf(PENALTIES, "the penalty on S"),
  /** With the `fused` penalty: the weight of S's variation, beside that of its size. */
  fusion: positive("W", "weight of the variation in the fused penalty (default: 0.5)"),
  /** Algorithm 2, or ADMM that reaches the minimum of the stated objective. */
  solver: choiceOf(SOLVERS, "the solver"),
};

export interface Choice {
  embedding: Embedding;
  norm: Norm;
  penalty: Penalty;
  solver: Method;
  keep?: number;
  fusion?: number;
}

/** What is not given is the paper's, or else the only value that would work. */
export function choose(given: Given<typeof CHOICES>): Choice {
  const embedding = named<Embedding>(EMBEDDINGS, given.embedding ?? "hankel-tensor");
  const norm = named<Norm>(NORMS, given.norm ?? "tnn");
  const penalty = named<Penalty>(PENALTIES, given.penalty ?? "l1");
  // Whether there is a third axis, and how many terms, does not depend on the data.
  const axes = embedding.axes({ sensors: 1, steps: 1, tau: 1 });
  const isSum = norm.terms(axes).length > 1;
  const solver = named<Method>(SOLVERS, given.solver ?? (isSum ? "exact" : "paper"));
  const { keep = norm.keep, fusion = penalty.fusion } = given;
  const mistake = [
    isSum &&
      axes[2].length === 0 &&
      `\`norm\` ${norm.name} unfolds a tensor, and \`embedding\` ${embedding.name} is a matrix; use \`norm\` tnn, which is then its nuclear norm`,
    isSum &&
      !solver.perCopy &&
      `\`solver\` ${solver.name} thresholds one tensor, and \`norm\` ${norm.name} has several; use \`solver\` exact`,
    keep && !norm.keep && `\`norm\` ${norm.name} does not take \`keep\`; use \`norm\` truncated`,
    fusion &&
      !penalty.fusion &&
      `\`penalty\` ${penalty.name} does not take \`fusion\`; use \`penalty\` fused`,
  ].find(Boolean);
  if (mistake) throw new InputError(mistake);
  return { embedding, norm, penalty, solver, keep, fusion };
}

/** As options that would choose it again. A part that is the paper's is named only if it was given. */
export function optionsOf({ keep, fusion, ...parts }: Choice, given: object): Record<string, unknown> {
  const papers = Object.values(choose({}));
  const names = Object.entries(parts)
    .filter(([option, part]) => option in given || !papers.includes(part))
    .map(([option, { name }]) => [option, name]);
  return { ...Object.fromEntries(names), ...(keep && { keep }), ...(fusion && { fusion }) };
}
