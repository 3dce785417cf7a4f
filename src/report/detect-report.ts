// The page that `detect` writes. Its text is made here; its figures are drawn in the browser, from the cells.
import fs from "node:fs";
import path from "node:path";
import { compact } from "../figures/grid";
import { PARAMETERS } from "../scores/parameters";
import { unitOf } from "../series/series";
import { bodyHtml } from "./detect/body";
import { displayNames, listedEvents, periodOf, type ReportContent } from "./detect/content";
import { encodeTiles } from "./detect/encode";
import { packTimes, type ReportData } from "./detect/data";
import { listedLabels } from "./detect/labels";
import { REPORT_STYLE } from "./detect/style";
import { planTiles } from "./detect/tiles";
import { embedJson, pageChunks } from "./page";

/** By way of the root, so that it is found from src/ as from dist/. */
const BROWSER_SCRIPT = path.join(__dirname, "../../dist/report/browser.js");

function reportData(content: ReportContent): ReportData {
  const { recording, outcome, threshold, network } = content;
  const { sensors, steps, values } = recording.series;
  const events = listedEvents(content);
  const period = periodOf(content);
  const hasRoutine = outcome.routinePeriod !== undefined;
  const hasMap =
    network !== undefined &&
    (network.stations.some(Boolean) || network.links.some(({ from, to }) => from !== to));
  return {
    sensors,
    steps,
    period,
    threshold,
    events,
    names: displayNames(content),
    times: recording.times && packTimes(recording.times),
    timeLabels: recording.times ? undefined : recording.timeLabels,
    network: hasMap ? { stations: network.stations, links: network.links } : undefined,
    hasRoutine,
    networkScore:
      hasRoutine && sensors >= PARAMETERS["network.sensors"][0]
        ? Array.from(outcome.networkScore, (score) => compact(score, 3))
        : undefined,
    labels: listedLabels(content),
    convergence: { history: outcome.history, options: outcome.options },
    unit: unitOf(values),
    tiles: planTiles({ sensors, steps, period, events, hasMap }),
  };
}

function* body(content: ReportContent): Generator<string> {
  const data = reportData(content);
  const { lowRank, sparse, score, routine } = content.outcome;
  yield bodyHtml(content, data);
  yield `<script type="application/json" id="data">${embedJson(data)}</script>\n`;
  yield '<script type="text/plain" id="cells">';
  yield* encodeTiles({ observed: content.recording.series, expected: lowRank, sparse, score, routine }, data);
  yield "</script>";
}

/** The report in pieces, so that it is never in memory whole. */
export function reportChunks(content: ReportContent): Iterable<string | Uint8Array> {
  return pageChunks({
    title: `Anomalies in ${content.recording.source.name}`,
    body: body(content),
    style: REPORT_STYLE,
    plotly: "plotly.js-cartesian-dist-min",
    script: fs.readFileSync(BROWSER_SCRIPT, "utf8"),
  });
}
