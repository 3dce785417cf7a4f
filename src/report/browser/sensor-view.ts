import { span } from "../../figures/grid";
import { sensorFigure } from "../../figures/sensor";
import { INK, type Spec } from "../../figures/theme";
import { breakLines } from "../../figures/time-axis";
import { nameOf } from "../detect/wording";
import type { Choice, Explorer, View } from "./explorer";
import { labelFrames } from "./labels-view";
import { band, element, fixedAxes, Plot } from "./plot";

function addControls(explorer: Explorer, select: HTMLSelectElement): void {
  const { sensors, names } = explorer.data;
  for (let sensor = 0; sensor < sensors; sensor++)
    select.add(new Option(nameOf(names, sensor), String(sensor)));
  select.onchange = () => explorer.choose({ sensor: Number(select.value) });
  const zoom = (factor: number): void => {
    const { from, to, step } = explorer.choice;
    const reach = (factor * (to - from)) / 2;
    explorer.choose(explorer.stretch(step - reach, step + reach));
  };
  element("zoom-in").onclick = () => zoom(1 / 3);
  element("zoom-out").onclick = () => zoom(3);
  element("whole").onclick = () => explorer.choose(explorer.whole);
}

/** The event as a patch, and the map's step as a line. */
function shapes({ data, times }: Explorer, choice: Choice): Spec[] {
  const { event, step, from, to } = choice;
  return [
    ...labelFrames(data, choice),
    ...breakLines(times, from, to),
    ...(event
      ? [band(event.start - 0.5, event.end + 0.5, { fillcolor: INK, opacity: 0.09, layer: "below" })]
      : []),
    ...(data.network ? [band(step, step, { type: "line", line: { color: "#0b62a4", width: 1 } })] : []),
  ];
}

function note({ data, cells }: Explorer, { event, sensor, from, to }: Choice): string {
  const isCoarse = data.tiles[0].width > 1;
  const width = isCoarse
    ? span(from, to).reduce((most, step) => Math.max(most, cells.widthAt(sensor, step)), 1)
    : 1;
  return [
    width > 1 && `Coarse: one value stands for up to ${width} steps.`,
    event &&
      event.start <= to &&
      from <= event.end &&
      `The grey patch is event ${data.events.indexOf(event) + 1}.`,
    data.labels && "A green frame is a label that was found, and a dashed one a label that was missed.",
    data.network && "The blue line is the map's time.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** The curves, and the marks on them, which change more often. */
export function sensorViews(explorer: Explorer): View[] {
  const { cells, times } = explorer;
  const select = element<HTMLSelectElement>("sensor");
  addControls(explorer, select);
  const plot = new Plot("sensor-plot", {
    click: ({ x }) => explorer.choose({ step: Math.round(x) }),
    zoom: (from, to) => explorer.choose(explorer.stretch(from, to)),
    reset: () => explorer.choose(explorer.whole),
  });
  const parts = {
    lowRank: cells.grid("expected"),
    sparse: cells.grid("sparse"),
    routine: explorer.data.hasRoutine ? cells.grid("routine") : undefined,
  };
  const curves: View = {
    inputs: ({ event, sensor, from, to }) => [event, sensor, from, to],
    draw(choice) {
      const { sensor, from, to } = choice;
      select.value = String(sensor);
      element("sensor-note").textContent = note(explorer, choice);
      const options = { times, from, to, title: "", maxTicks: Math.max(3, Math.floor(plot.width / 90)) };
      const figure = sensorFigure(cells.grid("observed"), parts, sensor, options);
      return plot.draw(figure, {
        height: plot.width < 350 ? 320 : 390,
        margin: { l: 56, r: 32, t: 28, b: 40 },
        shapes: shapes(explorer, choice),
        ...fixedAxes(figure, "yaxis", "yaxis2"),
      });
    },
  };
  const marks: View = { inputs: ({ step }) => [step], draw: (choice) => plot.mark(shapes(explorer, choice)) };
  return [curves, marks];
}
