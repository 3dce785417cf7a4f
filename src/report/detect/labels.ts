// The report's account of the user's labels.
import type { LabelComparison, LabelFigures } from "../../metrics/label-comparison";
import { tableHtml } from "../table";
import type { ReportContent } from "./content";
import { listHtml, selectHtml } from "./controls";
import { amount } from "./wording";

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

export function labelsHtml(content: ReportContent): string {
  if (!content.labels) return "";
  const choice = selectHtml("labels", "Labels to list", {
    "": "All labels",
    missed: "Missed",
    found: "Found",
  });
  return `<section id="labels"><div class="bar"><h2>Against your labels</h2>${choice}</div>
${figuresHtml(content, content.labels)}${listHtml("label-list", ["#", "Label", ""])}</section>`;
}
