// HT-RPCA with a truncated nuclear norm: the `keep` largest singular values of each Fourier slice are not shrunk.
const { decompose } = require("htrpca");

module.exports = (matrix, { keep = 1 }, { period, times, links, threads, signal }) => {
  const shrinkLowRank = (value, threshold, index) => (index < keep ? value : Math.max(value - threshold, 0));
  return decompose({ matrix, period, times }, { model: "ht-rpca", shrinkLowRank, links, threads, signal });
};
