import { wideEncoding } from "./encoding";

/** Quoted text, or a no-break space that is not inside a word or a name. */
const QUOTED_OR_SPACE =
  /(?<=^|[\s[{,])(?:"[^"\n]*"|'[^'\n]*')|(?<=^|[\s:,[{-])[\u00a0\u202f]|[\u00a0\u202f](?=$|[\s#,\]}])/gm;

/** YAML as it is after a trip through a web page, a chat or an old editor. Every line keeps its number. */
export function pastedYaml(bytes: Buffer): string {
  return new TextDecoder(wideEncoding(bytes))
    .decode(bytes)
    .replace(/\r{0,2}\n|\r/g, "\n")
    .replace(/^(```|~~~).*/gm, "")
    .replace(QUOTED_OR_SPACE, (found) => (found.length > 1 ? found : " "));
}
