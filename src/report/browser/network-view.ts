import { networkFigure } from "../../figures/network-score";
import { INK, type Spec } from "../../figures/theme";
import type { Explorer, View } from "./explorer";
import { band, fixedAxes, Plot } from "./plot";

/** The network's score over the whole record, with a frame around the stretch that the sensor view shows. */
export function networkView(explorer: Explorer, scores: (number | null)[]): View {
  const { events, threshold } = explorer.data;
  const plot = new Plot("network-plot", {
    click({ x }) {
      const event = events.find(({ kind, start, end }) => kind === "network" && start <= x && x <= end);
      if (event) explorer.chooseEvent(event);
      else explorer.chooseCell(explorer.choice.sensor, Math.round(x));
    },
  });
  const networkScore = scores.map((score) => score ?? NaN);
  return {
    inputs: ({ from, to }) => [from, to],
    draw({ from, to }) {
      const maxTicks = Math.max(3, Math.floor(plot.width / 110));
      const figure = networkFigure(
        { networkScore },
        { times: explorer.times, threshold, title: "", maxTicks },
      );
      const frame = band(from - 0.5, to + 0.5, { name: "The sensor view", line: { color: INK, width: 1 } });
      return plot.draw(
        `The network against its routine, ${explorer.words.when(0, scores.length - 1)}`,
        figure,
        {
          height: 170,
          margin: { l: 56, r: 32, t: 8, b: 40 },
          shapes: [...(figure.layout.shapes as Spec[]).map((bar) => ({ ...bar, name: "Threshold" })), frame],
          ...fixedAxes(figure, "xaxis", "yaxis"),
        },
      );
    },
  };
}
