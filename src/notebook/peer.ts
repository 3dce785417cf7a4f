import { InputError } from "../errors";

/** What notebooks need beyond the library. They are optional peers, so an installed package may lack them. */
const PEERS = ["tslab", "zeromq", "katex"];

function isAbsent(name: string): boolean {
  try {
    require.resolve(name);
    return false;
  } catch {
    return true;
  }
}

export function requirePeers(names: readonly string[] = PEERS): void {
  const absent = names.filter(isAbsent);
  if (absent.length === 0) return;
  const { peerDependencies } = require("../../package.json");
  const wanted = absent.map((name) => `"${name}@${peerDependencies[name]}"`).join(" ");
  throw new InputError(`notebooks need ${absent.join(", ")}, not installed here; run: npm install ${wanted}`);
}
