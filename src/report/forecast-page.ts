// The page that `forecast` writes: a fan chart and a table for each sensor, drawn when it scrolls into view.
import { effectsFigure } from "../figures/effects";
import { type Fan, fanValues, forecastFigure } from "../figures/forecast";
import type { Grid } from "../figures/grid";
import type { Figure } from "../figures/theme";
import { timeAxis } from "../figures/time-axis";
import type { Times } from "../figures/time-labels";
import { describeInterval } from "../io/time/interval";
import { counted } from "../words";
import { type ForecastErrors, someHorizons } from "../online/forecast/accuracy";
import type { Outlook } from "../online/forecast/forecaster";
import type { FileRecording } from "../series/recording";
import type { Series } from "../series/series";
import { DRAW_FIGURE, embedJson, escapeHtml, fileLink, pageChunks } from "./page";
import { cellText, tableElement, tableHtml } from "./table";

export interface ForecastContent {
  recording: FileRecording;
  horizon: number;
  level: number;
  /** The step of the first forecast. In a backtest, `outlook` has those made `horizon` steps earlier. */
  first: number;
  outlook: Outlook;
  inner?: Outlook & { level: number };
  errors?: ForecastErrors[];
  /** By term: what it adds to the forecasts. */
  effects?: Record<string, Series>;
  /** Of the forecasts' steps. */
  labels: readonly string[];
  /** Of the data's steps, and of any after them. */
  times?: Times;
  hasCovariates: boolean;
  /** The names of the files beside the page. */
  files: readonly string[];
  notes: readonly string[];
  warnings: readonly string[];
}

/** A chart has at most so many forecasts, and all the charts together about the second number. */
const [MOST_STEPS, MOST_CELLS, LEAST_STEPS] = [1000, 300_000, 48];

const STYLE = `.chart { height: 340px; max-width: 900px; }
.chart.effects { height: 240px; }
section h3 { margin-bottom: 0; overflow-wrap: anywhere; }
details .scroll { max-height: 22em; overflow: auto; }
details td { white-space: nowrap; }
details thead th { position: sticky; top: 0; background: #fff; white-space: normal; }
input { font: inherit; padding: 4px 8px; }
@media (max-width: 600px) { th, td { padding: 5px 4px; font-size: 0.8rem; } }`;

/** The tables are made from the charts' values when they are opened, so the page holds each number once. */
const SCRIPT = `(async () => {
  const { figures, narrow, labels, columns } = JSON.parse(document.getElementById("template").textContent);
  const sections = [...document.querySelectorAll("section")];
  const valuesOf = (section) => JSON.parse(section.querySelector("script").textContent);
  const draw = async (section) => {
    for (const [index, chart] of [...section.querySelectorAll(".chart")].entries()) {
      if (chart.data) return;
      const { data, layout } = structuredClone(figures[index]);
      const values = valuesOf(section)[index];
      data.forEach((trace, at) => (trace.y = values[at]));
      if (chart.clientWidth < 600) Object.assign(layout.xaxis, narrow[index]);
      await (${DRAW_FIGURE})(chart, { data, layout: { ...layout, height: undefined } });
    }
  };
  const fill = (section) => {
    const body = section.querySelector("tbody");
    if (body.rows.length > 0) return;
    const values = valuesOf(section);
    // One precision for a sensor: four digits of its largest bound.
    const largest = Math.max(...values[0].slice(0, 2).flat().map(Math.abs)) || 1;
    const decimals = Math.min(20, Math.max(0, 3 - Math.floor(Math.log10(largest))));
    const text = (value) => (typeof value === "number" ? (Number(value.toFixed(decimals)) + 0).toFixed(decimals) : "–");
    labels.forEach((label, step) => {
      const row = body.insertRow();
      row.insertCell().textContent = label;
      for (const [figure, trace] of columns)
        Object.assign(row.insertCell(), { className: "number", textContent: text(values[figure][trace][step]) });
    });
  };
  const observer = new IntersectionObserver(
    (entries) => entries.forEach(({ isIntersecting, target }) => isIntersecting && draw(target)),
    { rootMargin: "400px" },
  );
  for (const section of sections.slice(0, 8)) await draw(section);
  for (const section of sections) {
    observer.observe(section);
    const details = section.querySelector("details");
    details.addEventListener("toggle", () => fill(section));
    if (details.open) fill(section);
  }
  document.getElementById("find")?.addEventListener("input", ({ target }) => {
    const wanted = target.value.trim().toLowerCase();
    const names = sections.map(({ ariaLabel }) => ariaLabel.toLowerCase());
    sections.forEach((section, at) => (section.hidden = names.includes(wanted) ? names[at] !== wanted : !names[at].includes(wanted)));
  });
  document.documentElement.dataset.state = "ready";
})();`;

/** The ticks of a time axis on a phone; and the most sensors whose tables start open. */
const [NARROW_TICKS, FEW_SENSORS] = [3, 4];

const gridOf = ({ sensors, steps, values }: Series, columns = steps): Grid => ({
  rows: sensors,
  columns,
  get: (sensor, step) => values[sensor * steps + step],
});

function errorsHtml(errors: ForecastErrors[]): string {
  const rows = someHorizons(errors).map(({ ahead, method, rmse, mae, coverage }) => [
    ahead,
    method,
    rmse,
    mae,
    coverage === undefined ? "" : `${(100 * coverage).toFixed(1)}%`,
  ]);
  const caption =
    "The routine is what earlier days of the same kind give, without the latest steps. Coverage is the share of values within the interval. forecast.json has every distance.";
  return `<h2>Errors</h2>${tableHtml({ columns: ["Steps ahead", "Method", "RMSE", "MAE", "Coverage"], rows, caption })}`;
}

