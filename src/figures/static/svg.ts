// A figure as a static SVG, drawn by Plotly itself under jsdom.
import { createHash } from "node:crypto";
import { Script } from "node:vm";
import { buildFor, type PlotlyBuild, sourceOf } from "../plotly-build";
import type { Figure } from "../theme";
import { PixelContext } from "./canvas";
import { ownBox, plainWidth, screenBox, straightPath, type SvgNode, textWidth } from "./measure";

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

const GLOBALS =
  "Array, ArrayBuffer, DataView, Date, Math, Number, Object, String, document, isFinite, isNaN, parseFloat, window";

const windows: Partial<Record<PlotlyBuild, PlotlyWindow>> = {};
/** Those of the figure being drawn. Plotly gets "data:,3" for the picture on number 3. */
const canvases: PixelContext[] = [];

function openWindow(build: PlotlyBuild): PlotlyWindow {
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
    getTotalLength(this: SvgNode) {
      return straightPath(this).length;
    },
    getPointAtLength(this: SvgNode, distance: number) {
      return straightPath(this).at(distance);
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
      return `data:,${canvases.push(this.context) - 1}`;
    },
  });
  window.URL.createObjectURL = () => "";
  Object.assign(window, { TextDecoder, TextEncoder });
  // jsdom intercepts each look-up of a global, so Plotly gets the common ones as constants.
  const source = `{ const { ${GLOBALS} } = globalThis; ${sourceOf(build)}\n}`;
  new Script(source).runInContext(
    dom.getInternalVMContext(),
    // An error would otherwise quote its line of source, which is a megabyte long.
    { displayErrors: false },
  );
  return window;
}

/** jsdom's selector engine keeps its last answer to each selector, and so every figure that was ever drawn. */
function forgetSelections(document: object): void {
  for (const key of Object.getOwnPropertySymbols(document))
    Reflect.get(document, key)?._nwsapi?.configure({}, true);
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

function withCells(svg: string): string {
  return svg.replace(/<image\b[^>]*"data:,(\d+)"[^>]*>(<\/image>)?/g, (image, index: string) => {
    const canvas = canvases[Number(index)];
    const [x, y, width, height] = ["x", "y", "width", "height"].map((name) =>
      Number(new RegExp(` ${name}="([^"]*)"`).exec(image)?.[1] ?? 0),
    );
    const [across, down] = [width / canvas.width, height / canvas.height];
    // Viewers fade shapes that are thinner than a pixel or two.
    const paths = canvas.toPaths(Math.min(across, down) >= 2);
    if (paths !== undefined)
      return `<g transform="translate(${x},${y}) scale(${across},${down})">${paths}</g>`;
    return image.replace(
      `data:,${index}`,
      canvas.toDataUrl(Math.ceil(2 * across - 0.5) || 1, Math.ceil(2 * down - 0.5) || 1),
    );
  });
}

/** Puts other attributes in place of the picture's width and height. With none, it fills what holds it. */
export const withSize = (svg: string, attributes: string): string =>
  svg.replace(/^<svg[^>]*/, (tag) =>
    `${tag.replace(/ (width|height)="[^"]*"/g, "")} ${attributes}`.trimEnd(),
  );

/** A viewer with no Arial takes a wider font, and would cut a legend's names off. So each states its width. */
export const withLegendWidths = (svg: string): string =>
  svg.replace(
    /(<text class="legendtext"[^>]*font-size: ?([\d.]+)px[^>]*)>([^<]+)</g,
    (_, tag: string, size: string, name: string) => {
      const width = plainWidth(name.replace(/&#?\w+;/g, "+"), Number(size));
      return `${tag} textLength="${width.toFixed(1)}" lengthAdjust="spacingAndGlyphs">${name}<`;
    },
  );

/** An animation is drawn at its first frame, without the controls that a still picture cannot work. */
export function figureSvg({ data, layout }: Figure): string {
  const build = buildFor({ data, layout });
  const window = (windows[build] ??= openWindow(build));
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
    return withCells(
      shortenMarkers(svg).replace(/(?<=\bid="|url\(['"]?#)[^"')]+/g, (name) => name.replace(_uid, id)),
    );
  } catch (error) {
    // Without its cause, whose line of source Node would print: it is a megabyte long.
    // eslint-disable-next-line preserve-caught-error
    throw new Error(`Plotly cannot draw this figure outside a browser: ${Object(error).message ?? error}`);
  } finally {
    canvases.length = 0;
    window.Plotly.purge(plot);
    plot.remove();
    forgetSelections(window.document);
  }
}
