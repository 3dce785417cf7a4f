import type * as PlotlyModule from "plotly.js-dist-min";
import type { Figure, Spec } from "../../figures/theme";
import type { Layer } from "../detect/data";

declare const Plotly: typeof PlotlyModule;

export const LAYER_LABELS: Record<Layer, string> = {
  observed: "Observed",
  expected: "Expected (L)",
  sparse: "Anomaly (S)",
  score: "Score",
  routine: "Routine",
};

export function element<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

export interface Listeners {
  click?(point: { x: number; y: number; customdata?: unknown }): void;
  /** The reader dragged over this part of the x axis. */
  zoom?(from: number, to: number): void;
  /** A double click. */
  reset?(): void;
}

/** A place on the page that figures are drawn in, one after another. */
export class Plot {
  private readonly element: HTMLElement;
  private isListening = false;
  private marked = "";

  constructor(
    private readonly id: string,
    private readonly listeners: Listeners = {},
  ) {
    this.element = element(id);
  }

  get width(): number {
    return this.element.clientWidth;
  }

  async draw({ data, layout }: Figure, settings: Spec = {}): Promise<void> {
    // On a touch screen a drag must scroll the page.
    const dragmode = matchMedia("(pointer: coarse)").matches ? false : "zoom";
    const font = { ...(layout.font as Spec), size: 12 };
    const plot = await Plotly.react(
      this.element,
      data as PlotlyModule.Data[],
      { ...layout, width: this.width, dragmode, font, ...settings } as Partial<PlotlyModule.Layout>,
      {
        displaylogo: false,
        showTips: false,
        modeBarButtons: [["toImage"]],
        toImageButtonOptions: { format: "svg", filename: this.id },
        doubleClick: this.listeners.reset ? false : "reset",
      },
    );
    this.marked = JSON.stringify(settings.shapes);
    if (!this.isListening) this.listen(plot);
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
    plot.on("plotly_doubleclick", () => reset?.());
    plot.on("plotly_relayout", (change) => {
      const [from, to] = [0, 1].map((end) => (change as Spec)[`xaxis.range[${end}]`]);
      if (typeof from === "number" && typeof to === "number") zoom?.(from, to);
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
