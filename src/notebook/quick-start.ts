// A kernel that runs one notebook spends seconds on the compiler and on danfo. This leaves out what no cell needs of them.
import Module from "node:module";
import path from "node:path";
import { setFlagsFromString } from "node:v8";

const COMPILER = "@tslab/typescript-for-tslab";
const BUILT = path.join(__dirname, "..", path.sep);

interface Converters {
  createConverter(options: unknown): { convert(...texts: string[]): unknown };
}

/** V8 takes longer to optimise the compiler than a notebook's cells gain from it. The cells' own code is optimised. */
function unoptimised<Result>(work: () => Result): Result {
  setFlagsFromString("--no-opt");
  try {
    return work();
  } finally {
    setFlagsFromString("--opt");
  }
}

function compileUnoptimised(converters: Converters): void {
  const { createConverter } = converters;
  converters.createConverter = (options) => {
    const converter = unoptimised(() => createConverter(options));
    return { ...converter, convert: (...texts) => unoptimised(() => converter.convert(...texts)) };
  };
}

/** They are most of the libraries' declarations, and only an editor shows them. */
function skipDocComments(sys: { readFile(file: string, encoding?: string): string | undefined }): void {
  const { readFile } = sys;
  sys.readFile = (file, encoding) => {
    const text = readFile(file, encoding);
    return /\/node_modules\/.*\.d\.ts$/.test(file)
      ? text?.replace(/^[ \t]*\/\*\*(?!\/)[^]*?\*\//gm, "")
      : text;
  };
}

type Parse = (file: string, ...rest: unknown[]) => unknown;

interface WatchHost {
  createProgram(names: unknown, options: unknown, parser: Record<string, Parse>, ...rest: unknown[]): unknown;
}

/** The libraries' and this package's. They cannot change for a process that has loaded their code. */
const isFixed = (file: string): boolean =>
  file.endsWith(".d.ts") && (file.includes("/node_modules/") || path.resolve(file).startsWith(BUILT));

/** A process that goes on to another notebook keeps the declarations that it has parsed. */
function keepDeclarations(compiler: NodeJS.Module): void {
  const { createWatchProgram } = compiler.exports;
  const parsed = new Map<string, unknown>();
  const keeping =
    (parse: Parse): Parse =>
    (file, ...rest) => {
      if (!isFixed(file)) return parse(file, ...rest);
      return parsed.get(file) ?? parsed.set(file, parse(file, ...rest)).get(file);
    };
  compiler.exports = {
    ...compiler.exports,
    createWatchProgram(host: WatchHost): unknown {
      const { createProgram } = host;
      host.createProgram = (names, options, parser, ...rest) => {
        const [getSourceFile, getSourceFileByPath] = [parser.getSourceFile, parser.getSourceFileByPath].map(
          keeping,
        );
        return createProgram(names, options, { ...parser, getSourceFile, getSourceFileByPath }, ...rest);
      };
      return createWatchProgram(host);
    },
  };
}

/** danfo loads these for five statistics, downloads and workbooks, which few tables ask for. */
const SELDOM_USED = ["mathjs", "request", "xlsx"];

function loadOnUse(): void {
  const { require: load } = Module.prototype;
  Module.prototype.require = function (this: Module, name: string): unknown {
    if (!SELDOM_USED.includes(name) || !this.filename?.includes("danfojs")) return load.call(this, name);
    return new Proxy((...args: unknown[]) => load.call(this, name)(...args), {
      get: (_, key) => (key === "__esModule" ? undefined : load.call(this, name)[key]),
    });
  };
}

export function startQuickly(requireAsTslab: NodeJS.Require): void {
  skipDocComments(requireAsTslab(COMPILER).sys);
  keepDeclarations(require.cache[requireAsTslab.resolve(COMPILER)]!);
  compileUnoptimised(requireAsTslab("./converter"));
  loadOnUse();
}
