import { refuse } from "../checks";
import type { Prepared } from "../report/table-frame";

export interface Claim {
  claim: string;
  /** "tie" where the numbers are too close to decide. */
  held: boolean | "tie";
  /** The numbers that decided it. */
  evidence: string;
  /** True for a claim that the paper makes. Those are listed and counted apart from one's own. */
  paper?: boolean;
}

export const verdictOf = ({ held }: Claim): string =>
  held === "tie" ? "Tie" : held ? "Held" : "Did not hold";

export function claimsTable(
  claims: readonly Claim[],
  caption = "Claims, each judged from this run's numbers.",
): Prepared {
  if (!Array.isArray(claims)) refuse("claims", claims, "a list of { claim, held, evidence }");
  const [papers, ours] = [claims.filter(({ paper }) => paper), claims.filter(({ paper }) => !paper)];
  const sorted: Claim[] = [...papers, ...ours];
  const columns = ["Claim", "Verdict", "Evidence"];
  const rows = sorted.map((claim) => [claim.claim, verdictOf(claim), claim.evidence]);
  const groups = { 0: "The paper's claims", [papers.length]: "Our own claims" };
  return {
    table: { columns, rows, caption, ...(papers.length > 0 && { groups }) },
    columns: [...columns, "Whose"],
    values: rows.map((row, at) => [...row, sorted[at].paper ? "paper" : "ours"]),
  };
}
