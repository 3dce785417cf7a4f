import { isAscii } from "node:buffer";
import { TextDecoder } from "node:util";
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import { quoted } from "../../words";

const SAMPLE_BYTES = 1 << 20;
/** chardet needs a paragraph or so; on a few station names its best guess is usually wrong. */
const SURE = 80;

export function decoderFor(encoding: string, fatal = true): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal });
  } catch {
    throw new InputError(
      `\`encoding\` is ${quoted(encoding)}; give a name such as utf-8, gbk or windows-1252`,
    );
  }
}

function decodes(bytes: Buffer, encoding: string): boolean {
  try {
    decoderFor(encoding).decode(bytes, { stream: true });
    return true;
  } catch {
    return false;
  }
}

/** UTF-16 shows in a byte-order mark, or in the zero half of each digit and separator. */
export function wideEncoding(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  if (sample.includes(0)) sample.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  if (Math.max(...zeros) < sample.length / 4 || Math.min(...zeros) > sample.length / 20) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** Western text has accented letters one at a time; in other scripts whole words are outside ASCII. */
function legacyEncoding(bytes: Buffer): string {
  const words = bytes.toString("latin1").match(/[\x80-\xff]+/g) ?? [];
  const inLongWords = words.filter((word) => word.length > 2).join("").length;
  if (inLongWords < words.join("").length / 3) return "windows-1252";
  const { analyse } = require("chardet") as typeof import("chardet");
  const [best] = analyse(bytes);
  const guesses = [
    ...(best?.confidence >= SURE && !/^(ISO|UTF|ASCII)/.test(best.name) ? [best.name] : []),
    "gbk",
  ];
  return guesses.find((guess) => decodes(bytes, guess)) ?? "windows-1252";
}

function narrowEncoding(bytes: Buffer, { notes }: ReadContext): string {
  // Text that is UTF-8 but for a stray byte is refused as such: any other reading would garble every name.
  const beyondAscii = bytes.toString().replace(/\p{ASCII}+/gu, "");
  const invalid = beyondAscii.split("\ufffd").length - 1;
  const isMostlyUtf8 =
    invalid <= beyondAscii.length / 2 && (invalid <= beyondAscii.length / 20 || !decodes(bytes, "gbk"));
  if (isMostlyUtf8 || decodes(bytes, "utf-8")) return "utf-8";
  const encoding = legacyEncoding(bytes);
  notes.push(`The text is not UTF-8 and is read as ${encoding}; if names look wrong, give \`encoding\`.`);
  return encoding;
}

/** A file's text, piece by piece. The encoding is chosen where the first byte outside ASCII comes. A live feed's stray byte costs only its cell. */
export async function* decodeText(
  chunks: AsyncIterable<Buffer>,
  context: ReadContext,
  isLive = false,
): AsyncGenerator<string> {
  const { name, options } = context;
  let decoder = options.encoding === undefined ? undefined : decoderFor(options.encoding, !isLive);
  let held: Buffer = Buffer.alloc(0);
  let isFirst = true;

  const decode = (bytes: Buffer, isLast: boolean): string => {
    const wide = isFirst && !decoder && wideEncoding(bytes);
    if (wide) decoder = decoderFor(wide, !isLive);
    if (!decoder && !isAscii(bytes)) {
      // A line end after the last bytes keeps a final é from passing as the start of a UTF-8 character.
      const sample = isLast ? Buffer.concat([bytes, Buffer.from("\n")]) : bytes;
      decoder = decoderFor(narrowEncoding(sample, context), !isLive);
    }
    isFirst = false;
    let text: string;
    try {
      // Without `stream`, Node 20 takes windows-1252 for Latin-1 and loses its dashes and quotes.
      text = decoder?.decode(bytes, { stream: true }) ?? bytes.toString("latin1");
      if (isLast) text += decoder?.decode() ?? "";
    } catch {
      throw new InputError(
        `${name} is not valid ${decoder?.encoding} text throughout; give its \`encoding\`, or save it again as UTF-8`,
      );
    }
    if (isLive || !text.includes("\0")) return text;
    throw new InputError(
      `${name} is not text, nor an xlsx, Parquet, npy, npz, MAT or HDF5 file; save it as one, or as CSV`,
    );
  };

  for await (const chunk of chunks) {
    held = held.length === 0 ? chunk : Buffer.concat([held, chunk]);
    // The choice is made on whole lines.
    const isEnough = held.length >= SAMPLE_BYTES || (isLive && (held.includes("\n") || held.includes("\r")));
    if (!decoder && !isEnough && (isFirst || !isAscii(held))) continue;
    yield decode(held, false);
    held = Buffer.alloc(0);
  }
  yield decode(held, true);
}
