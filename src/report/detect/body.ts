// The report's text, and the empty places that its script draws in.
import { spanLabeller } from "../../figures/time-labels";
import { escapeHtml } from "../page-text";
import { aboutHtml, placesHtml, warningsHtml } from "./about";
import type { ReportContent } from "./content";
import type { ReportData } from "./data";
import { labelsHtml, labelTagHtml } from "./labels";
import { amount, counted, headline, nameOf, signed, totals } from "./wording";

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
<a href="#about">What was read, and the settings</a></p>
${warningsHtml(content)}${width > 1 ? reduced : ""}</header>`;
}

function eventsHtml(content: ReportContent, { events, names, sensors }: ReportData, when: SpanLabel): string {
  const { events: all, threshold } = content;
  if (events.length === 0)
    return `<p>No event: nothing stands out at the threshold of ${threshold}. A lower <code>--threshold</code> finds weaker ones.</p>`;
  const rows = events.map((event, index) => {
    const others = event.sensors.length > 1 ? ` and ${counted(event.sensors.length - 1, "other")}` : "";
    const time = escapeHtml(when(event.start, event.end));
    const place =
      event.kind === "network"
        ? `at ${counted(event.sensors.length, "sensor")}`
        : `at <b>${escapeHtml(nameOf(names, event.peakSensor))}</b>${others}`;
    return `<tr data-event="${index}"><td><button aria-label="Show event ${index + 1}">${index + 1}</button></td>
<td>${headline(event)}${sensors > 1 ? ` ${place}` : ""}<br>${time}<br>
<span class="note">${totals(event)}</span>${labelTagHtml(content, index)}</td>
<td class="number ${event.peakScore < 0 ? "below" : "above"}">${signed(event.peakScore)}</td></tr>`;
  });
  const listed =
    all.length > events.length
      ? `The first ${events.length} of ${amount(all.length)}; events.csv has all.`
      : "Strongest first.";
  return `<p class="note">${listed} Choose one to see it.</p>
<div class="list"><table><thead><tr><th>#</th><th>${sensors > 1 ? "What, where and when" : "What and when"}</th><th class="number" title="The score at the event's peak. Events are ranked by all their cells.">Peak</th></tr></thead>
<tbody>${rows.join("\n")}</tbody></table></div>`;
}

const SENSOR = `<section id="sensor-view"><div class="bar"><h2>Sensor</h2>
<select id="sensor" aria-label="Sensor"></select>
<span class="group"><button id="zoom-in" aria-label="Zoom in">+</button><button id="zoom-out" aria-label="Zoom out">−</button><button id="whole" title="Show the whole record">All</button></span></div>
<div id="sensor-plot"></div><p class="note" id="sensor-note"></p><div id="members"></div></section>`;

function mapHtml(content: ReportContent, { network, sensors }: ReportData): string {
  if (!network) {
    const hint = `<p class="note">For a map of how events spread, pass <code>--stations</code> (positions),
<code>--edges</code> (links) or both.</p>`;
    return content.network ? placesHtml(content) : sensors > 1 ? hint : "";
  }
  return `<section id="map-view"><div class="bar"><h2>Map</h2><output id="map-time" for="slider"></output>
<select id="map-layer" aria-label="Values on the map"><option value="sparse">S</option><option value="score">Score</option></select></div>
<div class="bar"><span class="group"><button id="earlier" aria-label="One step earlier">‹</button><button id="play">Play</button><button id="later" aria-label="One step later">›</button></span>
<input type="range" id="slider" aria-label="Time"></div>
<div id="map-plot"></div><p class="note" id="map-note"></p>${placesHtml(content)}</section>`;
}

const NETWORK = `<section id="network-view"><h2>The network against its routine</h2><div id="network-plot"></div>
<p class="note">How far most sensors are from what they do on other days of the same kind. Beyond a dotted line, that is a
network-wide event. Click to see a time.</p></section>`;

const HEATMAP = `<section id="heatmap-view"><div class="bar"><h2>Sensors × time</h2>
<select id="heatmap-layer" aria-label="Values in the heatmap"><option value="score">Score</option><option value="sparse">Anomaly (S)</option>
<option value="observed">Observed</option><option value="expected">Expected (L)</option><option value="routine">Routine</option></select>
<button id="heatmap-whole" title="Show the whole record">All</button></div><div id="heatmap-plot"></div>
<p class="note"><span id="score-note">The score is the distance from the expected value in units of the sensor's noise.</span>
Grey is a gap, and the frame is the sensor view. Click a cell to see it, or drag to zoom.</p></section>`;

export function bodyHtml(content: ReportContent, data: ReportData): string {
  const when = spanLabeller(content.recording.times ?? content.recording.timeLabels);
  return `${headerHtml(content, data, when)}
<div class="explorer"><section id="events"><h2>Events</h2>${eventsHtml(content, data, when)}</section>
<div class="views${data.network ? " with-map" : ""}">${SENSOR}${mapHtml(content, data)}${labelsHtml(content, data, when)}${data.networkScore ? NETWORK : ""}${HEATMAP}</div></div>
${aboutHtml(content, data)}\n`;
}
