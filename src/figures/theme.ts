// What every figure shares. Like the figure builders, this file also runs in the browser.

/** A Plotly trace, layout or part of one, as plain JSON. */
export type Spec = Record<string, unknown>;

/** Plain Plotly JSON: `Plotly.newPlot(element, figure)` draws it. */
export interface Figure {
  data: Spec[];
  layout: Spec;
  frames?: Spec[];
}

export const INK = "#1f2933";
export const MUTED = "#616e7c";
export const FAINT = "#e4e7eb";
/** Less than expected, and more. */
export const BELOW = "#2166ac";
export const ABOVE = "#b2182b";

// Okabe and Ito's colours and Paul Tol's, which stay apart under the common kinds of colour blindness.
const MODEL_COLOURS = new Map([
  ["ht-rpca", "#0072b2"],
  ["ht-rmc", "#56b4e9"],
  ["ht-stable", "#d55e00"],
  ["rpca", "#e69f00"],
  ["rpca-tv", "#009e73"],
  ["rpca-tau", "#cc79a7"],
  ["prmf", "#332288"],
  ["trpca", "#117733"],
  ["horpca", "#cc6677"],
  ["hankel-rpca", "#997700"],
]);
const OTHER_COLOURS = ["#555555", "#999933", "#882255", "#44aa99", "#000000", "#aa4499", "#999999"];

/** For curves that must differ in more than colour, in order. */
export const DASHES: readonly string[] = [
  "solid",
  "7px,3px",
  "2px,2px",
  "9px,3px,2px,3px",
  "14px,4px",
  "2px,6px",
];

/** For curves that are not models, in order. */
export const PALETTE: readonly string[] = [...MODEL_COLOURS.values(), ...OTHER_COLOURS];

/**
 * The colour that a model has in every figure. Simple rules and users' models take colours that no built-in
 * model has, in the order in which they stand in `among`: pass all the names that are shown together.
 */
export function modelColour(model: string, among: readonly string[] = []): string {
  const others = [...new Set([...among, model])].filter((name) => !MODEL_COLOURS.has(name));
  return MODEL_COLOURS.get(model) ?? OTHER_COLOURS[others.indexOf(model) % OTHER_COLOURS.length];
}

const evenly = (colours: string[]): [number, string][] =>
  colours.map((colour, index) => [index / (colours.length - 1), colour]);

/** ColorBrewer's RdBu, blue below zero and red above. Use it with limits that are equal in size. */
export const DIVERGING = evenly([BELOW, "#4393c3", "#92c5de", "#f7f7f7", "#f4a582", "#d6604d", ABOVE]);

/** Viridis, written out so that a renderer other than Plotly can read it. */
export const SEQUENTIAL = evenly(
  "#440154 #472d7b #3b528b #2c728e #21918c #28ae80 #5ec962 #addc30 #fde725".split(" "),
);

/** Text that Plotly shows as typed: not as its tags, entities, `%{templates}` or `$TeX$`. */
export function plotlyText(text: string): string {
  return text.replace(/[&<>$]|%(?=\{)/g, (character) => `&#${character.charCodeAt(0)};`);
}

const TITLE_FONT = { size: 13 };

/** An axis in the house style. The title is Plotly markup, so pass users' text through `plotlyText`. */
export function axis(title = "", settings: Spec = {}): Spec {
  return {
    title: { text: title, standoff: 8, font: TITLE_FONT },
    automargin: true,
    showline: true,
    linecolor: MUTED,
    ticks: "outside",
    ticklen: 4,
    tickcolor: MUTED,
    gridcolor: FAINT,
    zeroline: false,
    exponentformat: "power",
    // Counts such as 40000 read better in full.
    ...(settings.type !== "log" && { minexponent: 5, separatethousands: true }),
    ...settings,
  };
}

/** A slim colour bar at the right. The title is Plotly markup. */
export function colourBar(title: string, settings: Spec = {}): Spec {
  return {
    title: { text: title, side: "right", font: TITLE_FONT },
    thickness: 12,
    outlinewidth: 0,
    xpad: 6,
    separatethousands: true,
    ...settings,
  };
}

/** A layout in the house style. `width` is the size on screen; pages shrink it to fit. The title is plain text. */
export function baseLayout({ title, ...settings }: Spec & { title?: string } = {}): Spec {
  return {
    width: 900,
    height: 380,
    margin: { l: 60, r: 20, t: title ? 64 : 36, b: 48 },
    font: { family: "Helvetica, Arial, sans-serif", size: 13, color: INK },
    paper_bgcolor: "#ffffff",
    plot_bgcolor: "#ffffff",
    colorway: [...PALETTE],
    legend: { orientation: "h", x: 0, y: 1.01, yanchor: "bottom" },
    hoverlabel: { bgcolor: "#ffffff", bordercolor: MUTED, font: { color: INK }, namelength: -1 },
    ...(title && {
      title: {
        text: plotlyText(title),
        font: { size: 15 },
        x: 0,
        xref: "paper",
        y: 1,
        pad: { t: 12 },
        yanchor: "top",
      },
    }),
    ...settings,
  };
}
