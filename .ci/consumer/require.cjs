const assert = require("node:assert/strict");
const { decompose, generatePaper } = require("htrpca");

// Large enough for the worker threads, whose script and kernels must be in the package too.
decompose(generatePaper({ sensors: 60, steps: 800 }).data, { model: "ht-rpca", tau: 80, threads: 2 }).then(
  ({ status, sparse }) => assert.deepEqual([status, sparse.rows, sparse.columns], ["converged", 60, 800]),
);
