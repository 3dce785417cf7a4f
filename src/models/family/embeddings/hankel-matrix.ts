// The same copies as the Hankel tensor's, with a row for each sensor and lag, and a column for each window.
import { needOfHankelMatrix, openHankelMatrix } from "../../../tensor/hankel-matrix-operator";
import type { Embedding } from "../parts";
import { hankelTensor } from "./hankel-tensor";

export const hankelMatrix = {
  name: "hankel-matrix",
  axes(shape) {
    const [sensors, windows, lags] = hankelTensor.axes(shape);
    return [[...sensors, ...lags], windows, []];
  },
  shortcut: { need: needOfHankelMatrix, open: openHankelMatrix },
} as const satisfies Embedding;
