// Puts measured tables into the docs, each between <!-- bench: TITLE --> and <!-- end -->.
import fs from "node:fs";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";

const ROOT = join(__dirname, "..", "..");
const END = "<!-- end -->";

const opening = (title: string): string => `<!-- bench: ${title} -->`;

/** The page that has a place for this table, with its text before, within and after that place. */
function placeInDocs(
  title: string,
): { file: string; before: string; within: string; after: string } | undefined {
  const pages = ["README.md", ...fs.readdirSync(join(ROOT, "docs")).map((name) => join("docs", name))];
  for (const file of pages.filter((name) => name.endsWith(".md")).map((name) => join(ROOT, name))) {
    const [before, rest = ""] = fs.readFileSync(file, "utf8").split(opening(title));
    const end = rest.indexOf(END);
    if (end >= 0) return { file, before, within: rest.slice(0, end), after: rest.slice(end) };
  }
  return undefined;
}

/** The rows of a table as the docs have it, each by its headings, and without bold. */
export function tableInDocs(title: string): Record<string, string>[] {
  const lines = placeInDocs(title)?.within.match(/^\|.*/gm);
  if (!lines) throw new Error(`the docs have no table "${title}"`);
  const [headings, , ...rows] = lines.map((line) => line.split(/[ *]*\|[ *]*/).slice(1, -1));
  return rows.map((cells) => Object.fromEntries(cells.map((cell, at) => [headings[at], cell])));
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
