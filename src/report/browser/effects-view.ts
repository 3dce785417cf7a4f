import { effectsFigure } from "../../figures/effects";
import { element } from "./elements";
import type { Explorer, View } from "./explorer";
import { fixedAxes, Plot } from "./plot";

/** What each term adds to the routine, over the sensor view's stretch. */
export function effectsViews(explorer: Explorer): View[] {
  const { cells, times, words, data } = explorer;
  if (!data.terms?.length) return [];
  element("effects-note").textContent =
    "What each term adds to the routine above, against ordinary conditions.";
  const plot = new Plot("effects-plot", {
    zoom: (from, to) => explorer.choose(explorer.stretch(from, to)),
    reset: () => explorer.choose(explorer.whole),
  });
  const effects = Object.fromEntries(data.terms.map((name, term) => [name, cells.grid(`effect ${term}`)]));
  const view: View = {
    inputs: ({ sensor, from, to }) => [sensor, from, to],
    draw({ sensor, from, to }) {
      const maxTicks = Math.max(3, Math.floor(plot.width / 90));
      const figure = effectsFigure({ effects }, sensor, { times, from, to, title: "", maxTicks });
      return plot.draw(`Effects at ${words.name(sensor)}, ${words.when(from, to)}`, figure, {
        height: 240,
        margin: { l: 56, r: 32, t: 28, b: 40 },
        ...fixedAxes(figure, "yaxis"),
      });
    },
  };
  return [view];
}
