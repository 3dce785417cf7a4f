// Any figure laid out again at another width. Its text keeps its size, so panels, ticks and legend give way.
import { type Arrangement, panelGrid, panelWidth, TOP_LEGEND } from "../panels";
import type { Figure, Spec } from "../theme";
import { legendHeight, LINE_HEIGHT, lineCount, thinTicks, wrap } from "./text";

type Margin = Record<"l" | "r" | "t" | "b", number>;

const PLOTLY_MARGIN: Margin = { l: 60, r: 20, t: 20, b: 48 };
const [EDGE, LABEL_REACH] = [8, 16];
/** A narrower figure gets lower too, but its plot not under this. */
const LOWEST = 240;
/** Of the panels together: with margins and a caption, a page in print. */
const TALLEST = 850;

const isHeading = ({ yanchor, y, yref }: Spec): boolean =>
  yanchor === "bottom" && y === 1 && /paper|domain/.test(String(yref));

function scaleDots({ data, layout }: Figure, factor: number): void {
  for (const marker of data.flatMap((trace) => (trace.marker as { size?: number | number[] }) ?? [])) {
    const { size = 6 } = marker;
    marker.size = Array.isArray(size) ? size.map((one) => one * factor) : size * factor;
  }
  for (const note of (layout.annotations ?? []) as Spec[])
    if (note.standoff) note.standoff = Number(note.standoff) * factor;
}

/** As few rows as the width allows, evenly filled. */
function columnsFor({ count, columns, gapAcross, narrowest }: Arrangement, width: number): number {
  if (!narrowest) return columns;
  const most = Math.max(1, Math.min(columns, Math.floor((width + gapAcross) / (narrowest + gapAcross))));
  return Math.ceil(count / Math.ceil(count / most));
}

/** Returns the height of all the panels. */
function rearrange(figure: Figure, before: Arrangement, width: number, headings: Spec[]): number {
  const { layout } = figure;
  const columns = columnsFor(before, width);
  const across = panelWidth(width, columns, before.gapAcross);
  const rows = Math.ceil(before.count / columns);
  for (const heading of headings) heading.text = wrap(String(heading.text), across + before.gapAcross / 2);
  const gapDown = before.gapDown + LINE_HEIGHT * Math.max(0, lineCount(headings) - 1);
  const factor = before.keepsShape
    ? across / panelWidth(before.width, before.columns, before.gapAcross)
    : Math.sqrt(width / before.width);
  const tallest = Math.max(30, panelWidth(TALLEST, rows, gapDown));
  const sizes = { ...before, width, gapDown, height: Math.min(tallest, before.height * factor) };
  if (before.keepsShape) scaleDots(figure, sizes.height / before.height);
  const { panels, height } = panelGrid(before.count, columns, sizes);
  for (const { place, isLeft, isBottom } of panels) {
    const axes = before.outerAxes ? place({ visible: isBottom }, { visible: isLeft }) : place({}, {});
    for (const [name, placed] of Object.entries(axes)) Object.assign((layout[name] ??= {}) as Spec, placed);
  }
  return height;
}

function axesOf(layout: Spec, letter: "x" | "y"): Spec[] {
  return Object.keys(layout).flatMap((name) =>
    name.startsWith(`${letter}axis`) ? [layout[name] as Spec] : [],
  );
}

function fitAxis(axis: Spec, room: number, isAcross: boolean): void {
  const [from, to] = (axis.domain as number[]) ?? [0, 1];
  const length = room * (to - from);
  const title = axis.title as Spec | undefined;
  if (title?.text) title.text = wrap(String(title.text), length + 30);
  // Ticks that may turn, as names do, are Plotly's to fit.
  if (isAcross && axis.tickangle === 0) thinTicks(axis, length);
}

/** A copy that is `width` pixels wide, with no title or controls, and its legend on top. */
export function fitFigure(source: Figure, width: number): Figure {
  const figure: Figure = structuredClone({ data: source.data, layout: source.layout ?? {} });
  const { data, layout } = figure;
  const before = { ...PLOTLY_MARGIN, ...(layout.margin as Margin) };
  const oldWidth = Number(layout.width ?? 900) - before.l - before.r;
  const oldHeight = Number(layout.height ?? 450) - before.t - before.b;
  const headings = ((layout.annotations ?? []) as Spec[]).filter(isHeading);
  const arrangement = (layout.meta as { panels?: Arrangement })?.panels;
  // Maps shrink and their labels do not, so one may reach out of the first column.
  if (arrangement?.keepsShape) before.l = Math.max(before.l, LABEL_REACH);
  const room = width - before.l - before.r;

  // Each name down the side needs a line of its own.
  const names = Math.max(
    0,
    ...axesOf(layout, "y").map(({ ticktext }) => (ticktext as string[])?.length ?? 0),
  );
  const height = arrangement
    ? rearrange(figure, arrangement, room, headings)
    : Math.max(
        oldHeight * Math.sqrt(room / oldWidth),
        Math.min(oldHeight, Math.max(LOWEST, names * LINE_HEIGHT)),
      );
  for (const axis of axesOf(layout, "x")) fitAxis(axis, room, true);
  for (const axis of axesOf(layout, "y")) fitAxis(axis, height, false);

  for (const trace of data) if (trace.name) trace.name = wrap(String(trace.name), room - 50);
  const top = Math.max(
    EDGE,
    legendHeight(figure, room) + (headings.length > 0 ? 6 : 0) + LINE_HEIGHT * lineCount(headings),
  );
  const margin = { ...before, t: top, b: layout.sliders ? EDGE : before.b };
  const legend = {
    ...(layout.legend as Spec),
    ...TOP_LEGEND,
    xanchor: "left",
    maxheight: 2000,
    tracegroupgap: 0,
  };
  for (const part of ["title", "sliders", "updatemenus"]) delete layout[part];
  return {
    data,
    layout: { ...layout, width, height: Math.round(height + margin.t + margin.b), margin, legend },
  };
}
