// Reads a study file, and keeps what it takes to point at a line in it.
import fs from "node:fs";
import path from "node:path";
import type { Document, Node } from "yaml";
import { InputError } from "../../errors";
import { decoderFor } from "../../io/read/formats/encoding";
import { systemReason } from "../../io/system-error";
import { checkStudy } from "./check";
import { type Locate, Mistakes, type Path } from "./mistakes";
import type { Study } from "../types";

/** The offset of the deepest node that the path reaches. */
function offsetOf(document: Document, way: Path, atKey: boolean): number {
  const { isMap, isSeq } = require("yaml") as typeof import("yaml");
  let node = document.contents as Node | null;
  for (const [depth, step] of way.entries()) {
    const pair = isMap(node) ? node.items.find(({ key }) => String(key) === step) : undefined;
    const next = isSeq(node)
      ? node.items[Number(step)]
      : atKey && depth === way.length - 1
        ? pair?.key
        : pair?.value;
    if (!next) break;
    node = next as Node;
  }
  return node?.range?.[0] ?? 0;
}

/** What a trip through a web page or a chat leaves in YAML, where the parser would not name it. */
const PASTED = /^(```|~~~)|^[ \t-]*[\u00a0\u202f]|:[\u00a0\u202f]/;

function textOf(file: string): string {
  let lines: string[];
  try {
    lines = decoderFor()
      .decode(fs.readFileSync(file))
      .split(/\r*\n|\r/);
  } catch (error) {
    if (error instanceof TypeError) throw new InputError(`${file} is not UTF-8 text; save it again as that`);
    throw new InputError(`cannot read ${file}: ${systemReason(error)}; give the path of a study file`);
  }
  const pasted = lines.findIndex((line) => PASTED.test(line));
  if (pasted < 0) return lines.join("\n");
  throw new InputError(
    `${file}:${pasted + 1}:1: this line has a code fence or a no-break space, as pasted text may; delete the fence, or type plain spaces`,
  );
}

export function readStudy(file: string): { study: Study; locate: Locate } {
  const { LineCounter, parseDocument } = require("yaml") as typeof import("yaml");
  const text = textOf(file);
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false, logLevel: "error" });
  const place = (offset: number): string => {
    const { line, col } = lineCounter.linePos(offset);
    return `${file}:${line}:${col}`;
  };
  // Later errors mostly follow from the first.
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) throw new InputError(`${place(fault.pos[0])}: not valid YAML: ${fault.message}`);

  let study: Study;
  try {
    study = document.toJS();
  } catch (error) {
    throw new InputError(`${file}: not valid YAML: ${(error as Error).message}`);
  }
  const locate: Locate = (way, atKey = false) => place(offsetOf(document, way, atKey));
  checkStudy(study, new Mistakes(locate));
  const folder = path.resolve(path.dirname(file), study.folder ?? ".");
  return { study: { title: path.parse(file).name, ...study, folder }, locate };
}

/** The study in a YAML or JSON file, checked. */
export function loadStudy(file: string): Study {
  return readStudy(file).study;
}
