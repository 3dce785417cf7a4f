// The script of `detect`'s report. scripts/build.js bundles it into dist/report/browser.js.
import { convergenceFigure } from "../../figures/convergence";
import type { ReportData } from "../detect/data";
import { Cells } from "./cells";
import { eventsView } from "./events-view";
import { Explorer, type View } from "./explorer";
import { heatmapViews } from "./heatmap-view";
import { linkLabels } from "./labels-view";
import { mapView } from "./map-view";
import { networkView } from "./network-view";
import { element, Plot } from "./plot";
import { sensorViews } from "./sensor-view";

function convergenceView({ convergence }: ReportData): View {
  const plot = new Plot("convergence-plot");
  return { inputs: () => [], draw: () => plot.draw(convergenceFigure(convergence), { height: 260 }) };
}

const data: ReportData = JSON.parse(element("data").textContent);
const explorer = new Explorer(data, new Cells(data, element("cells").textContent));
const views = [
  eventsView(explorer),
  ...sensorViews(explorer),
  ...(data.network ? [mapView(explorer, data.network)] : []),
  ...(data.networkScore ? [networkView(explorer, data.networkScore)] : []),
  ...heatmapViews(explorer),
  ...(data.convergence.history.length > 0 ? [convergenceView(data)] : []),
];
for (const view of views) explorer.add(view);
linkLabels(explorer);
new ResizeObserver(() => explorer.refresh()).observe(document.body);
if (data.events.length > 0) explorer.chooseEvent(data.events[0]);
else void explorer.refresh();
