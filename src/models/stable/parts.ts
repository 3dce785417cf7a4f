/** What an ablation can switch off in ht-stable, one at a time. docs/ht-stable.md says what takes each one's place. */
export const PARTS = [
  "nothing",
  "root",
  "whitening",
  "clipping",
  "annealing",
  "momentum",
  "held-out",
  "garrote",
  "stretches",
  "recurring",
  "gap-refinement",
  "routine",
  "lasting",
  "network",
  "links",
] as const;

export type Part = (typeof PARTS)[number];
