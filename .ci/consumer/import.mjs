import assert from "node:assert/strict";
import { createRequire } from "node:module";
import * as imported from "htrpca";

// Node finds a CommonJS package's names by reading its text, and can miss some.
const required = Object.keys(createRequire(import.meta.url)("htrpca"));
assert.deepEqual(
  required.filter((name) => !(name in imported)),
  [],
);

const series = Array.from(
  { length: 120 },
  (_, step) => 10 + Math.sin((step * Math.PI) / 6) + (step === 50 ? 9 : 0),
);
const { sparse } = await imported.decompose([series], { model: "ht-rpca", tau: 12 });
assert.deepEqual(sparse.maxIndex(), [0, 50]);
