// Builds the WebAssembly kernels, the calendars' libraries, the JavaScript and the report's script, each only when its sources changed.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { bundleLibraries } = require("./bundle-libraries.js");
const { root, whenChanged } = require("./when-changed.js");

function filesUnder(folder) {
  return fs
    .readdirSync(path.join(root, folder), { withFileTypes: true })
    .flatMap((entry) =>
      entry.isDirectory() ? filesUnder(`${folder}/${entry.name}`) : [`${folder}/${entry.name}`],
    );
}

// By path, because tslab puts an older tsc of its own in node_modules/.bin.
function run(tool, ...args) {
  const script = path.join(root, "node_modules", tool);
  // To stderr, so that `npm pack --json` and the like keep a clean stdout.
  const { status } = spawnSync(process.execPath, [script, ...args], { cwd: root, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const settings = ["scripts/build.js", "package-lock.json", "tsconfig.json"];

whenChanged([...settings, ...filesUnder("src/kernels/assembly")], "dist/.kernels-built", () => {
  for (const [name, features] of [
    ["kernels", "simd,threads"],
    ["fused", "simd,threads,relaxed-simd"],
  ]) {
    run(
      "assemblyscript/bin/asc.js",
      ...["src/kernels/assembly/index.ts", "--outFile", `dist/kernels/${name}.wasm`],
      ...["-O3", "--noAssert", "--runtime", "stub", "--use", "abort=", "--enable", features],
      ...["--importMemory", "--sharedMemory", "--initialMemory", "1", "--maximumMemory", "65536"],
      // Their constants go after the task queue, which src/kernels/queue.ts lays out.
      ...["--memoryBase", "2048"],
      // That warning is about helpers that pass vectors, none of which JavaScript calls.
      ...["--disableWarning", "112"],
    );
  }
});
whenChanged([...settings, "scripts/bundle-libraries.js"], "dist/.libraries-built", bundleLibraries);
whenChanged([...settings, ...filesUnder("src")], "dist/.built", () => {
  // tsc leaves the output of a source that has moved, and stored runs are keyed by every built file.
  for (const file of filesUnder("dist")) if (/\.(js|d\.ts)$/.test(file)) fs.rmSync(path.join(root, file));
  fs.rmSync(path.join(root, "dist/.browser-built"), { force: true });
  run("typescript/bin/tsc");
});
whenChanged([...settings, ...filesUnder("src")], "dist/.browser-built", () =>
  require("esbuild").buildSync({
    absWorkingDir: root,
    entryPoints: ["src/report/browser/main.ts"],
    outfile: "dist/report/browser.js",
    bundle: true,
    minify: true,
    target: "es2022",
  }),
);
