// What was read, how it was solved, and the warnings.
import { timeLabeller } from "../../figures/time-labels";
import { describeInterval } from "../../io/time/interval";
import { VERSION } from "../../io/version";
import { countMissing } from "../../series/series";
import { escapeHtml } from "../page-text";
import { displayNames, type ReportContent } from "./content";
import type { ReportData } from "./data";
import { amount, counted, nameOf } from "./wording";

function factsHtml(facts: Record<string, string | undefined>): string {
  const rows = Object.entries(facts).map(([name, value]) =>
    value === undefined ? "" : `<dt>${escapeHtml(name)}</dt><dd>${escapeHtml(value)}</dd>`,
  );
  return `<dl>${rows.join("")}</dl>`;
}

function messagesHtml(
  kind: string,
  messages: readonly string[],
  { respell = String }: ReportContent,
): string {
  return messages.map((message) => `<p class="${kind}">${escapeHtml(respell(message))}</p>`).join("");
}

export function warningsHtml(content: ReportContent): string {
  const { recording, outcome, network } = content;
  return messagesHtml(
    "warning",
    [
      ...recording.warnings,
      ...(network?.warnings ?? []),
      ...(content.labels?.warnings ?? []),
      ...outcome.warnings,
    ],
    content,
  );
}

/** Every sensor that the map lacks, and every station that the data lacks. */
export function placesHtml(content: ReportContent): string {
  const { stations, links, unmatchedStations = [] } = content.network!;
  const names = displayNames(content);
  const isGeographic = stations.some(Boolean);
  const linked = new Set(links.flatMap(({ from, to }) => (from === to ? [] : [from, to])));
  const absent = stations.flatMap((station, sensor) =>
    (isGeographic ? station : linked.has(sensor)) ? [] : [nameOf(names, sensor)],
  );
  const list = (heading: string, items: readonly string[]): string =>
    items.length === 0
      ? ""
      : `<details class="note unmatched"${items.length <= 10 ? " open" : ""}><summary>${heading}: ${amount(items.length)}</summary>
<ul>${items.map((item) => `<li>${escapeHtml(item)}</li>`).join("")}</ul></details>`;
  return (
    list(`Sensors left off the map for want of a ${isGeographic ? "position" : "position or link"}`, absent) +
    list("Stations that match no sensor", unmatchedStations)
  );
}

function inputFacts({ recording, network }: ReportContent): Record<string, string | undefined> {
  const { series, source, interval, times = recording.timeLabels } = recording;
  const missing = countMissing(series);
  const label = timeLabeller(times);
  const placed = network?.stations.filter(Boolean).length ?? 0;
  return {
    File: source.name,
    Sensors: amount(series.sensors),
    Steps: `${amount(series.steps)}${interval ? `, ${describeInterval(interval)} apart` : ""}`,
    First: times && label(0),
    Last: times && label(series.steps - 1),
    Missing: missing
      ? `${counted(missing, "cell")} (${amount((100 * missing) / series.values.length)}%)`
      : "none",
    Network: network && `${counted(placed, "position")}, ${counted(network.links.length, "link")}`,
    "SHA-256": source.sha256,
  };
}

function shown(value: unknown): string {
  if (typeof value !== "number" || (Number.isInteger(value) && value < 1e7)) return String(value);
  const rounded = Number(value.toPrecision(4));
  return rounded < 1e-3 || rounded >= 1e7 ? rounded.toExponential() : String(rounded);
}

function settings({ outcome, threshold }: ReportContent): Record<string, string> {
  const { model, ...options } = outcome.options;

  const entries = Object.entries({ model, ...options, threshold, version: `htrpca ${VERSION}` });
  return Object.fromEntries(
    entries.filter(([, value]) => value !== undefined).map(([name, value]) => [name, shown(value)]),
  );
}

export function aboutHtml(content: ReportContent, data: ReportData): string {
  const { recording, outcome, network, seconds } = content;
  const ending = outcome.status === "converged" ? "Converged in" : "Stopped at the limit of";
  return `<div id="about">
<section><h2>What was read</h2>${factsHtml(inputFacts(content))}
${messagesHtml("note", [...recording.notes, ...(network?.notes ?? []), ...(content.labels?.notes ?? [])], content)}</section>
<section><h2>Settings</h2>${factsHtml(settings(content))}${messagesHtml("note", outcome.notes, content)}</section>
<section><h2>Convergence</h2><p>${outcome.iterations > 0 ? `${ending} ${counted(outcome.iterations, "iteration")},` : "Ran in"} ${amount(seconds)} s.</p>
<div id="convergence-plot"${data.convergence.history.length === 0 ? " hidden" : ""}></div></section></div>`;
}
