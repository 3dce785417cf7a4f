// Apart from the score, as the report's script knows these types and has none of Node's.

/** What the user looks for. */
export interface Search {
  rankBy?: "surprise" | "volume";
  direction?: "rise" | "drop" | "both";
  /** In steps. */
  longest?: number;
}

/** The default. Normal noise reaches this tested score in about one of a million cells. */
export const THRESHOLD = 6;

export const WAYS = { rise: 1, drop: -1, both: 0 };

/** What the scores hand on to the events. The matrices have NaN in gaps. */
export interface Evidence<Values> {
  /** Each cell's signed deviation in noise levels, over windows of several lengths. It ranks. */
  score: Values;
  /** The score over what is usual at that sensor's level, slope and time of day. The threshold applies to this. */
  tested: Values;
  /** Each cell's own departure, with no window, in the same terms. */
  residual: Values;
  /** By step: the same two for the median sensor. */
  networkScore: Float64Array;
  networkResidual: Float64Array;
}
