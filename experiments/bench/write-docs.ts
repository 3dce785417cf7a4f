// Puts measured tables into the docs, each between <!-- bench: TITLE --> and <!-- end -->.
import fs from "node:fs";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";

const DOCS = join(__dirname, "..", "..", "docs");
const END = "<!-- end -->";

const opening = (title: string): string => `<!-- bench: ${title} -->`;

/** The page that has a place for this table, with its text before, within and after that place. */
export function placeInDocs(
  title: string,
): { file: string; before: string; within: string; after: string } | undefined {
  for (const name of fs.readdirSync(DOCS).filter((each) => each.endsWith(".md"))) {
    const [before, rest = ""] = fs.readFileSync(join(DOCS, name), "utf8").split(opening(title));
    const end = rest.indexOf(END);
    if (end >= 0)
      return { file: join(DOCS, name), before, within: rest.slice(0, end), after: rest.slice(end) };
  }
  return undefined;
}

export async function writeTables(tables: ReadonlyMap<string, string[]>): Promise<void> {
  for (const [title, lines] of tables) {
    const place = placeInDocs(title);
    if (!place) {
      console.log(`Not written: no page of docs/ has the lines ${opening(title)} and ${END}`);
      continue;
    }
    const { file, before, after } = place;
    const text = [before + opening(title), lines.join("\n"), after].join("\n\n");
    fs.writeFileSync(file, await format(text, { ...(await resolveConfig(file)), filepath: file }));
    console.log(`Wrote "${title}" to ${file}`);
  }
}
