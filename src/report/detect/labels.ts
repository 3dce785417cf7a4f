// The report's account of the user's labels.
import type { LabelComparison, LabelFigures } from "../../metrics/label-comparison";
import { escapeHtml } from "../page-text";
import { tableHtml } from "../table";
import type { ReportContent } from "./content";
import type { ReportData } from "./data";
import { amount, counted, nameOf } from "./wording";

const MOST_LABELS = 500;

export function listedLabels({ labels }: ReportContent): LabelComparison["labelled"] | undefined {
  return labels?.labelled.slice(0, MOST_LABELS);
}

/** For the list of reported events. */
export function labelTagHtml({ labels }: ReportContent, event: number): string {
  if (!labels) return "";
  const [first, ...others] = labels.matches[event];
  if (first === undefined) return '<br><span class="tag">No label</span>';
  const name = labels.labelled[first].description ?? `Label ${first + 1}`;
  return `<br><span class="tag found">${escapeHtml(name)}${others.length > 0 ? ` and ${others.length} more` : ""}</span>`;
}

function figuresHtml({ outcome, threshold }: ReportContent, labels: LabelComparison): string {
  const total = labels.labelled.length;
  const row = (name: string, figures: LabelFigures): (string | undefined)[] => [
    name,
    figures.averagePrecision?.toFixed(3),
    `${Math.round(figures.eventRecall! * total)} of ${total}`,
    figures.eventDelay?.toFixed(1),
    amount(figures.falseAlarms),
    figures.falseAlarmsPerDay?.toFixed(2),
  ];
  const { bestRule } = labels;
  return tableHtml({
    columns: ["", "Average precision", "Events found", "Delay in steps", "False alarms", "A day"],
    rows: [
      row(outcome.options.model, labels),
      ...(bestRule ? [row(`Best simple rule: ${bestRule.name}`, bestRule)] : []),
    ],
    caption: `Average precision needs no threshold; the others are at ${threshold}. A false alarm meets no label, and may still be real.`,
  });
}

export function labelsHtml(
  content: ReportContent,
  data: ReportData,
  when: (first: number, last: number) => string,
): string {
  const { labels } = content;
  if (!labels || !data.labels) return "";
  const rows = data.labels.map(({ start, end, sensors, description, delay }, index) => {
    const place =
      sensors.length === data.sensors && data.sensors > 1
        ? "All sensors"
        : nameOf(data.names, sensors[0]) +
          (sensors.length > 1 ? ` and ${counted(sensors.length - 1, "other")}` : "");
    const verdict =
      delay === null ? "Missed" : delay === 0 ? "Found" : `Found after ${counted(delay, "step")}`;
    return `<tr><td><button aria-label="Show label ${index + 1}">${index + 1}</button></td>
<td>${description ? `<b>${escapeHtml(description)}</b><br>` : ""}${escapeHtml(`${place}, ${when(start, end)}`)}</td>
<td><span class="tag ${delay === null ? "missed" : "found"}">${verdict}</span></td></tr>`;
  });
  const total = labels.labelled.length;
  const cut =
    total > rows.length ? `The first ${rows.length} of ${amount(total)}; labelled-events.csv has all. ` : "";
  return `<section id="labels"><h2>Against your labels</h2>${figuresHtml(content, labels)}
<p class="note">${cut}Choose a label to see it.</p>
<div class="list"><table><tbody>${rows.join("\n")}</tbody></table></div></section>`;
}
