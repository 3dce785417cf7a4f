// The report's text, and the empty places that its script draws in.
import { spanLabeller } from "../../figures/time-labels";
import { escapeHtml } from "../page-text";
import { aboutHtml, placesHtml, warningsHtml } from "./about";
import type { ReportContent } from "./content";
import type { ReportData } from "./data";
import { listHtml, selectHtml } from "./controls";
import { labelsHtml } from "./labels";
import { amount, counted, KINDS } from "./wording";

type SpanLabel = (first: number, last: number) => string;

function headerHtml(content: ReportContent, data: ReportData, when: SpanLabel): string {
  const { recording, outcome, events } = content;
  const facts = [
    `${counted(data.sensors, "sensor")} × ${counted(data.steps, "step")}`,
    ...(recording.times || recording.timeLabels ? [when(0, data.steps - 1)] : []),
    outcome.options.model,
    counted(events.length, "event"),
  ];
  const [{ width }] = data.tiles;
  const reduced = `<p class="warning" id="reduced">This page is reduced: ${amount(data.sensors * data.steps)} cells
are too many for it, so one value stands for ${width} steps (the mean of the data and of L, the largest S and
score). The strongest events are kept in more detail, and each view says when it is coarse. The CSV files hold every cell.</p>`;
  return `<header><h1>Anomalies in ${escapeHtml(recording.source.name)}</h1>
<p class="facts">${facts.map((fact) => `<span>${escapeHtml(fact)}</span>`).join("")}
<span class="links"><a href="#sensor">Sensor</a>${data.network ? '<a href="#play">Map</a>' : ""}<a href="#about">What was read, and the settings</a></span></p>
${warningsHtml(content)}${width > 1 ? reduced : ""}</header>`;
}

const ORDERS = {
  "": "Strongest first",
  date: "By date",
  loss: "Largest loss first",
  gain: "Largest gain first",
  kind: "By kind",
  sensor: "By peak sensor",
  width: "Most sensors first",
  length: "Longest first",
};

function eventsHtml({ events, sensors, threshold }: ReportData): string {
  if (events.length === 0)
    return `<p>No event: nothing stands out at the threshold of ${threshold}. A lower <code>--threshold</code> finds weaker ones.</p>`;
  return `<div id="filters">
<input type="search" name="search" list="sensor-names" placeholder="Search sensors by name" aria-label="Search sensors by name" autocomplete="off"${sensors > 1 ? "" : " hidden"}>
<datalist id="sensor-names"></datalist>
${selectHtml("kind", "Kind", { "": "All kinds", ...KINDS })}
${selectHtml("direction", "Direction", { "": "Any direction", drop: "Drops", rise: "Rises" })}
${selectHtml("date", "Date", { "": "All dates" })}${selectHtml("order", "Order", ORDERS)}</div>
<p class="note"><output id="event-count"></output> <button id="all-events">Show all</button></p>
${listHtml("event-list", ["#", sensors > 1 ? "What, where and when" : "What and when", "Net"])}`;
}

const STORY = `<section id="story-view" hidden><h2 id="story-title"></h2><p id="story"></p></section>`;

const SPREAD = `<section id="spread-view" hidden><h2 id="spread-title"></h2><div class="pair">
${listHtml("members", ["#", "Sensor", "Onset", "End", "Links", "Peak", "Net"])}<div id="arrival-plot"></div></div>
<div id="space-time-plot"></div></section>`;

const SENSOR = `<section id="sensor-view"><div class="bar"><h2>Sensor</h2>
<select id="sensor" aria-label="Sensor"></select>
<span class="group"><button id="zoom-in" aria-label="Zoom in">+</button><button id="zoom-out" aria-label="Zoom out">−</button><button id="whole" title="Show the whole record">All</button></span></div>
<p id="chosen-label"></p><div id="sensor-plot"></div><p id="reading"></p><p class="note" id="sensor-note"></p><div id="effects-plot"></div><p class="note" id="effects-note"></p><p><button id="sensor-events"></button></p></section>`;

const MAP_LAYERS = { "": "Anomaly", score: "Score", departure: "Against the routine" };
const HEATMAP_LAYERS = {
  score: "Score",
  sparse: "Anomaly (S)",
  observed: "Observed",
  expected: "Expected (L)",
  routine: "Routine",
};

function mapHtml(content: ReportContent, { network, places }: ReportData): string {
  if (!network) {
    const hint = `<p class="note">For a map of how events spread, pass <code>--stations</code> (positions),
<code>--edges</code> (links) or both.</p>`;
    return content.network ? placesHtml(content) : places > 1 ? hint : "";
  }
  return `<section id="map-view"><div class="bar"><h2>Map</h2><output id="map-time" for="slider"></output>
${selectHtml("map-layer", "Values on the map", MAP_LAYERS)}</div>
<div class="bar"><span class="group"><button id="earlier" aria-label="One step earlier">‹</button><button id="play">Play</button><button id="later" aria-label="One step later">›</button></span>
<input type="range" id="slider" aria-label="Time"></div>
<div id="map-plot"></div><p class="note" id="map-note"></p>${placesHtml(content)}</section>`;
}

const NETWORK = `<section id="network-view"><h2>The network against its routine</h2><div id="network-plot"></div>
<p class="note">How far most sensors are from what they do on other days of the same kind. Beyond a dotted line, that is a
network-wide event, if the sensors move together. Click to see a time.</p></section>`;

const HEATMAP = `<section id="heatmap-view"><div class="bar"><h2>Sensors × time</h2>
${selectHtml("heatmap-layer", "Values in the heatmap", HEATMAP_LAYERS)}
<button id="heatmap-whole" title="Show the whole record">All</button></div><div id="heatmap-plot"></div>
<p class="note"><span id="score-note">The score is the distance from what is expected, pooled over the steps around, in units of the sensor's noise.
To be listed, it must also stand out from what that sensor usually scores at that level.</span>
Grey is a gap, and the frame is the sensor view. Click a cell to see it, or drag to zoom.</p></section>`;

export function bodyHtml(content: ReportContent, data: ReportData): string {
  const when = spanLabeller(content.recording.times ?? content.recording.timeLabels);
  return `${headerHtml(content, data, when)}
<div class="explorer"><section id="events"><h2>Events</h2>${eventsHtml(data)}</section>
<div class="views${data.network ? " with-map" : ""}">${STORY}${SENSOR}${mapHtml(content, data)}${SPREAD}${labelsHtml(content)}${data.networkScore ? NETWORK : ""}${HEATMAP}</div></div>
${aboutHtml(content, data)}\n`;
}
