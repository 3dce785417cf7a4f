// HT-RPCA is Algorithm 2 without line 5, which does nothing where no cell is missing.
import { htRmc } from "./ht-rmc";

export const htRpca: typeof htRmc = { ...htRmc, name: "ht-rpca", forGaps: htRmc.name };
