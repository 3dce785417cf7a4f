// Algorithm 2: the thresholded tensor is averaged at once, and each cell has one dual.
import type { Shape } from "../../../kernels/sizes";
import { MATRICES, openAdmmCells, plainCells } from "../../../tensor/admm-cells";
import { needOfCopies, openCopiesOperator } from "../../../tensor/copies";
import { needOf, openOperator } from "../../../tensor/operator";
import type { Method, Setup } from "../parts";

/** As the fast operators take it, where they apply. */
export function hankelShape({ shape, embedding }: Setup): Shape | undefined {
  return embedding.window && { ...shape, tau: embedding.window(shape.tau) };
}

export const paper = {
  name: "paper",
  perCopy: false,
  need(setup) {
    const { shape, embedding, terms } = setup;
    const [hankel, resources] = [hankelShape(setup), { ...setup.resources, matrices: MATRICES }];
    if (hankel) return needOf(hankel, resources, "iterates");
    return embedding.shortcut?.need(shape, resources) ?? needOfCopies(shape, terms, resources);
  },
  async open(work) {
    const { shape, embedding, terms, resources, data, unit, shrinkCells, isMeasured } = work;
    const hankel = hankelShape(work);
    if (hankel && !shrinkCells && !isMeasured) return openAdmmCells(hankel, data, unit, resources);
    const operator = hankel
      ? openOperator(hankel, resources, "iterates")
      : (embedding.shortcut?.open(shape, resources) ?? openCopiesOperator(shape, terms[0], resources));
    return plainCells(await operator, data, unit, shrinkCells);
  },
} as const satisfies Method;
