// Every parameter of the method: its default, its range and its meaning. docs/method.md has the equations.

type Entry = readonly [usual: number, least: number, most: number, meaning: string];

export const PARAMETERS = {
  "noise.calm": [2.5, 0.1, 1e9, "noise levels up to which a value may shape an estimate"],
  "noise.loud": [12, 0.1, 1e9, "noise levels at which a value is clipped before it enters a window"],
  "routine.gap": [3, 0, 100, "days on either side of a day that have no say in its routine"],
  "routine.shortMemory": [14, 0.1, 1e9, "days over which a weight falls by e, in the short means"],
  "routine.longMemory": [56, 0.1, 1e9, "the same in the long means"],
  "routine.fine": [1 / 24, 0, 1, "share of a day over which the fine means are smoothed"],
  "routine.coarse": [1 / 4, 0, 1, "the same for the coarse means"],
  "routine.prior": [0.01, 1e-9, 100, "days' worth of weight on a mean's fallback"],
  "routine.rounds": [2, 0, 20, "rounds of reweighting; with 0 the routine is a median"],
  "network.sensors": [5, 2, 1e9, "fewest sensors that make a network"],
  "network.weight": [
    1.1,
    0,
    100,
    "weight of the network's levels: one series makes fewer false alarms than many",
  ],
  "common.edge": [1, 0, 1e9, "threshold of the common part, in largest singular values of noise"],
  "common.ridge": [1, 0, 1e9, "ridge of its gain, in noise variances"],
  "hankel.edge": [1, 0, 1e9, "threshold of the Hankel stage, in largest singular values of noise"],
  "hankel.ridge": [2, 0, 1e9, "ridge of its gain, in noise variances"],
  "hankel.lasting": [12, 0, 1e9, "level of a long window above which its cells are kept out of L"],
  "scan.longest": [6, 0, 1e9, "days that every window is shorter than"],
  "scan.short": [1 / 5, 0, 1e9, "share of a day up to which a window is short, and reads L"],
  "scan.longWeight": [0.5, 0, 100, "weight of a long window"],
  "scan.median": [1 / 3, 0, 1, "share of a window's level that is the median of its thirds"],
  "scan.power": [3, 1, 20, "power at which the windows' levels are summed"],
  "scan.white": [0.7, 0, 10, "least noise of a residual, as a share of the data's white noise"],
  "scan.habit": [5, 0.1, 1e9, "most that a sensor may score on a typical day"],
  "links.sensors": [12, 1, 1000, "sensors in the larger neighbourhood; the smaller has half"],
  "links.weight": [1, 0, 100, "weight of a neighbourhood's level"],
} as const satisfies Record<string, Entry>;

export type Parameters = Record<keyof typeof PARAMETERS, number>;

/** What each value of `without` sets. The others are read by name, or name parts that the method no longer has. */
const SWITCHES: Record<string, Partial<Parameters>> = {
  hankel: { "hankel.edge": Infinity },
  common: { "common.edge": Infinity },
  network: { "network.sensors": Infinity },
  lasting: { "scan.longWeight": 0, "hankel.lasting": Infinity },
  stretches: { "scan.longWeight": 0, "hankel.lasting": Infinity },
  windows: { "scan.longest": 0 },
  habit: { "scan.habit": Infinity },
  links: { "links.weight": 0 },
};

export function parametersOf(given: Partial<Parameters>, without = "nothing"): Parameters {
  const entries = Object.entries(PARAMETERS).map(([name, [usual]]) => [
    name,
    given[name as keyof Parameters] ?? usual,
  ]);
  return { ...Object.fromEntries(entries), ...SWITCHES[without] };
}
