// Lets `npm test` and the other scripts work on a fresh clone: installs what is absent, then builds.
const { execSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { root } = require("./when-changed.js");

function isInstalled([folder, { version, optional, link }]) {
  if (folder === "" || optional) return true;
  const manifest = path.join(root, folder, "package.json");
  return (
    fs.existsSync(manifest) && (link || JSON.parse(fs.readFileSync(manifest, "utf8")).version === version)
  );
}

if (!Object.entries(require("../package-lock.json").packages).every(isInstalled)) {
  console.error("Installing dependencies...");
  execSync("npm ci --include=dev", { cwd: root, stdio: "inherit" });
}
require("./build.js");
