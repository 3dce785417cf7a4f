// The script of `detect`'s report. scripts/build.js bundles it into dist/report/browser.js.
import { convergenceFigure } from "../../figures/convergence";
import type { ReportData } from "../detect/data";
import { followAddress } from "./address";
import { Cells } from "./cells";
import { element } from "./elements";
import { eventsViews } from "./events-view";
import { Explorer, type View } from "./explorer";
import { heatmapViews } from "./heatmap-view";
import { labelsViews } from "./labels-view";
import { mapView } from "./map-view";
import { networkView } from "./network-view";
import { Plot } from "./plot";
import { sensorViews } from "./sensor-view";
import { storyViews } from "./story-view";

function convergenceView({ convergence }: ReportData): View {
  const plot = new Plot("convergence-plot");
  return {
    inputs: () => [],
    draw: () => plot.draw("Convergence", convergenceFigure(convergence), { height: 260 }),
  };
}

const data: ReportData = JSON.parse(element("data").textContent);
const explorer = new Explorer(data, new Cells(data, element("cells").textContent));
const [story, spread] = storyViews(explorer);
const views = [
  ...(data.events.length > 0 ? eventsViews(explorer) : []),
  story,
  ...sensorViews(explorer),
  ...(data.network ? [mapView(explorer, data.network)] : []),
  spread,
  ...(data.labels ? labelsViews(explorer, data.labels) : []),
  ...(data.networkScore ? [networkView(explorer, data.networkScore)] : []),
  ...heatmapViews(explorer),
  ...(data.convergence.history.length > 0 ? [convergenceView(data)] : []),
];
for (const view of views) explorer.add(view);
new ResizeObserver(() => explorer.refresh()).observe(document.body);
followAddress(explorer);
