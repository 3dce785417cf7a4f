// `detect` needs some 200 files, and Node takes longer to find and compile them than a small input takes to read.
// So the build compiles them once. Each is still a module of its own in Node's cache, under its own name.
import fs from "node:fs";
import Module from "node:module";
import path from "node:path";
import v8 from "node:v8";
import { Script } from "node:vm";

const BUILT = path.join(__dirname, "..");
/** V8 trusts the bytecode that it is given, so no other Node may get it. */
const STORE = path.join(__dirname, `${process.version}-${process.platform}-${process.arch}.bytecode`);

type Stored = [name: string, source: string, bytecode: Buffer];

const scriptOf = (source: string, filename: string, cachedData?: Buffer): Script =>
  new Script(Module.wrap(source), { filename, cachedData });

/** For the build: stores the bytecode of what `detect` loads. */
export function precompile(): void {
  for (const name of ["./detect", "../report/detect-report"]) require(name);
  // The first would run the command if it were loaded.
  const stored = [require.resolve("./main"), ...Object.keys(require.cache)].flatMap((file): Stored[] => {
    const source = file.startsWith(BUILT + path.sep) && fs.readFileSync(file, "utf8");
    // `import()` needs Node's own loader.
    if (!source || /\bimport\(/.test(source)) return [];
    v8.setFlagsFromString("--no-lazy");
    const script = scriptOf(source, file);
    // The bytecode is only accepted under the flags that it was stored with.
    v8.setFlagsFromString("--lazy");
    return [[path.relative(BUILT, file), source, script.createCachedData()]];
  });
  fs.writeFileSync(STORE, v8.serialize(stored));
}

function readStore(): Map<string, Stored> {
  try {
    const stored: Stored[] = v8.deserialize(fs.readFileSync(STORE));
    return new Map(stored.map((entry) => [path.join(BUILT, entry[0]), entry]));
  } catch {
    return new Map();
  }
}

let store: Map<string, Stored> | undefined;

function load(file: string): unknown {
  if (require.cache[file]) return require.cache[file].exports;
  const [, source, bytecode] = store!.get(file)!;
  // A file may have been built again since, by the compiler alone.
  if (fs.readFileSync(file, "utf8") !== source) return require(file);
  const module = (require.cache[file] = Object.assign(new Module(file), { filename: file, loaded: true }));
  const run = scriptOf(source, file, bytecode).runInThisContext();
  run(module.exports, precompiledRequire(file), module, file, path.dirname(file));
  return module.exports;
}

/** The `require` of a built file, which takes what it can from the store. */
export function precompiledRequire(from: string): NodeJS.Require {
  const plain = Module.createRequire(from);
  return Object.assign((name: string) => {
    const file = `${path.join(from, "..", name)}.js`;
    return name.startsWith(".") && (store ??= readStore()).has(file) ? load(file) : plain(name);
  }, plain);
}
