// What the install and `detect` left in this folder.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { dependencies, devDependencies } = require("htrpca/package.json");
const { packages } = require("./package-lock.json");

const forDevelopment = Object.keys(devDependencies).filter(
  (name) => name !== "htrpca" && !dependencies[name],
);
assert.deepEqual(
  forDevelopment.filter((name) => packages[`node_modules/${name}`]),
  [],
  "dev dependencies came along",
);
assert.deepEqual(
  Object.keys(packages).filter((name) => packages[name].hasInstallScript),
  [],
  "a package builds at install",
);
const files = fs.readdirSync("node_modules", { recursive: true });
assert.deepEqual(
  files.filter((file) => /(\.node|binding\.gyp)$/.test(file)),
  [],
  "native code came along",
);

const run = require("./results/run.json");
assert.deepEqual([run.sensors, run.steps, run.status], [12, 240, "converged"]);
assert.match(
  fs.readFileSync("results/report.html", "utf8"),
  /12 sensors × 240 steps[^]*plotly\.js[^]*<\/html>\n$/,
);
