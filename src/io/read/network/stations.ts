import { InputError } from "../../../errors";
import { decodeText } from "../formats/encoding";
import { MAX_DOCUMENT_BYTES } from "../limits";
import type { ReadContext } from "../options";
import { allBytes, bufferSource, type Source } from "../source";
import { columnLike } from "../table/headings";
import { finiteNumber, isGap } from "../table/numbers";
import { quoted } from "../../../words";
import { readGeoJson } from "./geojson";
import { checkPoint, nameIn, type Place, type Places } from "./places";
import { readSideTable, type SideTable, type TextRow } from "../side-table";

const LONGITUDE = [/(^| )(lon|lng|long|longitude|经度)( |$)/, /^x$/];
const LATITUDE = [/(^| )(lat|latitude|纬度)( |$)/, /^y$/];
/** What the columns of a file without a header are, by their number. */
const USUAL_HEADINGS: Record<number, string[]> = {
  2: ["lon", "lat"],
  3: ["id", "lon", "lat"],
  4: ["id", "name", "lon", "lat"],
};

/** Without a header, longitude comes first unless the numbers rule that out. */
function usualHeadings(rows: readonly TextRow[], { name, notes, warnings }: ReadContext): string[] {
  const { length } = rows[0]?.cells ?? [];
  const headings = USUAL_HEADINGS[length];
  if (!headings || !rows[0].cells.slice(-2).every((cell) => Number.isFinite(finiteNumber(cell))))
    throw new InputError(`${name} has no columns lon and lat; give a header such as id,name,lon,lat`);
  const [firstFits, lastFits] = [2, 1].map((back) =>
    rows.every(({ cells }) => !(Math.abs(finiteNumber(cells[length - back] ?? "")) > 90)),
  );
  const swapped = [...headings.slice(0, -2), "lat", "lon"];
  if (firstFits && lastFits) {
    warnings.push(
      `${name} has no header, and is read as ${headings.join()}; if latitude comes first, add the header ${swapped.join()}`,
    );
  }
  if (!firstFits || lastFits) return headings;
  notes.push(`The stations are read as ${swapped.join()}, the only order that fits.`);
  return swapped;
}

const fit = (cells: readonly string[]): number =>
  Number([LONGITUDE, LATITUDE].every((patterns) => columnLike(cells, patterns) >= 0) && cells.length > 1);

function tablePlaces({ rows, ...table }: SideTable, context: ReadContext): Place[] {
  const { name } = context;
  const headings = table.headings ?? usualHeadings(rows, context);
  const [lon, lat] = [LONGITUDE, LATITUDE].map((patterns) => columnLike(headings, patterns));
  const others = [...headings.keys()].filter((column) => column !== lon && column !== lat);
  return rows.map(({ cells, line }, row) => {
    const where = `${name}, line ${line}`;
    if (cells.slice(headings.length).some(Boolean))
      throw new InputError(`${where} has more cells than headings; put names with commas in quotes`);
    const texts = [cells[lon] ?? "", cells[lat] ?? ""];
    const word = texts.find((text) => !isGap(text) && Number.isNaN(finiteNumber(text)));
    if (word) throw new InputError(`${where}: ${quoted(word)} is not a number; give degrees, as in 116.397`);
    const point = texts.some(isGap)
      ? [NaN, NaN]
      : checkPoint(finiteNumber(texts[0]), finiteNumber(texts[1]), where);
    const keys = new Map(others.map((column) => [headings[column], cells[column] ?? ""]));
    return { name: nameIn(keys) || cells[others[0]] || String(row), lon: point[0], lat: point[1], keys };
  });
}

/** A place whose coordinates are left empty has NaN for them. */
export async function readStations(source: Source, context: ReadContext): Promise<Places> {
  const start = source.head.toString("latin1", 0, 200).replaceAll("\0", "");
  if (!/^[\x80-\xff]{0,3}\s*[{[]/.test(start))
    return { places: tablePlaces(await readSideTable(source, context, { fit }), context), routes: [] };
  let text = "";
  const { chunks } = bufferSource(await allBytes(source, context.name, MAX_DOCUMENT_BYTES));
  for await (const piece of decodeText(chunks, context)) text += piece;
  return readGeoJson(text, context.name);
}
