// sbatch's options as it reads them: a long one may be cut short, and short ones may be run together.

/** These would change which tasks run, or keep sbatch from returning an id. */
const CLASHING = ["array", "wrap", "wait", "quiet", "test-only"];
/** After the short options that take no value. */
const SHORT_OPTION = /^-[HOsv]*(.)(.*)$/s;
const LONG_OPTION = /^--([^=]+)(?:=(.*))?$/s;

export function clashingWord(words: readonly string[]): string | undefined {
  return words.find((word) => {
    const [, long] = LONG_OPTION.exec(word) ?? [];
    return long
      ? CLASHING.some((name) => name.startsWith(long))
      : /^[aQW]$/.test(SHORT_OPTION.exec(word)?.[1] ?? "");
  });
}

/** Those that the job may go to; none for this one. */
export function clustersIn(words: readonly string[]): string[] {
  const given = words.flatMap((word, at) => {
    const [, name, value] = LONG_OPTION.exec(word) ?? SHORT_OPTION.exec(word) ?? [];
    return ["M", "cluster", "clusters"].includes(name) ? [value || words[at + 1]] : [];
  });
  const { SBATCH_CLUSTERS, SLURM_CLUSTERS } = process.env;
  return (given.at(-1) ?? SBATCH_CLUSTERS ?? SLURM_CLUSTERS ?? "").split(",").filter(Boolean);
}
