// Node's loaders look for modules without `fs`, so they are followed apart from it.
import Module from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";

export interface ImportListener {
  /** `name` is as the importing file wrote it. */
  onImport(name: string, importer: string): void;
  onFound(file: string): void;
}

type Found = { url: string };
type Next = (name: string, context: object) => Found;
type Resolve = (name: string, context: { parentURL?: string }, next: Next) => Found;

/** What the types of Node 20 leave out. */
const loader = Module as unknown as {
  _resolveFilename(name: string, parent?: Module, ...rest: unknown[]): string;
  registerHooks?(hooks: { resolve: Resolve }): void;
};

const ENDINGS = ["", ".js", ".json", ".node", "/index.js", "/package.json"];

const asPath = (name = ""): string => (name.startsWith("file:") ? fileURLToPath(name) : name);

export const packageOf = (name: string): string | undefined =>
  name.startsWith(".") || path.isAbsolute(name) ? undefined : /^(@[^/]*\/)?[^/]*/.exec(name)![0];

/** The files whose arrival or change could give an import another meaning. */
export function placesOf(name: string, importer: string): string[] {
  const wanted = packageOf(name);
  if (wanted === undefined) return ENDINGS.map((ending) => path.resolve(importer, "..", name + ending));
  const folders = Module.createRequire(path.resolve(importer)).resolve.paths(name) ?? [];
  return folders.map((folder) => path.join(folder, wanted, "package.json"));
}

/** Tells of every `require` and `import` from now on, found or not. Call the result to hear of those still on their way. */
export function traceImports(listener: ImportListener): () => void {
  const tell = (event: keyof ImportListener, name: string, importer?: string): void =>
    listener[event](asPath(name), asPath(importer));
  const { _resolveFilename: resolveFilename } = loader;
  loader._resolveFilename = (name, parent, ...rest) => {
    tell("onImport", name, parent?.filename ?? undefined);
    const found = resolveFilename.call(loader, name, parent, ...rest);
    tell("onFound", found);
    return found;
  };
  if (loader.registerHooks) {
    loader.registerHooks({
      resolve(name, context, next) {
        tell("onImport", name, context.parentURL);
        const found = next(name, context);
        tell("onFound", found.url);
        return found;
      },
    });
    return () => {};
  }
  const { port1: ours, port2: theirs } = new MessageChannel();
  const hooks = pathToFileURL(path.join(__dirname, "import-hooks.js"));
  // Absent before Node 20.6.
  Module.register?.(hooks, { data: theirs, transferList: [theirs] });
  const hear = (message: Parameters<typeof tell>): void => tell(...message);
  ours.on("message", hear).unref();
  return () => {
    for (let next; (next = receiveMessageOnPort(ours));) hear(next.message);
  };
}
