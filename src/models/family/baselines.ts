// The field's baselines, each a choice of the paper's model's parts.
import { fixedModel } from "./model";

/** Tensor robust PCA: Lu, Feng, Chen, Liu, Lin and Yan, IEEE TPAMI 42(4), 2020. */
export const trpca = fixedModel("trpca", { embedding: "days" });

/** Higher-order robust PCA: Goldfarb and Qin, SIAM J. Matrix Anal. Appl. 35(1), 2014. */
export const horpca = fixedModel("horpca", { embedding: "days", norm: "snn" });

/** Robust PCA of a Hankel matrix: Jin and Ye, IEEE Trans. Image Process. 27(3), 2018. */
export const hankelRpca = fixedModel("hankel-rpca", { embedding: "hankel-matrix" });
