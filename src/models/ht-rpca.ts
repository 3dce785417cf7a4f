// HT-RPCA is Algorithm 2 without line 5, which does nothing where no cell is missing.
import { htRmc } from "./ht-rmc";
import type { Model } from "./model";

export const htRpca: Model = { ...htRmc, name: "ht-rpca", forGaps: htRmc.name };