function* body(content: ForecastContent, title: string): Generator<string> {
  const { recording, horizon, level, first, outlook, inner, errors, times, labels } = content;
  const { series, sensorNames } = recording;
  const room = Math.max(LEAST_STEPS, Math.min(MOST_STEPS, Math.floor(MOST_CELLS / series.sensors)));
  const shown = Math.min(outlook.forecast.steps, errors ? Math.min(room, 300) : room);
  const [forecast, lower, upper, routine] = [
    outlook.forecast,
    outlook.lower,
    outlook.upper,
    outlook.routine,
  ].map((part) => gridOf(part, shown));
  const fan: Fan = { forecast, lower, upper, routine, level };
  if (inner)
    fan.inner = { lower: gridOf(inner.lower, shown), upper: gridOf(inner.upper, shown), level: inner.level };
  const from = errors ? first : Math.max(0, first - Math.min(room, Math.max(LEAST_STEPS, 2 * shown)));

  const stepLength = recording.interval ? ` of ${describeInterval(recording.interval)}` : "";
  const steps = `${counted(horizon, "step")}${stepLength}`;
  const foreseen = content.hasCovariates
    ? ", but with the covariates as they turned out. A real forecast would have to foresee those, and would do worse"
    : "";
  const span = labels.length > 1 ? `${labels[0]} to ${labels.at(-1)}` : labels[0];
  const what = errors
    ? `${span}. Each step is forecast from what was known ${steps} earlier${foreseen}.`
    : `${span}: the ${steps} after the data's end.`;
  const [low, high] = [1 - level, 1 + level].map((share) => `${cellText(50 * share)}%`);
  const bounds = `The ${inner ? "lighter " : ""}band should hold ${cellText(100 * level)}% of the values: ${low} should fall below its lower bound, and ${low} above its upper bound.`;
  const cut =
    shown < outlook.forecast.steps
      ? ` The charts and tables show the first ${shown} steps, and the CSV files have all.`
      : "";
  yield `<h1>${escapeHtml(title)}</h1><p>${escapeHtml(what)} ${bounds}${cut}</p>`;
  const links = content.files.map(fileLink);
  yield `<p class="note" id="files">Files: ${links.join(", ")}.</p>`;
  for (const note of content.notes) yield `<p class="note">${escapeHtml(note)}</p>`;
  for (const warning of content.warnings) yield `<p class="warning">${escapeHtml(warning)}</p>`;
  if (errors) yield errorsHtml(errors);
  yield "<h2>Sensors</h2>";
  if (series.sensors > FEW_SENSORS)
    yield '<p><input id="find" type="search" placeholder="Find a sensor" aria-label="Find a sensor"></p>';

  const observed = gridOf(series);
  const terms = Object.entries(content.effects ?? {}).map(
    ([name, effect]) => [name, gridOf(effect, shown)] as const,
  );
  const later = outlook.times?.slice(0, shown) ?? labels.slice(0, shown);
  const effectsAt = (sensor: number): Figure[] =>
    terms.length > 0
      ? [effectsFigure({ effects: Object.fromEntries(terms) }, sensor, { times: later, title: "" })]
      : [];
  const figures = [forecastFigure(observed, fan, 0, { first, from, times, title: "" }), ...effectsAt(0)];
  const { length } = figures[0].data;
  // By heading: the figure and the trace that hold a column's values.
  const columns: [string, number, number][] = [
    ["Forecast", 0, length - 2],
    [`Lower (${low})`, 0, 0],
    [`Upper (${high})`, 0, 1],
    ...(errors ? [["Observed", 0, length - 1] as [string, number, number]] : []),
    ...terms.map(([name], term): [string, number, number] => [`Effect of ${name}`, 1, term]),
  ];
  const template = {
    figures,
    narrow: [
      timeAxis(times, from, first + shown - 1, NARROW_TICKS),
      timeAxis(later, 0, shown - 1, NARROW_TICKS),
    ],
    labels: labels.slice(0, shown),
    columns: columns.map(([, ...place]) => place),
  };
  yield `<script type="application/json" id="template">${embedJson(template)}</script>\n`;
  const headings = ["Time", ...columns.map(([heading]) => heading)];
  const empty = tableElement(
    { columns: headings, rows: [] },
    headings.map((_, at) => at > 0),
  );
  const table = `<details${series.sensors > FEW_SENSORS ? "" : " open"}><summary>Values</summary><div class="scroll">${empty}</div></details>`;
  for (let sensor = 0; sensor < series.sensors; sensor++) {
    const name = escapeHtml(sensorNames?.[sensor] ?? `Sensor ${sensor}`);
    const values = [
      fanValues(observed, fan, sensor, first, from),
      ...effectsAt(sensor).map(({ data }) => data.map(({ y }) => y)),
    ];
    const effects =
      terms.length > 0 ? `<div class="chart effects" role="img" aria-label="Effects at ${name}"></div>` : "";
    yield `<section aria-label="${name}"><h3>${name}</h3><div class="chart" role="img" aria-label="${name}"></div>${effects}${table}<script type="application/json">${embedJson(values)}</script></section>\n`;
  }
}

export function forecastPage(content: ForecastContent): Iterable<string | Uint8Array> {
  const title = `${content.errors ? "Backtest" : "Forecast"} of ${content.recording.source.name}`;
  return pageChunks({
    title,
    body: body(content, title),
    style: STYLE,
    script: SCRIPT,
  });
}
