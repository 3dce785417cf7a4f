import { InputError } from "../../errors";
import { decodeText } from "../formats/encoding";
import { MAX_DOCUMENT_BYTES } from "../limits";
import type { ReadContext } from "../read-options";
import { allBytes, bufferSource, type Source } from "../source";
import { plainHeading } from "../table/headings";
import { isGap, looseNumber } from "../table/numbers";
import { quoted } from "../words";
import { readGeoJson } from "./geojson";
import { checkPoint, type Place, type Places } from "./places";
import { readRows, type TextRow } from "./rows";

const LONGITUDE = [/(^| )(lon|lng|long|longitude|经度)( |$)/, /^x$/];
const LATITUDE = [/(^| )(lat|latitude|纬度)( |$)/, /^y$/];
const NAME = [/^name$/, /name|名/, /^(station|stop|sensor|label)$/, /(^| )id$/];
/** What the columns of a file without a header are, by their number. */
const USUAL_HEADINGS: Record<number, string[]> = {
  2: ["lon", "lat"],
  3: ["id", "lon", "lat"],
  4: ["id", "name", "lon", "lat"],
};

/** The first column that the most telling pattern fits, or -1. */
export function columnLike(headings: readonly string[], patterns: readonly RegExp[]): number {
  const plain = headings.map((heading) => plainHeading(heading.replace(/(?<=[a-z])(?=[A-Z])/g, " ")));
  return (
    patterns
      .map((pattern) => plain.findIndex((heading) => pattern.test(heading)))
      .find((column) => column >= 0) ?? -1
  );
}

function tablePlaces(rows: TextRow[], name: string): Place[] {
  const header = rows
    .slice(0, 50)
    .findIndex(
      ({ cells }) =>
        columnLike(cells, LONGITUDE) >= 0 && columnLike(cells, LATITUDE) >= 0 && cells.length > 1,
    );
  const endsInNumbers = rows[0].cells.slice(-2).every((cell) => Number.isFinite(looseNumber(cell)));
  const headings = rows[header]?.cells ?? (endsInNumbers ? USUAL_HEADINGS[rows[0].cells.length] : undefined);
  if (!headings)
    throw new InputError(`${name} has no columns lon and lat; give a header such as id,name,lon,lat`);
  const [lon, lat, label] = [LONGITUDE, LATITUDE, NAME].map((patterns) => columnLike(headings, patterns));

  return rows.slice(header + 1).flatMap(({ cells, line }, row): Place[] => {
    const where = `${name}, line ${line}`;
    if (cells.slice(headings.length).some(Boolean)) {
      throw new InputError(
        `${where} has ${cells.length} cells under ${headings.length} headings; put names with commas in quotes`,
      );
    }
    const texts = [cells[lon] ?? "", cells[lat] ?? ""];
    const degrees = texts.map((text) => {
      const value = looseNumber(text.replace(",", "."));
      if (isGap(text) || Number.isFinite(value)) return value;
      throw new InputError(`${where}: ${quoted(text)} is not a number; give degrees, as in 116.397`);
    });
    const point = texts.some(isGap) ? [NaN, NaN] : checkPoint(degrees[0], degrees[1], where);
    const keys = new Map(
      headings.flatMap((heading, column) =>
        column === lon || column === lat ? [] : [[heading, cells[column] ?? ""] as const],
      ),
    );
    return [
      { name: cells[label] || [...keys.values()][0] || String(row), lon: point[0], lat: point[1], keys },
    ];
  });
}

/** A place whose coordinates are left empty has NaN for them. */
export async function readStations(source: Source, context: ReadContext): Promise<Places> {
  const start = source.head.toString("latin1", 0, 200).replaceAll("\0", "");
  if (!/^[\x80-\xff]{0,3}\s*[{[]/.test(start))
    return { places: tablePlaces(await readRows(source, context), context.name), routes: [] };
  let text = "";
  const { chunks } = bufferSource(await allBytes(source, context.name, MAX_DOCUMENT_BYTES));
  for await (const piece of decodeText(chunks, context)) text += piece;
  return readGeoJson(text, context.name);
}
