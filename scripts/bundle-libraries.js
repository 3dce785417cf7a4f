// The holidays' packages take 48 MB when installed, and under 2 MB of that is used. So the build bundles them, with their licences.
const fs = require("node:fs");
const path = require("node:path");
const { root } = require("./when-changed.js");

const FOLDER = "dist/libraries";

function licenceOf(folder) {
  const read = (name) => fs.readFileSync(path.join(root, folder, name), "utf8");
  const { name, version, license } = JSON.parse(read("package.json"));
  const files = fs.readdirSync(path.join(root, folder)).filter((file) => /^licen[cs]e/i.test(file));
  return [`# ${name} ${version} (${license})`, ...files.map(read)].join("\n\n");
}

/** Returns the files that went in. */
function bundle(name, settings) {
  const { metafile } = require("esbuild").buildSync({
    absWorkingDir: root,
    entryPoints: [require.resolve(name)],
    outfile: `${FOLDER}/${name}.cjs`,
    bundle: true,
    minify: true,
    platform: "node",
    metafile: true,
    ...settings,
  });
  return Object.keys(metafile.inputs);
}

function bundleLibraries() {
  const zones = "#libraries/moment-timezone";
  const inputs = [
    ...bundle("moment-timezone"),
    ...bundle("date-holidays", { alias: { "moment-timezone": zones }, external: [zones] }),
  ];
  const packages = new Set(inputs.map((file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)[0]));
  fs.writeFileSync(path.join(root, FOLDER, "LICENCES.md"), [...packages].map(licenceOf).join("\n\n"));
}

module.exports = { bundleLibraries };
