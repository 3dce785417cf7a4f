// The paper's algebra as it defines it: slow, readable, and the twin that the fast operator is tested against.
export { bcirc, conjugateTranspose, fold, tProduct, unfold } from "./algebra";
export { hankelCounts, hankelize, inverseHankelize } from "./hankel";
export { tensorNuclearNorm, tSvd, tubalRank } from "./svd";
export { softShrink, tSvt } from "./thresholding";
