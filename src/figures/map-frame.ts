// What a map of an event shows: which part of the network, how large its dots are, and where names go.
import type { Point } from "./graph-layout";
import type { Place, Plan } from "./map-plan";
import { shorten } from "./series-options";
import { INK, plotlyText, type Spec } from "./theme";

/** A frame holds at least this many stations, so that a small event has surroundings. */
const FEWEST_FRAMED = 20;
const BORDER = 0.08;

const distance = (one: Point, other: Point): number => Math.hypot(one.x - other.x, one.y - other.y);

/** The plan with its ranges drawn in around these stations. */
export function framePlan(plan: Plan, sensors: readonly number[]): Plan {
  const framed = sensors.flatMap((sensor) => plan.places.get(sensor) ?? []);
  if (framed.length === 0) return plan;
  const nearest = [...plan.places.values()].sort((a, b) => distance(a, framed[0]) - distance(b, framed[0]));
  framed.push(...nearest.slice(0, Math.max(0, FEWEST_FRAMED - framed.length)));
  const [xs, ys] = [framed.map(({ x }) => x), framed.map(({ y }) => y)].map((all) =>
    all.sort((a, b) => a - b),
  );
  const border = BORDER * Math.max(xs.at(-1)! - xs[0], ys.at(-1)! - ys[0]) || 1;
  const range = (sorted: number[]): [number, number] => [sorted[0] - border, sorted.at(-1)! + border];
  return { ...plan, xRange: range(xs), yRange: range(ys) };
}

/** Widens one range until the plan fills a panel of this size. `scale` is in pixels to a unit. */
export function fillPanel(plan: Plan, width: number, height: number): { plan: Plan; scale: number } {
  const { xRange, yRange } = plan;
  const scale = Math.min(width / (xRange[1] - xRange[0]), height / (yRange[1] - yRange[0]));
  const widen = ([low, high]: number[], pixels: number): [number, number] =>
    [-1, 1].map((side) => Number(((low + high + (side * pixels) / scale) / 2).toFixed(2))) as [
      number,
      number,
    ];
  return { plan: { ...plan, xRange: widen(xRange, width), yRange: widen(yRange, height) }, scale };
}

const isInside = ({ xRange, yRange }: Plan, { x, y }: Point): boolean =>
  x >= xRange[0] && x <= xRange[1] && y >= yRange[0] && y <= yRange[1];

/** Without the stations beyond the ranges, which a still picture would only hide. */
export const cropPlan = (plan: Plan): Plan => ({
  ...plan,
  places: new Map([...plan.places].filter(([, place]) => isInside(plan, place))),
});

/** In pixels: about the usual distance from one of these stations to the next, so that their dots stay apart. */
export function dotDiameter({ places }: Plan, sensors: readonly number[], scale: number): number {
  const all = [...places.values()];
  const gaps = sensors
    .flatMap((sensor) => places.get(sensor) ?? [])
    .map((place) =>
      all.reduce((least, other) => Math.min(least, distance(place, other) || Infinity), Infinity),
    )
    .sort((a, b) => a - b);
  return Math.min(26, Math.max(8, 1.05 * scale * (gaps[gaps.length >> 1] ?? Infinity)));
}

/** Each station's name, on the side where it stays in the frame and covers least of `busy` and the other names. */
export function nameTags(
  plan: Plan,
  named: Place[],
  busy: Place[],
  scale: number,
  diameter: number,
  letters = 18,
): Spec[] {
  const taken: Point[] = [...busy];
  return named.map((place) => {
    const text = shorten(place.name, letters);
    const [length, reach] = [7 * text.length, diameter / 2 + 10];
    const choices = [0, -1, 1, -2, 2].flatMap((rise) =>
      [-1, 1].map((side) => {
        const [ax, ay] = [side * reach, 14 * rise];
        const covered = Array.from({ length: Math.ceil(length / 7) + 1 }, (_, letter) => ({
          x: place.x + (ax + side * 7 * letter) / scale,
          y: place.y - ay / scale,
        }));
        const clashes = (point: Point): number =>
          isInside(plan, point) ? taken.filter((other) => scale * distance(point, other) < 13).length : 9;
        return {
          ax,
          ay,
          covered,
          cost: covered.reduce((sum, point) => sum + clashes(point), Math.abs(rise) / 2),
        };
      }),
    );
    const { ax, ay, covered } = choices.reduce((best, choice) => (choice.cost < best.cost ? choice : best));
    taken.push(...covered);
    return {
      x: place.x,
      y: place.y,
      ax,
      ay,
      xanchor: ax > 0 ? "left" : "right",
      standoff: diameter / 2,
      text: plotlyText(text),
      font: { size: 12 },
      bgcolor: "#ffffffc0",
      borderpad: 0,
      arrowhead: 0,
      arrowwidth: 0.8,
      arrowcolor: INK,
    };
  });
}
