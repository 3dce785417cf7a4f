// Plotly's cartesian build draws all the kit's figures, and loads in a third of the time. The whole one is optional.
import fs from "node:fs";
import { requirePeers } from "../peers";
import type { Figure } from "./theme";

export const CARTESIAN = "plotly.js-cartesian-dist-min";
const WHOLE = "plotly.js-dist-min";
const CARTESIAN_TRACES = /^(bar|box|contour|heatmap|histogram.*|image|pie|scatter|scatterternary|violin)$/;

export type PlotlyBuild = typeof CARTESIAN | typeof WHOLE;

export const buildFor = ({ data }: Figure): PlotlyBuild =>
  data.every(({ type = "scatter" }) => CARTESIAN_TRACES.test(String(type))) ? CARTESIAN : WHOLE;

export function sourceOf(build: PlotlyBuild): Buffer {
  requirePeers([build], "figures of this kind");
  return fs.readFileSync(require.resolve(build));
}
