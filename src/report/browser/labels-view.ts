import type { Spec } from "../../figures/theme";
import type { ReportData } from "../detect/data";
import { FOUND, MISSED } from "../detect/style";
import { surroundings } from "../detect/tiles";
import { counted } from "../detect/wording";
import { control, element, make } from "./elements";
import type { Choice, Explorer, View } from "./explorer";
import { band } from "./plot";
import { RowList } from "./row-list";

type Label = NonNullable<ReportData["labels"]>[number];

/** A frame around each of the chosen sensor's labels that is in view: solid if it was found, dashed if missed. */
export function labelFrames({ labels = [] }: ReportData, { sensor, from, to }: Choice): Spec[] {
  return labels
    .filter(({ start, end, sensors }) => start <= to && from <= end && sensors.includes(sensor))
    .map(({ start, end, delay }) =>
      band(Math.max(start, from) - 0.5, Math.min(end, to) + 0.5, {
        name: delay === null ? "Label, missed" : "Label, found",
        line: delay === null ? { color: MISSED, width: 1.5, dash: "dash" } : { color: FOUND, width: 1.5 },
      }),
    );
}

/** Shows a label at the sensor that scores highest in it. */
function showLabel(explorer: Explorer, label: Label): void {
  const score = explorer.cells.grid("score");
  let peak = { sensor: label.sensors[0], step: label.start, size: 0 };
  for (const sensor of label.sensors) {
    for (let step = label.start; step <= label.end; step++) {
      const size = Math.abs(score.get(sensor, step));
      if (size > peak.size) peak = { sensor, step, size };
    }
  }
  const place = explorer.data.labels!.indexOf(label);
  explorer.choose({
    event:
      label.delay === null ? undefined : explorer.data.events.find(({ labels }) => labels?.includes(place)),
    label: place,
    sensor: peak.sensor,
    step: peak.step,
    ...surroundings(label, explorer.data),
  });
  element("sensor-view").scrollIntoView({ behavior: "smooth", block: "nearest" });
}

function cellsOf(
  { data, words }: Explorer,
  { start, end, sensors, description, delay }: Label,
): HTMLElement[] {
  const others = sensors.length > 1 ? ` and ${counted(sensors.length - 1, "other")}` : "";
  const place = sensors.length === data.sensors && others ? "All sensors" : words.name(sensors[0]) + others;
  const verdict = delay === null ? "Missed" : delay === 0 ? "Found" : `Found after ${counted(delay, "step")}`;
  return [
    make(
      "td",
      {},
      ...(description ? [make("b", {}, description), make("br")] : []),
      `${place}, ${words.when(start, end)}`,
    ),
    make("td", {}, make("span", { className: `tag ${delay === null ? "missed" : "found"}` }, verdict)),
  ];
}

/** Names the chosen label, and the event that found it. */
function labelText({ data, words }: Explorer, { label, event }: Choice): string {
  if (label === undefined) return "";
  const { description, start, end, delay } = data.labels![label];
  const verdict = event
    ? `was found by event ${event.rank}`
    : delay === null
      ? "was missed"
      : "stood out, but is in no listed event";
  return `Label ${label + 1}${description ? `, “${description}”` : ""}, ${words.when(start, end)}, ${verdict}.`;
}

export function labelsViews(explorer: Explorer, labels: Label[]): View[] {
  const select = control("labels");
  const list = new RowList<Label>("label-list", "label", {
    numberOf: (label) => labels.indexOf(label) + 1,
    cellsOf: (label) => cellsOf(explorer, label),
    choose: (label) => showLabel(explorer, label),
  });
  const rows: View = {
    inputs: () => [select.value],
    draw: () =>
      list.show(labels.filter(({ delay }) => select.value !== (delay === null ? "found" : "missed"))),
  };
  const marks: View = {
    inputs: ({ label }) => [label],
    draw(choice) {
      element("chosen-label").textContent = labelText(explorer, choice);
      list.highlight((each) => each === labels[choice.label ?? -1]);
    },
  };
  return [rows, marks];
}
