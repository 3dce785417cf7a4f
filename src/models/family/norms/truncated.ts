// The tensor nuclear norm without each slice's largest singular values, which so stay whole: Hu et al., 2013.
import type { Norm } from "../parts";
import { tnn } from "./tnn";

export const truncated = { ...tnn, name: "truncated", keep: 1 } as const satisfies Norm;
