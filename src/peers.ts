// The optional peers, which an installed package may lack.
import { InputError } from "./errors";

const OF_NOTEBOOKS = ["tslab", "zeromq", "katex"];

function isAbsent(name: string): boolean {
  try {
    require.resolve(name);
    return false;
  } catch {
    return true;
  }
}

export function requirePeers(names = OF_NOTEBOOKS, neededBy = "notebooks"): void {
  const absent = names.filter(isAbsent);
  if (absent.length === 0) return;
  const { peerDependencies } = require("../package.json");
  const wanted = absent.map((name) => `"${name}@${peerDependencies[name]}"`).join(" ");
  throw new InputError(
    `${neededBy} need ${absent.join(", ")}, not installed here; run: npm install ${wanted}`,
  );
}
