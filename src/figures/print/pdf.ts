// A figure for a manuscript: laid out at its printed width, drawn by Plotly, and written as vectors by PDFKit.
import { buffer } from "node:stream/consumers";
import { refuse } from "../../checks";
import { withPaperNames } from "../paper-names";
import { figureSvg, withSize } from "../static/svg";
import type { Figure } from "../theme";
import { fitFigure } from "./fit";
import { arimoFile, openFont, OWN_FAMILY, withFallback } from "./fonts";
import { apartInGrey } from "./grey";

/** In millimetres: one column of a journal, and both. */
export const COLUMN = 85;
export const PAGE = 175;
const POINTS_PER_MILLIMETRE = 72 / 25.4;
/** So a figure's usual text, of 13 pixels, is 7.8 pt, and its smallest 7.2 pt. */
const POINTS_PER_PIXEL = 0.6;
const SMALLEST_TEXT = 12;
/** A figure up to this many pixels wide on screen goes in one column. */
const WIDEST_IN_COLUMN = 700;

export interface PrintOptions {
  /** In millimetres. By default 85 for a figure that is narrow on screen, and else 175. */
  width?: number;
  /** A font file for the scripts that the built-in font lacks; by default $HTRPCA_FONT. */
  font?: string;
}

export interface Printed {
  width: number;
  svg: string;
  pdf: Uint8Array;
  warnings: string[];
}

export function printWidth({ layout }: Figure, width?: number): number {
  if (width === undefined) return Number(layout?.width) <= WIDEST_IN_COLUMN ? COLUMN : PAGE;
  if (typeof width !== "number" || !(width >= 60 && width <= 1000))
    refuse("width", width, `millimetres from 60 to 1000: ${COLUMN} for one column, ${PAGE} for two`);
  return width;
}

function inPrintStyle({ data, layout }: Figure): Figure {
  const restyle = (key: string, value: unknown): unknown => {
    if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
    if (key === "ticktext" && Array.isArray(value)) return value.map((text) => withPaperNames(String(text)));
    if ((key === "name" || key === "text") && typeof value === "string") return withPaperNames(value);
    const size = key.endsWith("font") && (value as { size?: unknown })?.size;
    return typeof size === "number" ? { ...(value as object), size: Math.max(SMALLEST_TEXT, size) } : value;
  };
  return JSON.parse(JSON.stringify({ data: apartInGrey(data), layout }, restyle));
}

/** Plotly chooses some sizes itself: those of superscripts, and of numbers in cells. */
function withLegibleText(svg: string): string {
  return svg.replace(/font-size: ?([\d.]+)(px|%)/g, (style, size: string, unit: string) =>
    Number(size) < (unit === "%" ? 100 : SMALLEST_TEXT) ? `font-size:${SMALLEST_TEXT}px` : style,
  );
}

async function svgToPdf(
  svg: string,
  size: number[],
  font?: string,
): Promise<{ pdf: Buffer; warnings: string[] }> {
  const PdfDocument: typeof import("pdfkit") = require("pdfkit");
  const own = font ? openFont(font) : undefined;
  const { svg: marked, missing } = withFallback(svg, own);
  // A fixed date, so that the same figure gives the same bytes.
  const info = { Creator: "htrpca", CreationDate: new Date(0) };
  const document = new PdfDocument({ size, margin: 0, font: arimoFile(), info });
  // Plotly shortens an arrow by dashes of length 0, which PDFKit refuses.
  const dash = document.dash.bind(document) as (lengths: number[], options: object) => unknown;
  Object.assign(document, {
    dash: (lengths: number[], options: object) =>
      dash(
        lengths.map((length) => length || 0.001),
        options,
      ),
  });
  if (own) document.registerFont(OWN_FAMILY, own.file, own.member);
  const warnings = new Set<string>();
  require("svg-to-pdfkit")(document, marked, 0, 0, {
    width: size[0],
    height: size[1],
    assumePt: true,
    preserveAspectRatio: "xMinYMin meet",
    // By its path, as the document's first font is: under a second name PDFKit reads it again for every text.
    fontCallback: (family: string, bold: boolean, italic: boolean) =>
      family === OWN_FAMILY ? family : arimoFile(bold, italic),
    warningCallback: (warning: string) => warnings.add(warning),
  });
  document.end();
  if (missing.length > 0)
    warnings.add(
      `no font has ${missing.slice(0, 12).join(" ")}${missing.length > 12 ? " and more" : ""}, so the PDF has boxes there; ` +
        "give a font file that has them as `font`, or in HTRPCA_FONT",
    );
  return { pdf: await buffer(document), warnings: [...warnings] };
}

export async function printFigure(figure: Figure, options: PrintOptions = {}): Promise<Printed> {
  const { font = process.env.HTRPCA_FONT } = options;
  const width = printWidth(figure, options.width);
  const points = width * POINTS_PER_MILLIMETRE;
  const fitted = fitFigure(inPrintStyle(figure), Math.round(points / POINTS_PER_PIXEL));
  const svg = withLegibleText(figureSvg(fitted));
  const aspect = Number(fitted.layout.height) / Number(fitted.layout.width);
  return {
    width,
    svg: withSize(svg, `width="${width}mm" height="${(width * aspect).toFixed(2)}mm"`),
    ...(await svgToPdf(withSize(svg, ""), [points, points * aspect], font)),
  };
}
