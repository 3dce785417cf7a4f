// The paper's tensor nuclear norm: the mean of the Fourier slices' nuclear norms. Of a matrix, its nuclear norm.
import type { Norm } from "../parts";

export const tnn = { name: "tnn", terms: (axes) => [{ axes, weight: 1 }] } as const satisfies Norm;
