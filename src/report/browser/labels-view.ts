import type { Spec } from "../../figures/theme";
import type { ReportData } from "../detect/data";
import { FOUND, MISSED } from "../detect/style";
import { surroundings } from "../detect/tiles";
import type { Choice, Explorer } from "./explorer";
import { band, element } from "./plot";

/** A frame around each of the chosen sensor's labels that is in view: solid if it was found, dashed if missed. */
export function labelFrames({ labels = [] }: ReportData, { sensor, from, to }: Choice): Spec[] {
  return labels
    .filter(({ start, end, sensors }) => start <= to && from <= end && sensors.includes(sensor))
    .map(({ start, end, delay }) =>
      band(Math.max(start, from) - 0.5, Math.min(end, to) + 0.5, {
        line: delay === null ? { color: MISSED, width: 1.5, dash: "dash" } : { color: FOUND, width: 1.5 },
      }),
    );
}

/** A click on a label shows it at the sensor that scores highest in it. */
export function linkLabels(explorer: Explorer): void {
  const score = explorer.cells.grid("score");
  document.querySelectorAll<HTMLElement>("#labels .list tr").forEach((row, index) => {
    row.onclick = () => {
      const label = explorer.data.labels![index];
      let peak = { sensor: label.sensors[0], step: label.start, size: 0 };
      for (const sensor of label.sensors) {
        for (let step = label.start; step <= label.end; step++) {
          const size = Math.abs(score.get(sensor, step));
          if (size > peak.size) peak = { sensor, step, size };
        }
      }
      explorer.choose({
        event: undefined,
        sensor: peak.sensor,
        step: peak.step,
        ...surroundings(label, explorer.data),
      });
      element("sensor-view").scrollIntoView({ behavior: "smooth", block: "nearest" });
    };
  });
}
