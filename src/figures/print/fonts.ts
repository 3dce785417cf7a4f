// The fonts of a PDF. Arimo has Arial's widths, which the layout assumes, and Latin, Greek, Cyrillic and Hebrew.
import { InputError } from "../../errors";

interface Face {
  postscriptName: string;
  hasGlyphForCodePoint(code: number): boolean;
}

export interface Font {
  file: string;
  face: Face;
  /** Its name within a collection (.ttc), of which the first is taken. */
  member?: string;
}

const opened = new Map<string, Font>();

export function openFont(file: string): Font {
  if (opened.has(file)) return opened.get(file)!;
  try {
    const found: Face & { fonts?: Face[] } = require("fontkit").openSync(file);
    const face = found.fonts?.[0] ?? found;
    opened.set(file, { file, face, member: found.fonts && face.postscriptName });
    return opened.get(file)!;
  } catch (error) {
    throw new InputError(
      `cannot read the font ${file}: ${(error as Error).message}; give a .ttf, .otf or .ttc file`,
    );
  }
}

export function arimoFile(bold = false, italic = false): string {
  const style = (bold ? "700Bold" : "400Regular") + (italic ? "_Italic" : "");
  return require.resolve(`@expo-google-fonts/arimo/${style}/Arimo_${style}.ttf`);
}

export const OWN_FAMILY = "own";

/** Sets in the user's font whatever Arimo lacks. `missing` has the characters that neither has. */
export function withFallback(svg: string, own?: Font): { svg: string; missing: string[] } {
  const has = (font: Font | undefined, character: string): boolean =>
    font?.face.hasGlyphForCodePoint(character.codePointAt(0)!) ?? false;
  const arimo = openFont(arimoFile());
  const missing = new Set<string>();
  const mark = (character: string): string => {
    if (has(arimo, character)) return character;
    if (has(own, character)) return `<tspan font-family="${OWN_FAMILY}">${character}</tspan>`;
    missing.add(character);
    return "□";
  };
  const marked = svg.replace(/<text\b.*?<\/text>/gs, (element) =>
    element
      // Plotly writes all but ASCII as numbers in some places, and pads its superscripts with U+200B.
      .replace(/&#(\d{3,});/g, (_, code: string) => String.fromCodePoint(Number(code)))
      .replace(/(?<=>)[^<]+/g, (text) => text.replace(/[^ -~\u200b]/gu, mark))
      .replaceAll(`</tspan><tspan font-family="${OWN_FAMILY}">`, (joint, at: number, all: string) =>
        all.startsWith(`<tspan font-family="${OWN_FAMILY}">`, all.lastIndexOf("<", at - 1)) ? "" : joint,
      ),
  );
  return { svg: marked, missing: [...missing] };
}
