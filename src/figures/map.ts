// How anomalies spread over a network, as the paper's last figure shows it.
import type { Network } from "../series/network";
import { InputError } from "../errors";
import { type Anomalies, checkCounts, checkIndex, largestSize, toGrid, type Values } from "./grid";
import { type Plan, planAspect, planOf } from "./map-plan";
import { dotTrace, lineTraces, mapAxes, mapColours, ringTrace } from "./map-traces";
import { checkTimes, type FigureLabels, withLabels } from "./series-options";
import { baseLayout, type Figure, plotlyText, type Spec } from "./theme";
import { timeLabeller, withoutSharedDate } from "./time-labels";

export interface MapOptions extends FigureLabels {
  /** The steps to show, a map each. */
  steps: readonly number[];
  /** Rows of the stations to circle. */
  circled?: readonly number[];
  /** Names of the lines to draw darker. */
  lines?: readonly string[];
  /** The size at which colours and dots stop growing; by default the largest shown. */
  limit?: number;
}

interface Scene {
  plan: Plan;
  colours: Spec;
  /** By position in `steps`. */
  captions: string[];
  /** Lines, dots and rings. Only the dots, last but one, depend on the step. */
  traces: (step: number, diameter: number) => Spec[];
}

function sceneOf(values: Values | Anomalies, network: Network, options: MapOptions): Scene {
  options = withLabels(options, values);
  const { steps, times, circled = [], label = "Anomaly (S)" } = options;
  const grid = toGrid(values);
  if (!steps?.length)
    throw new InputError("a map needs `steps`; give the steps to show, such as [68, 69, 70]");
  if (network.stations.length !== grid.rows) {
    throw new InputError(
      `the network has ${network.stations.length} stations and the data has ${grid.rows} sensors; give one a row`,
    );
  }
  checkTimes(grid, times);
  for (const step of steps) checkIndex("step", step, grid.columns);
  for (const sensor of [...circled, ...network.links.flatMap(({ from, to }) => [from, to])])
    checkIndex("sensor", sensor, grid.rows);
  const plan = planOf(network, options.names);
  const sensors = [...plan.places.keys()];
  const limit =
    options.limit ?? largestSize(steps.flatMap((step) => sensors.map((sensor) => grid.get(sensor, step))));
  return {
    plan,
    colours: mapColours(limit, label),
    captions: steps.map(timeLabeller(times)).map(plotlyText),
    traces: (step, diameter) => [
      ...lineTraces(plan, options.lines),
      dotTrace(plan, (sensor) => grid.get(sensor, step), { limit, diameter }),
      ringTrace(plan, circled, diameter),
    ],
  };
}

/** A small map for each of `steps`, on one colour scale. */
export function mapGridFigure(
  sparse: Values | Anomalies,
  network: Network,
  options: MapOptions & { columns?: number },
): Figure {
  const { plan, colours, captions, traces } = sceneOf(sparse, network, options);
  const { steps, title, columns = Math.min(4, Math.ceil(Math.sqrt(steps.length))) } = options;
  checkCounts({ columns });
  const rows = Math.ceil(steps.length / columns);
  const [panelWidth, heading] = [800 / columns, 24];
  const panelHeight = panelWidth * planAspect(plan) + heading;
  const margin = { l: 8, r: 92, t: title ? 44 : 8, b: 8 };
  const short = withoutSharedDate(captions);

  const panels = steps.map((step, index) => {
    const suffix = index === 0 ? "" : String(index + 1);
    const [column, row] = [index % columns, Math.floor(index / columns)];
    const top = 1 - (row + heading / panelHeight) / rows;
    const diameter = Math.min(26, panelWidth / 16);
    return {
      traces: traces(step, diameter).map((trace) => ({ ...trace, xaxis: `x${suffix}`, yaxis: `y${suffix}` })),
      axes: mapAxes(plan, suffix, [column / columns, (column + 1) / columns], [1 - (row + 1) / rows, top]),
      heading: {
        text: index === 0 ? captions[0] : short[index],
        x: (column + 0.5) / columns,
        y: top,
        xref: "paper",
        yref: "paper",
        xanchor: "center",
        yanchor: "bottom",
        showarrow: false,
      },
    };
  });
  const layout = baseLayout({
    title,
    margin,
    height: Math.round(rows * panelHeight + margin.t + margin.b),
    annotations: panels.map((panel) => panel.heading),
    ...colours,
    ...Object.assign({}, ...panels.map((panel) => panel.axes)),
  });
  return { data: panels.flatMap((panel) => panel.traces), layout };
}

/** One map with a time slider and a play button. It opens at `start`, by default the first of `steps`. */
export function mapAnimationFigure(
  sparse: Values | Anomalies,
  network: Network,
  options: MapOptions & { start?: number },
): Figure {
  const { plan, colours, captions, traces } = sceneOf(sparse, network, options);
  const { steps, title, start = steps[0] } = options;
  if (!steps.includes(start))
    throw new InputError(`\`start\` ${start} is not among \`steps\`; give one of them`);
  const diameter = 26;
  const data = traces(start, diameter);
  const frames = steps.map((step) => ({
    name: String(step),
    traces: [data.length - 2],
    data: traces(step, diameter).slice(-2, -1),
  }));
  const pace = (duration: number): Spec => ({
    mode: "immediate",
    frame: { duration },
    transition: { duration: 0 },
  });
  const labels = withoutSharedDate(captions);
  const date = captions[0].slice(0, -labels[0].length);
  const slider = {
    active: steps.indexOf(start),
    x: 0.2,
    len: 0.8,
    currentvalue: { prefix: date, xanchor: "right" },
    steps: frames.map(({ name }, index) => ({
      label: labels[index],
      method: "animate",
      args: [[name], pace(0)],
    })),
  };
  const buttons = [
    { label: "Play", method: "animate", args: [null, pace(700)] },
    { label: "Pause", method: "animate", args: [[null], pace(0)] },
  ];
  const layout = baseLayout({
    title,
    width: 760,
    height: Math.round(Math.min(520, 660 * planAspect(plan))) + 140,
    margin: { l: 8, r: 92, t: title ? 44 : 8, b: 96 },
    sliders: [slider],
    updatemenus: [
      {
        type: "buttons",
        direction: "right",
        showactive: false,
        buttons,
        x: 0,
        xanchor: "left",
        y: 0,
        yanchor: "top",
        pad: { t: 28 },
      },
    ],
    ...colours,
    ...mapAxes(plan),
  });
  return { data, layout, frames };
}
