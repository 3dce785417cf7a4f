import type { Grid } from "../../figures/grid";
import { heatmapFigure, MOST_NAMED } from "../../figures/heatmap";
import { DIVERGING, INK, type Spec } from "../../figures/theme";
import { breakLines } from "../../figures/time-axis";
import type { Layer, ReportData } from "../detect/data";
import { colourLimit } from "./colour-limit";
import { clamp, type Choice, type Explorer, type Stretch, type View } from "./explorer";
import { control, element } from "./elements";
import { band, fixedAxes, isTouch, LAYER_LABELS, Plot } from "./plot";

/** In a plot narrower than this, the colour bar goes above the cells. */
const NARROW = 480;
/** More cells than this are read from the overview. */
const MOST_READ = 1_000_000;
/** A click takes the strongest cell within this many pixels. */
const REACH = 3;

/** White across the middle, where scores are mere noise, so that anomalies stand out. */
const SCORE_COLOURS = [0, 0.14, 0.26, 0.38, 0.62, 0.74, 0.86, 1].map((place, index) => [
  place,
  DIVERGING[index < 4 ? index : index - 1][1],
]);

const isSigned = (layer: string): boolean => layer === "score" || layer === "sparse";

function strongestNear(score: Grid, centre: number[], reach: number[]): [sensor: number, step: number] {
  const [[top, bottom], [first, last]] = [score.rows, score.columns].map((count, axis) =>
    [-1, 1].map((side) => clamp(Math.round(centre[axis] + side * reach[axis]), 0, count - 1)),
  );
  let best: [number, number] = [top, first];
  let largest = -1;
  for (let sensor = top; sensor <= bottom; sensor++) {
    for (let step = first; step <= last; step++) {
      const size = Math.abs(score.get(sensor, step));
      if (size > largest) [best, largest] = [[sensor, step], size];
    }
  }
  return best;
}

/** In pixels: the plot's height and margins, and the room that these leave for the cells. */
function geometry(
  { sensors, names, times }: ReportData,
  width: number,
): { height: number; margin: Spec; across: number; down: number } {
  const isNarrow = width < NARROW;
  const margin = {
    l: names && sensors <= MOST_NAMED ? 125 : 56,
    r: isNarrow ? 24 : 104,
    t: isNarrow ? 72 : 16,
    b: times ? 72 : 52,
  };
  const down = clamp(18 * sensors, 120, 420);
  return {
    height: down + margin.t + margin.b,
    margin,
    across: Math.max(20, width - margin.l - margin.r),
    down,
  };
}

function barOnTop({ title, ...bar }: Spec): Spec {
  const text = String((title as Spec).text).replace("<br>", " ");
  return { ...bar, title: { text, side: "top" }, orientation: "h", thickness: 8, y: 1, yanchor: "bottom" };
}

/** The cells, and a frame around what the sensor view shows. */
export function heatmapViews(explorer: Explorer): View[] {
  const { data, cells, times } = explorer;
  const select = control("heatmap-layer");
  const wholeButton = element<HTMLButtonElement>("heatmap-whole");

  const stretchOf = ({ zoom }: Choice): Stretch =>
    zoom ? explorer.stretch(zoom[0], zoom[1]) : explorer.whole;
  const reset = (): void => explorer.choose({ zoom: undefined });
  wholeButton.onclick = reset;
  const plot: Plot = new Plot("heatmap-plot", {
    click({ x, y }) {
      const { across, down } = geometry(data, plot.width);
      const shown = stretchOf(explorer.choice);
      const perPixel = [data.sensors / down, (shown.to - shown.from) / across];
      explorer.chooseCell(
        ...strongestNear(
          cells.grid("score"),
          [y, x],
          perPixel.map((size) => REACH * size),
        ),
      );
      // A tap is also how a value is read, so the cell must stay in sight.
      if (!isTouch()) element("sensor-view").scrollIntoView({ behavior: "smooth", block: "nearest" });
    },
    zoom: (from, to) => explorer.choose({ zoom: [from, to].map(Math.round) }),
    reset,
  });
  const shapes = ({ from, to }: Choice, shown = stretchOf(explorer.choice)): Spec[] => [
    ...breakLines(times, shown.from, shown.to),
    ...(to - from < explorer.whole.to
      ? [
          band(from - 0.5, to + 0.5, {
            name: "The sensor view",
            line: { color: isSigned(select.value) ? INK : "#ffffff", width: 1 },
          }),
        ]
      : []),
  ];

  const heatmap: View = {
    inputs: ({ zoom }) => [zoom, select.value],
    draw(choice) {
      const shown = stretchOf(choice);
      const layer = select.value as Layer;
      const diverging = isSigned(layer);
      element("score-note").hidden = layer !== "score";
      const isWide = data.sensors * (shown.to - shown.from) > MOST_READ;
      const { height, margin, across, down } = geometry(data, plot.width);
      wholeButton.disabled = shown === explorer.whole;
      const figure = heatmapFigure(isWide ? cells.overview(layer) : cells.grid(layer), {
        ...shown,
        times,
        names: data.names,
        label: LAYER_LABELS[layer],
        diverging,
        limit: layer === "score" ? 2 * data.threshold : diverging ? colourLimit(explorer, layer) : undefined,
        // No cell is smaller than a pixel, or the browser would drop some, anomalies among them.
        maxColumns: across,
        maxRows: down,
        maxTicks: Math.max(2, Math.floor(across / 80)),
      });
      const [trace] = figure.data;
      if (layer === "score") trace.colorscale = SCORE_COLOURS;
      if (plot.width < NARROW) trace.colorbar = barOnTop(trace.colorbar as Spec);
      return plot.draw(`${LAYER_LABELS[layer]}, ${explorer.words.when(shown.from, shown.to)}`, figure, {
        height,
        margin,
        shapes: shapes(choice),
        ...fixedAxes(figure, "yaxis"),
      });
    },
  };
  const frame: View = { inputs: ({ from, to }) => [from, to], draw: (choice) => plot.mark(shapes(choice)) };
  return [heatmap, frame];
}
