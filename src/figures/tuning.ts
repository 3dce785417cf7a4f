import { InputError } from "../errors";
import type { Tuning } from "../models/types";
import { curvesFigure } from "./curves";
import type { Figure } from "./theme";

/** The curve that `gamma: "auto"` or `tau: "auto"` chose from, with a dot at its choice. It takes a result, or its run.json. */
export function tuningFigure({ tuning, options }: { tuning?: Tuning; options: { model: string } }): Figure {
  if (!tuning) throw new InputError('this result chose nothing; give `gamma` or `tau` as "auto"');
  return curvesFigure(
    Object.entries(tuning).map(([name, { chosen, tried }]) => {
      const [x, y] = [tried.map(({ value }) => value), tried.map(({ precision }) => precision)];
      return {
        curves: [
          { name: options.model, x, y },
          { name: "chosen", x: [chosen], y: [y[x.indexOf(chosen)]], style: "dots" },
        ],
        xTitle: name,
        yTitle: "Average precision, planted",
        logX: true,
      };
    }),
  );
}
