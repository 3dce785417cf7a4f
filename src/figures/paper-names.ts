const NAMES: Record<string, string> = {
  "rpca-tau": "RPCA-τ",
  "ht-stable": "HT-Stable",
  horpca: "HoRPCA",
  "hankel-rpca": "Hankel-RPCA",
};
/** Not within a longer name or a path, such as my-rpca or rpca.csv. */
const MODELS =
  /(?<![\w/.-])(?:ht-(?:rpca|rmc|stable)|rpca(?:-tv|-tau)?|(?:t|ho|hankel-)rpca|prmf|lrtc-tnn)(?![\w/-]|\.\w)/g;

/** Writes the models as a paper does: HT-RPCA for ht-rpca. */
export const withPaperNames = (text: string): string =>
  text.replace(MODELS, (model) => NAMES[model] ?? model.toUpperCase());
