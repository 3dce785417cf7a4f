// L is the data itself, with straight lines in its gaps. It explains nothing, so it shows what chance scores.
import { withoutHoles } from "../holes";
import type { Model } from "../model";

export const identity: Model<Record<never, never>> = {
  name: "identity",
  options: {},
  start: ({ series }) => ({
    options: {},
    finish: () => ({ lowRank: withoutHoles({ ...series, values: series.values.slice() }) }),
  }),
};
