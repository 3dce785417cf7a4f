// The figures that compare models across data sets.
import { axis, baseLayout, type Figure, INK, modelColour, MUTED, type Spec } from "../../figures/theme";
import { isDataColumn } from "../plan/columns";
import { METRICS } from "../plan/metrics";
import type { StudyRank, StudyRankTest, StudyResult } from "../types";
import { studyCurves } from "./curves";
import { dataNames } from "./data-names";
import { rounded, text } from "./figure-records";
import { LEVEL } from "./statistics";

/** Each model's metric on each data set, side by side. */
export function acrossData(result: StudyResult, metric: string): Figure {
  const { nameOf } = dataNames(result);
  const summary = result.summary.map((record) => ({ ...record, "data.name": nameOf(record) }));
  const settings = ["data.name", ...result.settings.filter((column) => !isDataColumn(column))];
  const { data, layout } = studyCurves(
    { ...result, summary, settings },
    { x: "data.name", xTitle: "", metric, logY: METRICS[metric]?.higherIsBetter ? false : undefined },
  );
  return { data, layout: { ...layout, width: 900 } };
}

/** The first and the last of each longest run of models in which the tests tell no two apart. */
export function cliques(
  names: readonly string[],
  tests: readonly Pick<StudyRankTest, "name" | "versus" | "p_holm">[],
): [number, number][] {
  const apart = tests
    .filter(({ p_holm }) => p_holm <= LEVEL)
    .map(({ name, versus }) => [names.indexOf(name), names.indexOf(versus)]);
  const ends = names.map((_, first) => {
    const later = apart.filter((pair) => Math.min(...pair) >= first);
    return Math.min(names.length, ...later.map((pair) => Math.max(...pair))) - 1;
  });
  return ends.flatMap((last, first): [number, number][] =>
    last > first && last !== ends[first - 1] ? [[first, last]] : [],
  );
}

/** Demšar's diagram, with the bars of Benavoli et al. (JMLR 17, 2016) and a line for each model. `ranks` has the best first. */
export function criticalDiagram({ summary, rankTests }: StudyResult, ranks: readonly StudyRank[]): Figure {
  const bars = cliques(
    ranks.map(({ name }) => name),
    rankTests.filter(({ metric }) => metric === ranks[0].metric),
  );
  const models = summary.map(({ model }) => model);
  const places = ranks.map(({ mean_rank }) => rounded(mean_rank));
  const [left, top] = [0.8, -0.6 * (bars.length + 1.5)];
  const line = (x: number[], y: number[], color: string, width: number): Spec => ({
    type: "scatter",
    mode: "lines",
    hoverinfo: "skip",
    x,
    y,
    line: { color, width },
  });
  const data = [
    ...places.map((place, at) => line([left, place, place], [at, at, top], MUTED, 1)),
    ...bars.map(([first, last], at) =>
      line([places[first] - 0.05, places[last] + 0.05], Array(2).fill(top + 0.6 * (at + 1)), INK, 4),
    ),
    {
      type: "scatter",
      mode: "markers",
      hoverinfo: "x",
      x: places,
      y: [...places.keys()],
      marker: { size: 8, color: ranks.map(({ model }) => modelColour(model, models)) },
    },
  ];
  const layout = baseLayout({
    width: 640,
    height: Math.round(90 + 26 * (ranks.length - top)),
    margin: { l: 60, r: 20, t: 50, b: 12 },
    showlegend: false,
    xaxis: axis("Mean rank", {
      side: "top",
      showgrid: false,
      range: [left, ranks.length + 0.2],
      tick0: 1,
      dtick: Math.ceil(ranks.length / 10),
    }),
    yaxis: axis("", {
      showgrid: false,
      showline: false,
      ticks: "",
      range: [ranks.length - 0.5, top],
      tickvals: [...places.keys()],
      ticktext: ranks.map(({ name, mean_rank }) => text(`${name} (${mean_rank.toFixed(2)})`)),
    }),
  });
  return { data, layout };
}
