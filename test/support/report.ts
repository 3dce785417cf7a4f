import fs from "node:fs";
import { explainEvents } from "../../src/events/list";
import type { AnomalyEvent } from "../../src/events/event";
import { reportChunks } from "../../src/report/detect-report";
import type { ReportContent } from "../../src/report/detect/content";

export const AWKWARD_NAMES = [
  "</script><b>x",
  "=SUM(A1)",
  "a_b%",
  "&lt;<br>",
  "$x^2$ %{y}",
  "西直门",
  "<!--<script>",
];
export const START = Date.UTC(2024, 2, 4);
export const HOUR = 3_600_000;

/** A drop or rise of `size` at some sensors, from `start` for three steps, `pace` steps later at each. The first has it double. */
export function plantedEvent(sensors: number[], start: number, size: number, pace = 0): AnomalyEvent {
  const onsets = sensors.map((_, index) => start + pace * index);
  const total = 3 * Math.abs(size) * (sensors.length + 1);
  return {
    ...{ start, end: onsets.at(-1)! + 2, sensors, onsets, ends: onsets.map((onset) => onset + 2) },
    ...{ peakSensor: sensors[0], peakStep: start + 1, peakScore: size / 2, strength: Math.abs(size) },
    ...{ deficit: size < 0 ? total : 0, surplus: size > 0 ? total : 0, kind: pace ? "spreading" : "short" },
  };
}

export const regular = (sensor: number, step: number) => 200 + 10 * sensor + (step % 24);

/** A result that no solver made, so that every cell is known: hourly sensors on a line, and these events. */
export function knownContent(
  sensors: number,
  steps: number,
  events: AnomalyEvent[],
  sensorNames?: string[],
): ReportContent {
  const series = (value: (cell: number) => number) => ({
    ...{ sensors, steps },
    values: new Float64Array(sensors * steps).map((_, cell) => value(cell)),
  });
  const lowRank = series((cell) => regular(Math.floor(cell / steps), cell % steps));
  const sparse = series(() => 0);
  for (const { sensors, onsets, peakSensor, peakScore } of events)
    sensors.forEach((sensor, index) => {
      const first = sensor * steps + onsets[index];
      sparse.values.fill(peakScore * (sensor === peakSensor ? 4 : 2), first, first + 3);
    });
  const observed = series((cell) => lowRank.values[cell] + sparse.values[cell]);
  const rows = Array.from({ length: sensors }, (_, sensor) => sensor);
  const content: ReportContent = {
    recording: {
      ...{ series: observed, sensorNames, interval: HOUR, period: 24, notes: [], warnings: [] },
      times: new Float64Array(steps).map((_, step) => START + step * HOUR),
      source: { name: "flows.csv", sha256: "0".repeat(64) },
      layout: { timeAxis: "rows" },
    },
    outcome: {
      ...{ lowRank, sparse, score: series((cell) => sparse.values[cell] / 4), filled: observed },
      ...{ status: "converged", iterations: 3, notes: [], warnings: [] },
      ...{ routine: series((cell) => lowRank.values[cell] - 1), routinePeriod: 24 },
      networkScore: new Float64Array(steps).map((_, step) => (step % 24) / 10),
      history: [1, 2, 3].map((iteration) => ({ iteration, residual: 100 ** -iteration })),
      options: { model: "ht-rpca", tau: 24, tol: 1e-5, maxIterations: 500, threads: 1 },
    },
    ...{ seconds: 1, events: [], threshold: 5 },
    network: {
      stations: rows.map((row) => ({
        name: sensorNames?.[row] ?? `Stop ${row}`,
        lon: row / 100,
        lat: (row % 3) / 100,
      })),
      links: rows.slice(1).map((row) => ({ from: row - 1, to: row })),
    },
  };
  const { outcome, network, recording } = content;
  const groups = events.map((event) => ({
    ends: event.sensors.map(() => event.end),
    level: 6,
    isShift: false,
    ...event,
  }));
  outcome.links = network!.links;
  return { ...content, events: explainEvents(groups, outcome, { ...network, times: recording.times }) };
}

export function reportText(content: ReportContent): string {
  return Array.from(reportChunks(content), (chunk) => Buffer.from(chunk).toString()).join("");
}

export function writeReport(file: string, content: ReportContent): string {
  fs.writeFileSync(file, reportText(content));
  return file;
}
