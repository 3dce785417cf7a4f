import type * as PlotlyModule from "plotly.js-dist-min";
import { type Figure, plotlyText, type Spec } from "../../figures/theme";
import { nameGiver } from "../file-names";
import type { Shown } from "./cells";
import { element, make } from "./elements";

declare const Plotly: typeof PlotlyModule;

export const LAYER_LABELS: Record<Shown, string> = {
  observed: "Observed",
  expected: "Expected (L)",
  sparse: "Anomaly (S)",
  score: "Score",
  routine: "Routine",
  departure: "Against the routine",
};

export const isTouch = (): boolean => matchMedia("(pointer: coarse)").matches;

/** Pixels for the title of a saved figure, and for the key to its marks. */
const [TITLE_ROOM, KEY_ROOM] = [36, 48];

export interface Listeners {
  click?(point: { x: number; y: number; customdata?: unknown }): void;
  /** The reader dragged over a part of the plot: the ranges of x and of y. */
  zoom?(from: number, to: number, bottom: number, top: number): void;
  /** A double click. */
  reset?(): void;
}

/** A place on the page that figures are drawn in, one after another. */
export class Plot {
  private readonly element: HTMLElement;
  private readonly frame: HTMLElement;
  private isListening = false;
  private marked = "";
  private title = "";

  constructor(
    id: string,
    private readonly listeners: Listeners = {},
  ) {
    this.element = element(id);
    const buttons = (["svg", "png"] as const).map((format) =>
      make(
        "button",
        { ariaLabel: `Save as ${format.toUpperCase()}`, onclick: () => this.save(format) },
        format.toUpperCase(),
      ),
    );
    this.frame = make("div", { id: `${id}-frame` });
    this.element.replaceWith(this.frame);
    this.frame.append(this.element, make("div", { className: "save note" }, "Save as", ...buttons));
  }

  get width(): number {
    return this.element.clientWidth;
  }

  set hidden(isHidden: boolean) {
    this.frame.hidden = isHidden;
  }

  /** The title says what is shown and when. The page has its own headings, so only a saved copy bears it. */
  async draw(title: string, { data, layout }: Figure, settings: Spec = {}): Promise<void> {
    this.title = title;
    // On a touch screen a drag must scroll the page.
    const dragmode = isTouch() ? false : "zoom";
    const font = { ...(layout.font as Spec), size: 12 };
    const plot = await Plotly.react(
      this.element,
      data as PlotlyModule.Data[],
      { ...layout, width: this.width, dragmode, font, ...settings } as Partial<PlotlyModule.Layout>,
      { displayModeBar: false, showTips: false, doubleClick: this.listeners.reset ? false : "reset" },
    );
    this.marked = JSON.stringify(settings.shapes);
    if (!this.isListening) this.listen(plot);
  }

  private save(format: "svg" | "png"): Promise<unknown> {
    const { data, layout } = this.element as PlotlyModule.PlotlyHTMLElement;
    // The page explains the marks in its notes, which a saved copy lacks.
    const shapes = ((layout.shapes ?? []) as Spec[]).map((shape, at, all) => ({
      ...shape,
      legend: "legend2",
      showlegend: shape.name !== undefined && all.findIndex(({ name }) => name === shape.name) === at,
    }));
    const keyRoom = shapes.some(({ showlegend }) => showlegend) ? KEY_ROOM : 0;
    const key = { orientation: "h", xref: "container", yref: "container", x: 0.02, y: 0, yanchor: "bottom" };
    const [width, height] = [Math.max(layout.width!, 640), layout.height! + TITLE_ROOM + keyRoom];
    const titled = {
      ...layout,
      ...(keyRoom > 0 && { shapes, showlegend: true, legend2: key }),
      margin: { ...layout.margin, t: layout.margin!.t! + TITLE_ROOM, b: layout.margin!.b! + keyRoom },
      title: {
        text: plotlyText(this.title),
        font: { size: 14 },
        x: 0.02,
        y: 1,
        yanchor: "top",
        pad: { t: 12 },
      },
    };
    const options = {
      format,
      width,
      height,
      scale: format === "png" ? 3 : 1,
      filename: nameGiver()(this.title),
    };
    return Plotly.downloadImage(
      {
        data: layout.showlegend !== false ? data : data.map((trace) => ({ ...trace, showlegend: false })),
        layout: titled,
      } as PlotlyModule.PlotlyDataLayoutConfig,
      options,
    );
  }

  /** Replaces the shapes alone, which is much quicker than drawing. */
  async mark(shapes: Spec[]): Promise<void> {
    if (this.marked === JSON.stringify(shapes)) return;
    this.marked = JSON.stringify(shapes);
    await Plotly.relayout(this.element, { shapes } as Partial<PlotlyModule.Layout>);
  }

  private listen(plot: PlotlyModule.PlotlyHTMLElement): void {
    const { click, zoom, reset } = this.listeners;
    this.isListening = true;
    plot.on("plotly_click", ({ points: [{ x, y, customdata }] }) =>
      click?.({ x: Number(x), y: Number(y), customdata }),
    );
    // Plotly takes a tap, and the click that the browser makes of it, for a double click.
    plot.on("plotly_doubleclick", () => isTouch() || reset?.());
    plot.on("plotly_relayout", (change) => {
      const [[from, to], [bottom, top]] = [plot.layout.xaxis!.range!, plot.layout.yaxis!.range!];
      if (Object.keys(change).some((key) => key.includes("axis.range["))) zoom?.(from, to, bottom, top);
    });
  }
}

/** The named axes of a figure, changed so that a drag cannot zoom them. */
export function fixedAxes({ layout }: Figure, ...names: string[]): Spec {
  return Object.fromEntries(names.map((name) => [name, { ...(layout[name] as Spec), fixedrange: true }]));
}

/** A shape over the whole height, from one x to another. */
export function band(x0: number, x1: number, style: Spec): Spec {
  return { type: "rect", x0, x1, yref: "paper", y0: 0, y1: 1, line: { width: 0 }, ...style };
}
