// Apart from the score, as the report's script knows this type and has none of Node's.

/** What the user looks for. */
export interface Search {
  rankBy?: "surprise" | "volume";
  direction?: "rise" | "drop" | "both";
  /** In steps. */
  longest?: number;
}
