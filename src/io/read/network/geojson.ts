import { InputError } from "../../../errors";
import { checkPoint, nameIn, type Place, type Places, type Point, type Route } from "./places";
import { mean } from "../../../series/averages";

interface Feature {
  id?: unknown;
  geometry?: { type?: string; coordinates?: unknown } | null;
  properties?: Record<string, unknown> | null;
}

/** The positions in coordinates nested to any depth. */
function pointsIn(coordinates: unknown, where: string): Point[] {
  if (!Array.isArray(coordinates))
    throw new InputError(`${where} has no coordinates; give [longitude, latitude]`);
  if (coordinates.every(Array.isArray)) return coordinates.flatMap((inner) => pointsIn(inner, where));
  return [checkPoint(Number(coordinates[0] ?? NaN), Number(coordinates[1] ?? NaN), where)];
}

/** The centre of area, measured from `origin` to keep its digits. A polygon's first ring is its edge, and the others are holes. */
function centroid(polygons: unknown[][], origin: Point, where: string): Point | undefined {
  let [area, east, north] = [0, 0, 0];
  for (const rings of polygons) {
    for (const [index, ring] of (Array.isArray(rings) ? rings : []).entries()) {
      const points = pointsIn(ring, where).map(([lon, lat]) => [lon - origin[0], lat - origin[1]]);
      const sides = points.map(([x, y], at) => {
        const [nextX, nextY] = points[(at + 1) % points.length];
        return { cross: x * nextY - nextX * y, x: x + nextX, y: y + nextY };
      });
      const sign = Math.sign(sides.reduce((total, { cross }) => total + cross, 0)) * (index === 0 ? 1 : -1);
      for (const { cross, x, y } of sides)
        [area, east, north] = [area + sign * cross, east + sign * cross * x, north + sign * cross * y];
    }
  }
  return area > 0 ? [origin[0] + east / (3 * area), origin[1] + north / (3 * area)] : undefined;
}

function propertiesOf({ id, properties }: Feature): Map<string, string> {
  const all = { [properties && "id" in properties ? "feature id" : "id"]: id, ...properties };
  const plain = Object.entries(all).filter(([, value]) => ["string", "number"].includes(typeof value));
  return new Map(plain.map(([key, value]) => [key, String(value).trim()]));
}

/** Points are stations, and so are areas, at their middle. Line strings are routes. */
export function readGeoJson(text: string, name: string): Places {
  let features: unknown;
  try {
    const root = JSON.parse(text);
    features = Array.isArray(root) ? root : root.type === "Feature" ? [root] : root.features;
  } catch (error) {
    const cause = (error as Error).message.replace(/\s+/g, " ");
    throw new InputError(`${name} is not valid JSON (${cause}); save it again`);
  }
  const places: Place[] = [];
  const routes: Route[] = [];
  (Array.isArray(features) ? (features as (Feature | null)[]) : []).forEach((feature, index) => {
    const { type = "", coordinates } = feature?.geometry ?? {};
    const where = `${name}, feature ${index + 1}`;
    const keys = propertiesOf(feature ?? {});
    if (/LineString$/.test(type)) {
      const parts = type === "MultiLineString" && Array.isArray(coordinates) ? coordinates : [coordinates];
      for (const part of parts) routes.push({ name: nameIn(keys), points: pointsIn(part, where) });
    } else if (/(Point|Polygon)$/.test(type)) {
      const points = pointsIn(coordinates, where);
      const polygons = type === "Polygon" ? [coordinates] : type === "MultiPolygon" ? coordinates : [];
      const [lon, lat] =
        centroid(polygons as unknown[][], points[0], where) ??
        [0, 1].map((axis) => mean(points.map((point) => point[axis])));
      if (points.length > 0) places.push({ name: nameIn(keys) ?? String(places.length), lon, lat, keys });
    }
  });
  if (places.length > 0) return { places, routes };
  throw new InputError(`${name} has no points; give a FeatureCollection with a Point for each station`);
}
