/** Above this, the slower code costs more than its early start gains. */
const FEW_CELLS = 200_000;

/**
 * On small data the loops of scores and events each run for a moment, much of it spent waiting for V8's compiler.
 * With less inlining it is done sooner. This sets the whole process, so the library never calls it.
 */
export function compileBriefly(cells: number): void {
  if (cells > FEW_CELLS) return;
  const { setFlagsFromString } = require("node:v8") as typeof import("node:v8");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
}
