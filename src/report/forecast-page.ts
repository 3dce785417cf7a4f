// The page that `forecast` writes: a fan chart for each sensor, drawn when it scrolls into view.
import { type Fan, fanValues, forecastFigure } from "../figures/forecast";
import type { Grid } from "../figures/grid";
import { plotlyText } from "../figures/theme";
import type { Times } from "../figures/time-labels";
import type { ForecastErrors } from "../online/forecast/accuracy";
import type { Outlook } from "../online/forecast/forecaster";
import type { FileRecording } from "../series/recording";
import type { Series } from "../series/series";
import { embedJson, escapeHtml, pageChunks } from "./page";
import { cellText, tableHtml } from "./table";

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
  notes: readonly string[];
  warnings: readonly string[];
}

/** A chart has at most so many forecasts, and all the charts together about the second number. */
const [MOST_STEPS, MOST_CELLS, LEAST_STEPS] = [1000, 300_000, 48];

const STYLE = `.chart { height: 340px; min-width: 600px; max-width: 900px; }
input { font: inherit; padding: 4px 8px; }`;

const SCRIPT = `(async () => {
  const template = JSON.parse(document.getElementById("template").textContent);
  const config = { displaylogo: false, modeBarButtons: [["toImage"]], toImageButtonOptions: { format: "svg" }, responsive: true };
  const charts = [...document.querySelectorAll(".chart")];
  const draw = async (chart) => {
    if (chart.data) return;
    const { title, values } = JSON.parse(chart.nextElementSibling.textContent);
    const { data, layout } = structuredClone(template);
    data.forEach((trace, index) => (trace.y = values[index]));
    await Plotly.newPlot(chart, data, { ...layout, width: undefined, title: { ...layout.title, text: title } }, config);
  };
  const observer = new IntersectionObserver(
    (entries) => entries.forEach(({ isIntersecting, target }) => isIntersecting && draw(target.firstElementChild)),
    { rootMargin: "400px" },
  );
  for (const chart of charts.slice(0, 8)) await draw(chart);
  for (const chart of charts) observer.observe(chart.parentElement);
  document.getElementById("find")?.addEventListener("input", ({ target }) => {
    const wanted = target.value.trim().toLowerCase();
    for (const chart of charts) chart.parentElement.hidden = !chart.ariaLabel.toLowerCase().includes(wanted);
  });
  document.documentElement.dataset.state = "ready";
})();`;

const gridOf = ({ sensors, steps, values }: Series, columns = steps): Grid => ({
  rows: sensors,
  columns,
  get: (sensor, step) => values[sensor * steps + step],
});

function errorsHtml(errors: ForecastErrors[]): string {
  const rows = errors.map(({ ahead, method, rmse, mae, coverage }) => [
    ahead,
    method,
    rmse,
    mae,
    coverage === undefined ? "" : `${(100 * coverage).toFixed(1)}%`,
  ]);
  const caption =
    "The routine is the mean of the same time on earlier days of the same kind. Coverage is the share of values within the interval.";
  return `<h2>Errors</h2>${tableHtml({ columns: ["Steps ahead", "Method", "RMSE", "MAE", "Coverage"], rows, caption })}`;
}

function* body(content: ForecastContent, title: string): Generator<string> {
  const { recording, horizon, level, first, outlook, inner, errors, times } = content;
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

  const steps = `${horizon} step${horizon === 1 ? "" : "s"}`;
  const what = errors
    ? `Each step is forecast from what was known ${steps} earlier.`
    : `The ${steps} after the data's end.`;
  const cut =
    shown < outlook.forecast.steps
      ? ` The charts show the first ${shown} steps, and the CSV files have all.`
      : "";
  yield `<h1>${escapeHtml(title)}</h1><p>${what} The ${inner ? "lighter " : ""}band should hold ${cellText(100 * level)}% of the values.${cut}</p>`;
  for (const note of content.notes) yield `<p class="note">${escapeHtml(note)}</p>`;
  for (const warning of content.warnings) yield `<p class="warning">${escapeHtml(warning)}</p>`;
  if (errors) yield errorsHtml(errors);
  yield "<h2>Sensors</h2>";
  if (series.sensors > 4)
    yield '<p><input id="find" type="search" placeholder="Find a sensor" aria-label="Find a sensor"></p>';
  const observed = gridOf(series);
  yield `<script type="application/json" id="template">${embedJson(forecastFigure(observed, fan, 0, { first, from, times }))}</script>\n`;
  for (let sensor = 0; sensor < series.sensors; sensor++) {
    const name = sensorNames?.[sensor] ?? `Sensor ${sensor}`;
    const chart = embedJson({
      title: plotlyText(name),
      values: fanValues(observed, fan, sensor, first, from),
    });
    yield `<figure class="scroll"><div class="chart" role="img" aria-label="${escapeHtml(name)}"></div><script type="application/json">${chart}</script></figure>\n`;
  }
}

export function forecastPage(content: ForecastContent): Iterable<string | Uint8Array> {
  const title = `${content.errors ? "Backtest" : "Forecast"} of ${content.recording.source.name}`;
  return pageChunks({
    title,
    body: body(content, title),
    style: STYLE,
    script: SCRIPT,
    plotly: "plotly.js-cartesian-dist-min",
  });
}
