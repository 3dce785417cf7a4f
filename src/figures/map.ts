// How anomalies spread over a network, as the paper's last figure shows it.
import type { Network } from "../series/network";
import { InputError } from "../errors";
import { type Anomalies, checkCounts, checkIndex, largestSize, toGrid, type Values } from "./grid";
import { cropPlan, dotDiameter, fillPanel, framePlan, nameTags } from "./map-frame";
import { type Place, type Plan, planAspect, planOf } from "./map-plan";
import { dotTrace, lineTraces, mapAxes, mapColours, ringTrace } from "./map-traces";
import { panelGrid, panelWidth } from "./panels";
import { checkTimes, type FigureLabels, withLabels } from "./series-options";
import { baseLayout, FAINT, type Figure, plotlyText, type Spec } from "./theme";
import { timeLabeller, withoutSharedDate } from "./time-labels";

/** A station is part of the event if it reaches this share of the largest value shown. */
const EVENT_SHARE = 0.25;

export interface MapOptions extends FigureLabels {
  /** The steps to show, a map each. */
  steps: readonly number[];
  /** Rows of the stations to circle. */
  circled?: readonly number[];
  /** Rows of the stations to name; by default those circled, or else the one with the largest value. */
  named?: readonly number[];
  /** Rows of the stations that the map must hold, or "network"; by default those of the event. */
  frame?: readonly number[] | "network";
  /** Names of the lines to draw darker. */
  lines?: readonly string[];
  /** The size at which colours and dots stop growing; by default the largest shown. */
  limit?: number;
}

/** The scene in a panel of a given size. */
interface View {
  plan: Plan;
  /** Lines, dots and rings. Only the dots, last but one, depend on the step. */
  traces(step: number): Spec[];
  /** A circled station is named at the first step, and another at its peak. Without a step, all are. */
  tags(step?: number): Spec[];
}

interface Scene {
  aspect: number;
  colours: Spec;
  /** By position in `steps`. */
  captions: string[];
  view(width: number, height: number, isStill: boolean): View;
}

function sceneOf(values: Values | Anomalies, network: Network, options: MapOptions): Scene {
  const { steps, names, times, circled = [], frame, label = "Anomaly (S)" } = withLabels(options, values);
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
  const linked = network.links.flatMap(({ from, to }) => [from, to]);
  for (const sensor of [
    ...circled,
    ...(options.named ?? []),
    ...(frame === "network" ? [] : (frame ?? [])),
    ...linked,
  ])
    checkIndex("sensor", sensor, grid.rows);

  const whole = planOf(network, names);
  const sizeAt = (sensor: number, step: number): number => Math.abs(grid.get(sensor, step)) || 0;
  const peaks = new Map(
    [...whole.places.keys()].map((sensor) => [
      sensor,
      Math.max(...steps.map((step) => sizeAt(sensor, step))),
    ]),
  );
  const largest = largestSize([...peaks.values()]);
  const event = [...peaks.keys()]
    .filter((sensor) => peaks.get(sensor)! >= EVENT_SHARE * largest)
    .sort((first, second) => peaks.get(second)! - peaks.get(first)!);
  const { limit = largest, named = circled.length > 0 ? circled : event.slice(0, 1) } = options;
  const framed = frame === "network" ? whole : framePlan(whole, [...(frame ?? event), ...circled, ...named]);

  const view = (width: number, height: number, isStill: boolean): View => {
    const { plan: filled, scale } = fillPanel(framed, width, height);
    const plan = isStill ? cropPlan(filled) : filled;
    const diameter = dotDiameter(plan, event, scale);
    const placesOf = (sensors: readonly number[]): Place[] =>
      sensors.flatMap((sensor) => plan.places.get(sensor) ?? []);
    const tags = nameTags(plan, placesOf(named), placesOf([...event, ...circled]), scale, diameter + 4);
    return {
      plan,
      traces: (step) => [
        ...lineTraces(plan, options.lines),
        dotTrace(plan, (sensor) => grid.get(sensor, step), { limit, diameter, shapes: true }),
        ringTrace(plan, circled, diameter),
      ],
      tags: (step) =>
        placesOf(named).flatMap(({ sensor }, at) => {
          const isDue =
            step === undefined ||
            (circled.includes(sensor) ? step === steps[0] : sizeAt(sensor, step) === peaks.get(sensor));
          return isDue ? [tags[at]] : [];
        }),
    };
  };
  return {
    aspect: planAspect(framed, 1.7),
    colours: mapColours(limit, label),
    captions: steps.map(timeLabeller(times)),
    view,
  };
}

