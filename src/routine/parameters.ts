// Every parameter of the method, with its default and its range. docs/method.md says what each means.

type Entry = readonly [usual: number, least: number, most: number, kind?: "whole"];

const ANY = 1e9;

export const PARAMETERS = {
  "noise.calm": [2.5, 0.1, ANY],
  "noise.loud": [12, 0.1, ANY],
  "noise.margin": [0.5, 0, ANY],
  "noise.idle": [0.01, 0, 1],
  "noise.step": [0.7, 0, 10],

  "routine.gap": [3, 0, 100, "whole"],
  "routine.shortMemory": [14, 0.1, ANY],
  "routine.longMemory": [56, 0.1, ANY],
  "routine.fine": [1 / 24, 0, 1],
  "routine.coarse": [1 / 4, 0, 1],
  "routine.prior": [0.01, 1e-9, 100],
  "routine.ridge": [0.01, 0, ANY],
  "routine.rounds": [2, 0, 20, "whole"],
  "routine.termsLeft": [0.95, 0, 1],
  "week.gain": [0.04, 0, ANY],
  "week.alike": [1.35, 0, ANY],
  "week.rareAlike": [2.5, 0, ANY],
  "opening.days": [4, 1, ANY, "whole"],
  "opening.trickle": [0.05, 0, 1],
  "shift.threshold": [6, 0, ANY],
  "shift.noise": [1, 0, ANY],
  "shift.return": [0.25, 0, 1],

  "holiday.least": [1 / 3, 0.01, 1],
  "holiday.margin": [1.15, 1, 10],
  "holiday.scatter": [3, 0, ANY],

  "terms.trendDays": [28, 1, ANY],
  "terms.monthDays": [85, 1, ANY],
  "terms.seasonDays": [540, 1, ANY],
  "terms.weekdayDays": [42, 1, ANY],
  "terms.bendDays": [5, 1, ANY, "whole"],
  "terms.linger": [3, 0.01, ANY],
  "terms.fade": [0.75, 0, 1],
  "terms.wild": [5, 0, ANY],
  "terms.halfWeight": [3, 0.1, ANY],
  "terms.rare": [0.985, 0, 1],
  "terms.ridge": [0.0001, 0, ANY],
  "terms.folds": [12, 2, 1000, "whole"],
  "terms.gain": [0.01, 0, 1],
  "terms.evidence": [3, 0, ANY],
  "terms.shapeErrors": [0.5, 0, ANY],
  "terms.telling": [0.1, 0.001, 1],

  "network.sensors": [5, 2, ANY, "whole"],
  "network.share": [1, 0, 1],
  "network.agreement": [0.9, 0, 1],
  "common.edge": [1, 0, ANY],
  "common.ridge": [1, 0, ANY],
  "hankel.edge": [1, 0, ANY],
  "hankel.ridge": [2, 0, ANY],
  "hankel.sparse": [3.5, 0, ANY],

  "fit.readings": [50, 0, ANY],
  "fit.ownReadings": [8, 0, ANY],
  "fit.ownLoss": [0.9, 0, 1],
  "fit.clip": [2, 0.1, ANY],
  "fit.far": [10, 0.1, ANY],
  "fit.edge": [1.15, 0, ANY],
  "fit.runShare": [0.01, 0, 1],
  "fit.mostWeight": [30, 1, ANY],
  "fit.heldOut": [0.05, 0, 0.2],
  "gaps.clip": [20, 0.1, ANY],
  "gaps.evidence": [15, 0, ANY],
  "gaps.residualClip": [50, 0.1, ANY],
  "follow.network": [20, 1e-6, ANY],
  "follow.sensor": [30, 1e-6, ANY],

  "scan.longest": [6, 0, ANY],
  "scan.short": [1 / 5, 0, ANY],
  "scan.decay": [0.1, 0, 1],
  "scan.longWeight": [0.9, 0, 100],
  "scan.even": [0.5, 0, 1],
  "scan.quiet": [1, 0.01, 1],
  "scan.spike": [4, 0, ANY],
  "scan.median": [1 / 3, 0, 1],
  "scan.power": [3, 1, 20],
  "scan.white": [0.7, 0, 10],
  "scan.habit": [5, 0.1, ANY],
  "links.sensors": [12, 1, 1000, "whole"],
  "links.weight": [1.25, 0, 100],
  "links.part": [2, 0.1, ANY],
  "test.white": [1.3, 0.1, ANY],
  "test.clip": [1.6, 1, ANY],

  "events.edge": [2 / 3, 0.1, 1],
  "events.calm": [2, 0, 1000, "whole"],
  "events.own": [1 / 3, 0, ANY],
  "events.spike": [4, 1, ANY],
  "events.core": [3, 1, ANY],
  "events.lasting": [1 / 6, 0, ANY],
  "events.lastingSteps": [4, 1, ANY, "whole"],
  "events.lull": [0.5, 0, ANY],
  "events.overlap": [1 / 3, 0, 1],
  "events.delay": [1 / 8, 0, ANY],
  "events.delaySteps": [10, 0, ANY, "whole"],
  "events.links": [2, 1, 100, "whole"],
  "events.mostLinks": [5, 1, 100, "whole"],
  "events.lineLinks": [12, 0, 1000, "whole"],
  "events.member": [0.25, 0, 1],
  "events.standsOut": [3, 0, ANY],
  "events.networkWeight": [0.45, 0, 100],
  "front.error": [0.5, 0, 1],
  "front.chance": [0.02, 0.001, 1],

  "watch.days": [84, 4, 10_000, "whole"],
  "watch.firstDays": [14, 1, ANY, "whole"],
  "watch.steady": [4, 0, ANY],
  "watch.lend": [1.3, 1, ANY],
  "watch.unfamiliar": [0.3, 0, ANY],
  "watch.settling": [3, 1, ANY, "whole"],
  "watch.offLevel": [1.5, 0, ANY],
} as const satisfies Record<string, Entry>;

export type Parameters = Record<keyof typeof PARAMETERS, number>;

/** What each value of `without` sets. The others are read by name. */
const SWITCHES: Record<string, Partial<Parameters>> = {
  hankel: { "hankel.edge": Infinity },
  common: { "common.edge": Infinity },
  network: { "network.sensors": Infinity },
  lasting: { "scan.longWeight": 0 },
  shifts: { "shift.threshold": Infinity },
  windows: { "scan.longest": 0 },
  habit: { "scan.habit": Infinity },
  links: { "links.weight": 0 },
  test: { "test.white": Infinity },
};

export function parametersOf(given: Partial<Parameters> = {}, without = "nothing"): Parameters {
  const entries = Object.entries(PARAMETERS).map(([name, [usual]]) => [
    name,
    given[name as keyof Parameters] ?? usual,
  ]);
  return { ...Object.fromEntries(entries), ...SWITCHES[without] };
}
