import type { Network } from "../../series/network";
import { type Plan, planAspect, planOf } from "../../figures/map-plan";
import { dotTrace, lineTraces, mapAxes, mapColours, ringTrace } from "../../figures/map-traces";
import { shorten } from "../../figures/series-options";
import { baseLayout, INK, plotlyText, type Spec } from "../../figures/theme";
import type { Shown } from "./cells";
import { colourLimit } from "./colour-limit";
import { control, element } from "./elements";
import { clamp, type Explorer, type View } from "./explorer";
import { LAYER_LABELS, Plot } from "./plot";

const FRAME_MILLISECONDS = 500;

function addControls(explorer: Explorer, slider: HTMLInputElement): void {
  const play = element("play");
  const move = (by: number): void => explorer.choose({ step: explorer.choice.step + by });
  let timer: number | undefined;
  const pause = (): void => {
    clearInterval(timer);
    timer = undefined;
    play.textContent = "Play";
  };
  const advance = (): void => {
    if (explorer.choice.step === explorer.choice.to) pause();
    // A slow machine plays slower, and leaves out no step.
    else if (!explorer.isDrawing) move(1);
  };
  play.onclick = () => {
    if (timer !== undefined) return pause();
    const { event, step, from, to } = explorer.choice;
    // Fresh from the list, an event plays from just before its start, so that its spread is seen whole.
    if (step === event?.peakStep) explorer.choose({ step: event.start - 1 });
    else if (step === to) explorer.choose({ step: from });
    play.textContent = "Pause";
    timer = setInterval(advance, FRAME_MILLISECONDS);
  };
  element("events").addEventListener("click", pause);
  element("earlier").onclick = () => move(-1);
  element("later").onclick = () => move(1);
  slider.oninput = () => explorer.choose({ step: slider.valueAsNumber });
}

/** The name of the ringed station, on the side that has room. */
function nameTags({ places, xRange }: Plan, sensor: number, diameter: number): Spec[] {
  const place = places.get(sensor);
  if (!place) return [];
  const side = place.x < (xRange[0] + xRange[1]) / 2 ? 1 : -1;
  return [
    {
      x: place.x,
      y: place.y,
      text: plotlyText(shorten(place.name, 22)),
      xanchor: side > 0 ? "left" : "right",
      ax: side * (diameter / 2 + 18),
      ay: -(diameter / 2 + 18),
      standoff: diameter / 2 + 3,
      arrowhead: 0,
      arrowwidth: 1,
      arrowcolor: INK,
      bgcolor: "#ffffffb0",
    },
  ];
}

export function mapView(explorer: Explorer, network: Network): View {
  const { data, cells } = explorer;
  const slider = element<HTMLInputElement>("slider");
  const select = control("map-layer");
  addControls(explorer, slider);
  // The map shows the measure of the chosen sensor.
  const firstRow = (sensor: number): number => sensor - (sensor % data.places);
  const plot = new Plot("map-plot", {
    click: ({ customdata }) =>
      explorer.choose({ sensor: firstRow(explorer.choice.sensor) + Number(customdata) }),
    zoom: (...area) => explorer.choose({ area: area.map((value) => Number(value.toFixed(2))) }),
    reset: () => explorer.choose({ area: undefined }),
  });
  const plans = new Map<number, Plan>();
  const limits = new Map<string, number>();
  const label = explorer.words.time;
  const note = (plan: Plan, step: number): string => {
    const width = [...plan.places.keys()].reduce(
      (most, sensor) => Math.max(most, cells.widthAt(sensor, step)),
      1,
    );
    return [
      width > 1 && `Coarse: a dot shows the largest value of up to ${width} steps.`,
      !network.stations.some(Boolean) && "Laid out from the links, so not to scale.",
      "Blue is below expected, red above. Click a station to see its flow.",
    ]
      .filter(Boolean)
      .join(" ");
  };
  return {
    inputs: ({ event, sensor, step, from, to, area }) => [event, sensor, step, from, to, area, select.value],
    draw({ event, sensor: row, step, from, to, area }) {
      const [first, sensor] = [firstRow(row), row % data.places];
      if (!plans.has(first)) plans.set(first, planOf(network, data.names?.slice(first)));
      const whole = plans.get(first)!;
      const plan: Plan = area ? { ...whole, xRange: [area[0], area[1]], yRange: [area[2], area[3]] } : whole;
      Object.assign(slider, { min: from, max: to, value: step, ariaValueText: label(step) });
      element("map-time").textContent = label(step);
      element("map-note").textContent = note(plan, step);
      // L follows a network event, which leaves nothing of it in S.
      const layer = (select.value || (event?.kind === "network" ? "departure" : "sparse")) as Shown;
      const key = `${layer} ${event?.rank} ${first}`;
      if (!limits.has(key)) limits.set(key, colourLimit(explorer, layer, event, first));
      const [grid, limit] = [cells.grid(layer), limits.get(key)!];
      const height = Math.round(
        clamp((plot.width - 70) * planAspect(whole), Math.min(0.9 * plot.width, 400), 440),
      );
      const diameter = clamp((0.7 * Math.min(height, plot.width - 70)) / Math.sqrt(plan.places.size), 9, 24);
      const dots = dotTrace(plan, (place) => grid.get(first + place, step), { limit, diameter });
      // Among dots that overlap, Plotly picks the smallest. Points of one size make it pick the nearest.
      const targets = { ...dots, marker: { size: 1, opacity: 0 } };
      const layout = baseLayout({
        height,
        margin: { l: 0, r: 70, t: 0, b: 0 },
        annotations: nameTags(plan, sensor, diameter),
        ...mapColours(limit, LAYER_LABELS[layer]),
        ...mapAxes(plan),
      });
      return plot.draw(`${LAYER_LABELS[layer]}, ${label(step)}`, {
        data: [
          ...lineTraces(plan),
          { ...dots, hoverinfo: "skip" },
          ringTrace(plan, [sensor], diameter),
          targets,
        ],
        layout,
      });
    },
  };
}
