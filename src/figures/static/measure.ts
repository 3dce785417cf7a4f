// jsdom lays nothing out, and Plotly places titles, legends and margins by the sizes of their text.

/** The few parts of an SVG element that are read here. */
export interface SvgNode {
  localName?: string;
  textContent: string | null;
  parentElement: SvgNode | null;
  children: ArrayLike<SvgNode>;
  style?: { fontSize: string; display: string };
  getAttribute(name: string): string | null;
}

type Point = [number, number];

/** Advance widths of Helvetica and Arial in thousandths of the font size. Other letters are about 556. */
const WIDTHS: [string, number][] = [
  ["ijl'|", 222],
  [" !,./:;I[\\]ft", 278],
  ['()-r`{}"*', 333],
  ["Jcksvxyz", 500],
  ["+<=>~±×−", 584],
  ["FTZ", 611],
  ["&ABEKPSVXY", 667],
  ["CDHNRUw", 722],
  ["GOQ", 778],
  ["Mm%", 840],
  ["W@", 950],
  ["\u200b", 0],
];
const FIRST_WIDE_CHARACTER = "\u2e80";
const ASCENT = 0.905;
const DESCENT = 0.212;
const LINE_HEIGHT = 1.3;

const widthOf = (character: string): number =>
  WIDTHS.find(([group]) => group.includes(character))?.[1] ?? (character < FIRST_WIDE_CHARACTER ? 556 : 1000);

const numberAt = (node: SvgNode, name: string): number => parseFloat(node.getAttribute(name) ?? "") || 0;

function fontSize(node: SvgNode | null): number {
  if (!node) return 12;
  const size = node.style?.fontSize ?? "";
  if (size.endsWith("%")) return (parseFloat(size) / 100) * fontSize(node.parentElement);
  return parseFloat(size) || fontSize(node.parentElement);
}

export const plainWidth = (text: string, size: number): number =>
  ([...text].reduce((sum, character) => sum + widthOf(character), 0) * size) / 1000;

export function textWidth(node: SvgNode): number {
  const own = (part: SvgNode): number => plainWidth(part.textContent ?? "", fontSize(node));
  const children = Array.from(node.children);
  const direct = children.reduce((rest, child) => rest - own(child), own(node));
  return children.reduce((sum, child) => sum + textWidth(child), direct);
}

const corners = (left: number, top: number, width: number, height: number): Point[] =>
  [left, left + width].flatMap((x): Point[] => [top, top + height].map((y) => [x, y]));

function textCorners(text: SvgNode): Point[] {
  if (!text.textContent) return [];
  const spans = Array.from(text.children).filter((child) => child.getAttribute("class") === "line");
  const lines = spans.length > 0 ? spans : [text];
  const [size, width] = [fontSize(text), Math.max(...lines.map(textWidth))];
  const before = { middle: width / 2, end: width }[text.getAttribute("text-anchor") ?? ""] ?? 0;
  const baseline =
    numberAt(text, "y") + numberAt(text, "dy") * (text.getAttribute("dy")?.endsWith("em") ? size : 1);
  const height = size * (ASCENT + DESCENT + LINE_HEIGHT * (lines.length - 1));
  return corners(numberAt(text, "x") - before, baseline - ASCENT * size, width, height);
}

function transformed(points: Point[], node: SvgNode): Point[] {
  const steps = [...(node.getAttribute("transform") ?? "").matchAll(/(\w+)\(([^)]*)\)/g)];
  return steps.reduceRight((moved, [, kind, list]) => {
    const [a = 0, b, c = 0] = list
      .trim()
      .split(/[\s,]+/)
      .map(Number);
    const [cos, sin] = [Math.cos((a * Math.PI) / 180), Math.sin((a * Math.PI) / 180)];
    return moved.map(([x, y]): Point => {
      if (kind === "translate") return [x + a, y + (b ?? 0)];
      if (kind === "scale") return [x * a, y * (b ?? a)];
      if (kind !== "rotate") return [x, y];
      const [dx, dy] = [x - (b ?? 0), y - c];
      return [x - dx + dx * cos - dy * sin, y - dy + dx * sin + dy * cos];
    });
  }, points);
}

/** In the element's own coordinates. Paths are left out: Plotly knows their sizes without asking. */
function ownCorners(node: SvgNode): Point[] {
  if (node.style?.display === "none") return [];
  if (node.localName === "text") return textCorners(node);
  if (node.localName === "rect") {
    return corners(
      numberAt(node, "x"),
      numberAt(node, "y"),
      numberAt(node, "width"),
      numberAt(node, "height"),
    );
  }
  return Array.from(node.children).flatMap((child) => transformed(ownCorners(child), child));
}

function boxAround(points: Point[]): Record<string, number> {
  const [xs, ys] = [0, 1].map((axis) => (points.length > 0 ? points.map((point) => point[axis]) : [0]));
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  return { x: left, y: top, left, right, top, bottom, width: right - left, height: bottom - top };
}

/** What `getBBox` gives in a browser. */
export const ownBox = (node: SvgNode): Record<string, number> => boxAround(ownCorners(node));

/** What `getBoundingClientRect` gives in a browser, with the picture at the window's corner. */
export function screenBox(node: SvgNode): Record<string, number> {
  let points = ownCorners(node);
  for (let holder: SvgNode | null = node; holder; holder = holder.parentElement)
    points = transformed(points, holder);
  return boxAround(points);
}

/** An annotation's arrow, which is a straight path: its length, and the point at a distance along it. */
export function straightPath(node: SvgNode): {
  length: number;
  at(distance: number): { x: number; y: number };
} {
  const [x0 = 0, y0 = 0, x1 = x0, y1 = y0] = (
    node.getAttribute("d")?.match(/-?[\d.]+(e[-+]?\d+)?/g) ?? []
  ).map(Number);
  const length = Math.hypot(x1 - x0, y1 - y0);
  const between = (from: number, to: number, distance: number): number =>
    from + ((to - from) * distance) / (length || 1);
  return { length, at: (distance) => ({ x: between(x0, x1, distance), y: between(y0, y1, distance) }) };
}
