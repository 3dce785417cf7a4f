// The page that `detect` writes. Its text is made here; its figures are drawn in the browser, from the cells.
import fs from "node:fs";
import path from "node:path";
import type { ExplainedEvent } from "../events/event";
import { compact } from "../figures/grid";
import { PARAMETERS } from "../routine/parameters";
import { unitOf } from "../series/series";
import { bodyHtml } from "./detect/body";
import { displayNames, periodOf, type ReportContent } from "./detect/content";
import { encodeTiles } from "./detect/encode";
import { packTimes, type PackedPart, type ReportData, type ReportEvent } from "./detect/data";
import { REPORT_STYLE } from "./detect/style";
import { planTiles } from "./detect/tiles";
import { embedJson, pageChunks } from "./page";

/** By way of the root, so that it is found from src/ as from dist/. */
const BROWSER_SCRIPT = path.join(__dirname, "../../dist/report/browser.js");

/** A reduced report keeps at most so many events in detail. */
const MOST_CLOSE_UPS = 100;

const short = (value: number): number => compact(value, 4) ?? 0;

function reportEvent(event: ExplainedEvent, index: number, { labels }: ReportContent): ReportEvent {
  const fields = Object.entries(event)
    .filter(([name]) => !["onsets", "ends", "strength"].includes(name))
    .map(([name, value]) => [name, typeof value === "number" ? short(value) : value]);
  const parts = event.parts.map(
    ({ sensor, onset, end, peakStep, peakScore, net, role, links }): PackedPart => {
      const fromOrigin: [number?] = links === undefined ? [] : [links];
      return [
        sensor,
        onset,
        end,
        peakStep,
        short(peakScore),
        short(net),
        Number(role === "gained"),
        ...fromOrigin,
      ];
    },
  );
  return { ...Object.fromEntries(fields), rank: index + 1, parts, labels: labels?.matches[index] };
}

function reportData(content: ReportContent): ReportData {
  const { recording, outcome, threshold, network } = content;
  const { sensors, steps, values } = recording.series;
  const events = content.events.map((event, index) => reportEvent(event, index, content));
  const period = periodOf(content);
  const hasRoutine = outcome.routinePeriod !== undefined;
  const hasMap =
    network !== undefined &&
    (network.stations.some(Boolean) || network.links.some(({ from, to }) => from !== to));
  return {
    sensors,
    places: sensors / (recording.measures?.length ?? 1),
    hasLinks: Boolean(outcome.links?.length),
    steps,
    period,
    threshold,
    events,
    names: displayNames(content),
    times: recording.times && packTimes(recording.times),
    timeLabels: recording.times ? undefined : recording.timeLabels,
    network: hasMap ? { stations: network.stations, links: network.links } : undefined,
    hasRoutine,
    terms: outcome.effects && Object.keys(outcome.effects),
    networkScore:
      hasRoutine && sensors >= PARAMETERS["network.sensors"][0]
        ? Array.from(outcome.networkScore, (score) => compact(score, 3))
        : undefined,
    labels: content.labels?.labelled,
    convergence: { history: outcome.history, options: outcome.options },
    unit: unitOf(values),
    tiles: planTiles({ sensors, steps, period, events: events.slice(0, MOST_CLOSE_UPS), hasMap }),
  };
}

function* body(content: ReportContent): Generator<string> {
  const data = reportData(content);
  const { lowRank, sparse, score, routine, effects = {} } = content.outcome;
  const terms = Object.fromEntries(Object.values(effects).map((effect, term) => [`effect ${term}`, effect]));
  yield bodyHtml(content, data);
  yield `<script type="application/json" id="data">${embedJson(data)}</script>\n`;
  yield '<script type="text/plain" id="cells">';
  yield* encodeTiles(
    { observed: content.recording.series, expected: lowRank, sparse, score, routine, ...terms },
    data,
  );
  yield "</script>";
}

/** The report in pieces, so that it is never in memory whole. */
export function reportChunks(content: ReportContent): Iterable<string | Uint8Array> {
  return pageChunks({
    title: `Anomalies in ${content.recording.source.name}`,
    body: body(content),
    style: REPORT_STYLE,
    script: fs.readFileSync(BROWSER_SCRIPT, "utf8"),
  });
}
