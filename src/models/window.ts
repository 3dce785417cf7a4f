import { InputError } from "../errors";
import type { Series } from "../tensor/series";

export function chooseWindow({ steps }: Series, tau: number | undefined): number {
  if (tau === undefined)
    throw new InputError("`tau` is needed; give the period in steps, such as the steps in a day");
  if (tau > steps) {
    throw new InputError(
      `\`tau\` ${tau} is longer than the series (${steps} steps); give 1 to ${steps}, usually the period`,
    );
  }
  return tau;
}