/** For a figure that is wider than tall, with its rows evenly filled. */
function columnsFor(count: number, aspect: number): number {
  const rows = Math.max(Math.round(Math.sqrt(count / (1.3 * aspect))), Math.ceil(count / 6));
  return Math.ceil(count / rows);
}

/** A small map of the event for each of `steps`, on one colour scale. */
export function mapGridFigure(
  sparse: Values | Anomalies,
  network: Network,
  options: MapOptions & { columns?: number },
): Figure {
  const { aspect, colours, captions, view } = sceneOf(sparse, network, options);
  const { steps, title, columns = columnsFor(steps.length, aspect) } = options;
  checkCounts({ columns });
  const margin = { l: 8, r: 92, t: title ? 64 : 28, b: 8 };
  const [width, gapAcross] = [Math.min(800, 400 * columns), 8];
  const across = panelWidth(width, columns, gapAcross);
  const sizes = { width, height: across * aspect, gapAcross, gapDown: 26, narrowest: 90, keepsShape: true };
  const { panels, height, meta } = panelGrid(steps.length, columns, sizes);
  const { plan, traces, tags } = view(across, sizes.height, true);
  const short = withoutSharedDate(captions);
  const edge = (range: number[]): Spec => ({
    range: [...range],
    showline: true,
    mirror: true,
    linecolor: FAINT,
    showticklabels: false,
    showgrid: false,
    zeroline: false,
  });
  const layout = baseLayout({
    title,
    margin,
    meta,
    width: width + margin.l + margin.r,
    height: Math.round(height + margin.t + margin.b),
    annotations: panels.flatMap(({ axes, heading }, index) => [
      heading(index === 0 ? captions[0] : short[index]),
      ...tags(steps[index]).map((tag) => ({ ...tag, xref: axes.xaxis, yref: axes.yaxis })),
    ]),
    ...colours,
    ...Object.assign(
      {},
      ...panels.map(({ place, axes }) =>
        place(edge(plan.xRange), { ...edge(plan.yRange), scaleanchor: axes.xaxis }),
      ),
    ),
  });
  return {
    data: panels.flatMap(({ axes }, index) => traces(steps[index]).map((trace) => ({ ...trace, ...axes }))),
    layout,
  };
}

/** One map with a time slider and a play button. It opens at `start`, by default the first of `steps`. */
export function mapAnimationFigure(
  sparse: Values | Anomalies,
  network: Network,
  options: MapOptions & { start?: number },
): Figure {
  const { aspect, colours, captions, view } = sceneOf(sparse, network, options);
  const { steps, title, start = steps[0] } = options;
  if (!steps.includes(start))
    throw new InputError(`\`start\` ${start} is not among \`steps\`; give one of them`);
  const margin = { l: 8, r: 92, t: title ? 44 : 8, b: 96 };
  const [width, height] = [660, Math.round(Math.min(480, 660 * aspect))];
  const { plan, traces, tags } = view(width, height, false);
  const data = traces(start);
  const frames = steps.map((step) => ({
    name: String(step),
    traces: [data.length - 2],
    data: traces(step).slice(-2, -1),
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
    currentvalue: { prefix: plotlyText(date), xanchor: "right" },
    steps: frames.map(({ name }, index) => ({
      label: plotlyText(labels[index]),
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
    width: width + margin.l + margin.r,
    height: height + margin.t + margin.b,
    margin,
    annotations: tags(),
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
