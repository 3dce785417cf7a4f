// The paper's: the sum of the sizes of S's cells, and nothing more.
import type { Penalty } from "../parts";

export const l1 = { name: "l1" } as const satisfies Penalty;
