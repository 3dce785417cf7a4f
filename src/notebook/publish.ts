import type { Bundle, Display } from "./ipynb";

type Writer = (message: object, update: boolean) => void;

/** tslab's `display` sends one MIME type at a time; the writer behind it takes a whole bundle. */
function kernelWriter(): Writer | undefined {
  if (!("__tslab__" in globalThis)) return undefined;
  // Jupyter may have started a tslab other than the one installed beside this package.
  const loaded = Object.keys(require.cache).filter((file) =>
    /[\\/]tslab[\\/]dist[\\/]jupyter\.js$/.test(file),
  );
  return loaded.map((file) => require.cache[file]?.exports.lastWriteDisplayData).find(Boolean);
}

/** Whether this process is a kernel that the runner started, and not Jupyter. */
export const isUnattended = (): boolean => process.argv.includes("--follow-parent");

export interface Placement {
  /** Names an output, so that it can be replaced. */
  id: string;
  replace: boolean;
}

/** Adds an output to the running cell. Outside a notebook it prints the plain text. */
export function publish(data: Bundle, htrpca?: Display["metadata"]["htrpca"], placement?: Placement): void {
  const write = kernelWriter();
  if (!write) return console.log(data["text/plain"]);
  const transient = placement ? { display_id: placement.id } : {};
  write({ data, metadata: htrpca ? { htrpca } : {}, transient }, placement?.replace ?? false);
}
