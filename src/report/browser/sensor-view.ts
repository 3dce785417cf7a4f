import { span } from "../../figures/grid";
import { sensorFigure } from "../../figures/sensor";
import { INK, type Spec } from "../../figures/theme";
import { breakLines } from "../../figures/time-axis";
import { MARKED } from "../detect/style";
import { amount, counted, signed } from "../detect/wording";
import { effectsViews } from "./effects-view";
import { element } from "./elements";
import { eventsAt, listEventsAt } from "./event-filters";
import type { Choice, Explorer, View } from "./explorer";
import { labelFrames } from "./labels-view";
import { band, fixedAxes, Plot } from "./plot";

/** More marks than this would slow the plot, and hide the curve. */
const MOST_MARKS = 200;

function addControls(explorer: Explorer, select: HTMLSelectElement): void {
  for (let sensor = 0; sensor < explorer.data.sensors; sensor++)
    select.add(new Option(explorer.words.name(sensor), String(sensor)));
  select.onchange = () => listEventsAt(explorer, Number(select.value));
  element("sensor-events").onclick = () => {
    listEventsAt(explorer, explorer.choice.sensor);
    element("events").scrollIntoView({ block: "nearest" });
  };
  const zoom = (factor: number): void => {
    const { from, to, step } = explorer.choice;
    const reach = (factor * (to - from)) / 2;
    explorer.choose(explorer.stretch(step - reach, step + reach));
  };
  element("zoom-in").onclick = () => zoom(1 / 3);
  element("zoom-out").onclick = () => zoom(3);
  element("whole").onclick = () => explorer.choose(explorer.whole);
}

/** The event as a patch, a bar over each event of the sensor, and the chosen step as a line. */
function shapes({ data, times, words }: Explorer, choice: Choice): Spec[] {
  const { event, sensor, step, from, to } = choice;
  // Even one step of a long record gets a bar that can be seen.
  const reach = Math.max(0.5, (to - from) / 300);
  return [
    ...eventsAt(data, sensor)
      .filter(({ start, end }) => start <= to && from <= end)
      .slice(0, MOST_MARKS)
      .map(({ start, end }) =>
        band(start - reach, end + reach, { name: "Events at this sensor", y0: 0.975, fillcolor: MARKED }),
      ),
    ...labelFrames(data, choice),
    ...breakLines(times, from, to),
    ...(event
      ? [
          band(event.start - 0.5, event.end + 0.5, {
            name: `Event ${event.rank}`,
            fillcolor: INK,
            opacity: 0.09,
            layer: "below",
          }),
        ]
      : []),
    band(step, step, { name: words.time(step), type: "line", line: { color: "#0b62a4", width: 1 } }),
  ];
}

function note({ data, cells }: Explorer, { event, sensor, from, to }: Choice): string {
  const isCoarse = data.tiles[0].width > 1;
  const width = isCoarse
    ? span(from, to).reduce((most, step) => Math.max(most, cells.widthAt(sensor, step)), 1)
    : 1;
  return [
    width > 1 && `Coarse: one value stands for up to ${width} steps.`,
    event && event.start <= to && from <= event.end && `The grey patch is event ${event.rank}.`,
    data.labels && "A green frame is a label that was found, and a dashed one a label that was missed.",
    data.events.length > 0 && "Purple marks this sensor's events, here and in the list.",
    data.network && "The blue line is the map's time.",
  ]
    .filter(Boolean)
    .join(" ");
}

const inFull = (value: number): string => value.toLocaleString("en", { maximumSignificantDigits: 7 });

/** The values at the chosen step, for a reader with no pointer to hover. */
function reading({ cells, words }: Explorer, { sensor, step }: Choice): string {
  const [observed, expected, score] = (["observed", "expected", "score"] as const).map((layer) =>
    cells.grid(layer).get(sensor, step),
  );
  const [value, verdict] = Number.isNaN(observed)
    ? ["no data", ""]
    : [
        `observed ${inFull(observed)}`,
        `, score ${signed(score)}. The score pools the steps around this one, so it can be large where this value is near.`,
      ];
  return `${words.time(step)}: ${value}, expected ${amount(expected)}${verdict}`;
}

/** The curves, and the marks on them, which change more often. */
export function sensorViews(explorer: Explorer): View[] {
  const { cells, times, words } = explorer;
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
      const { length } = eventsAt(explorer.data, sensor);
      Object.assign(element("sensor-events"), {
        textContent: length > 0 ? `List its ${counted(length, "event")}` : "No event at this sensor",
        disabled: length === 0,
      });
      const options = { times, from, to, title: "", maxTicks: Math.max(3, Math.floor(plot.width / 90)) };
      const figure = sensorFigure(cells.grid("observed"), parts, sensor, options);
      return plot.draw(`${words.name(sensor)}, ${words.when(from, to)}`, figure, {
        height: plot.width < 350 ? 320 : 390,
        margin: { l: 56, r: 32, t: 28, b: 40 },
        shapes: shapes(explorer, choice),
        ...fixedAxes(figure, "yaxis", "yaxis2"),
      });
    },
  };
  const marks: View = {
    inputs: ({ sensor, step }) => [sensor, step],
    draw(choice) {
      element("reading").textContent = reading(explorer, choice);
      return plot.mark(shapes(explorer, choice));
    },
  };
  return [curves, marks, ...effectsViews(explorer)];
}
