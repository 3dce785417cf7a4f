// A kernel that runs one notebook spends seconds on the compiler and on danfo. This leaves out what no cell needs of them.
import Module from "node:module";
import { setFlagsFromString } from "node:v8";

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
  compileUnoptimised(requireAsTslab("./converter"));
  skipDocComments(requireAsTslab("@tslab/typescript-for-tslab").sys);
  loadOnUse();
}
