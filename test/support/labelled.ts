import fs from "node:fs";
import { Random } from "../../src/tensor/random";

export const NAMES = ["north", "south", "Gate, east"];
export const STEPS = 21 * 24;

export const hour = (step: number) => new Date(Date.UTC(2024, 2, 1, step)).toISOString().slice(0, 16);

/** Three weeks of synthetic hourly counts from 1 March 2024, with surges at steps 100 to 102 (north) and 300 (south). */
export function writeCounts(file: string) {
  const random = new Random(1, "labelled counts");
  const lines = Array.from({ length: STEPS }, (_, step) => {
    const counts = NAMES.map((_, sensor) => {
      const usual = 200 + 50 * sensor + 100 * Math.sin((2 * Math.PI * step) / 24);
      const isSurge = sensor === 0 ? step >= 100 && step <= 102 : sensor === 1 && step === 300;
      return Math.round(usual + Math.sqrt(usual) * random.normal() + (isSurge ? 400 : 0));
    });
    return [hour(step), ...counts].join();
  });
  fs.writeFileSync(file, `time,north,south,"Gate, east"\n${lines.join("\n")}\n`);
  return file;
}

/** The first surge, labelled a step early, and an event that left no trace. The second surge has no label. */
export const LABELS = `start,end,sensor,description
${hour(99)},${hour(102)},north,concert
${hour(400)},${hour(401)},,<b>rumour</b>
`;
