// A figure as a static SVG, drawn by Plotly itself under jsdom.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { Script } from "node:vm";
import type { Figure } from "../theme";
import { PixelContext } from "./canvas";
import { ownBox, screenBox, type SvgNode, textWidth } from "./measure";

interface PlotElement {
  _fullLayout: { _uid: string };
  remove(): void;
}

/** The parts that are used. jsdom's own types would give the whole package a browser's globals. */
interface PlotlyWindow {
  JSON: JSON;
  document: { createElement(tag: "div"): PlotElement; body: { append(plot: PlotElement): void } };
  Plotly: {
    newPlot(plot: PlotElement, figure: unknown): Promise<unknown>;
    purge(plot: PlotElement): void;
    Snapshot: { toSVG(plot: PlotElement, format: "svg", scale: number): string };
  };
}

let sharedWindow: PlotlyWindow | undefined;

function openWindow(): PlotlyWindow {
  const { JSDOM, VirtualConsole } = require("jsdom");
  const dom = new JSDOM("<!doctype html>", {
    runScripts: "outside-only",
    virtualConsole: new VirtualConsole(),
  });
  const { window } = dom;
  type Canvas = { width: number; height: number; context: PixelContext };
  Object.assign(window.SVGElement.prototype, {
    getBBox(this: SvgNode) {
      return ownBox(this);
    },
    getBoundingClientRect(this: SvgNode) {
      return screenBox(this);
    },
    getComputedTextLength(this: SvgNode) {
      return textWidth(this);
    },
  });
  Object.assign(window.HTMLCanvasElement.prototype, {
    getContext(this: Canvas, kind: string) {
      return kind === "2d" ? (this.context = new PixelContext(this.width, this.height)) : null;
    },
    toDataURL(this: Canvas) {
      return this.context.toDataUrl();
    },
  });
  window.URL.createObjectURL = () => "";
  Object.assign(window, { TextDecoder, TextEncoder });
  new Script(fs.readFileSync(require.resolve("plotly.js-dist-min"), "utf8")).runInContext(
    dom.getInternalVMContext(),
    // An error would otherwise quote its line of source, which is a megabyte long.
    { displayErrors: false },
  );
  return window;
}

/** Leaves out what each marker says needlessly, which is over a third of a grid of maps. */
function shortenMarkers(svg: string): string {
  return svg.replace(/<path class="point[^"]*"([^>]*)>/g, (_, attributes: string) => {
    const short = attributes
      .replace(/ (fill|stroke)-opacity: 1;/g, "")
      .replace(/(?<=\.\d{3})\d+/g, "")
      .replace(/(?<=[:;,]) /g, "");
    return `<path${short}>`;
  });
}

/** An animation is drawn at its first frame, without the controls that a still picture cannot work. */
export function figureSvg({ data, layout }: Figure): string {
  const window = (sharedWindow ??= openWindow());
  const json = JSON.stringify({
    data: data.map((trace, index) => ({ ...trace, uid: `t${index}` })),
    layout: { width: 900, height: 450, ...layout, updatemenus: undefined },
    config: { staticPlot: true },
  });
  const plot = window.document.createElement("div");
  window.document.body.append(plot);
  try {
    // Plotly draws at once; its promise only waits for images and maths from the network.
    window.Plotly.newPlot(plot, window.JSON.parse(json)).catch(() => {});
    const svg = window.Plotly.Snapshot.toSVG(plot, "svg", 1);
    // Plotly's ids are random. These are the same in every run, and differ between the figures of a page.
    const { _uid } = plot._fullLayout;
    const id = createHash("sha256").update(json).digest("hex").slice(0, 8);
    return shortenMarkers(svg).replace(/(?<=\bid="|url\(['"]?#)[^"')]+/g, (name) => name.replace(_uid, id));
  } finally {
    window.Plotly.purge(plot);
    plot.remove();
  }
}
