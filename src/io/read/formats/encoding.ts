import { TextDecoder } from "node:util";
import { InputError } from "../../../errors";
import { quoted } from "../../../words";
import type { ReadContext } from "../options";

export function decoderFor(encoding = "utf-8", fatal = true): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal });
  } catch {
    throw new InputError(
      `\`encoding\` is ${quoted(encoding)}; give a name such as utf-8, gbk or windows-1252`,
    );
  }
}

/** A file's text, piece by piece. A live feed's stray byte costs only its cell. */
export async function* decodeText(
  chunks: AsyncIterable<Buffer>,
  { name, options }: ReadContext,
  isLive = false,
): AsyncGenerator<string> {
  const decoder = decoderFor(options.encoding, !isLive);
  const refusal = new InputError(
    `${name} is not ${decoder.encoding} text; give its \`encoding\`, such as windows-1252, gbk or utf-16, or save it as CSV in UTF-8`,
  );
  const decode = (bytes?: Buffer): string => {
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      throw refusal;
    }
  };
  for await (const chunk of chunks) {
    const text = decode(chunk);
    // Bytes are far quicker to search.
    if (!isLive && chunk.includes(0) && text.includes("\0")) throw refusal;
    yield text;
  }
  yield decode();
}
