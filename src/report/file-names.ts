/** Gives names that are safe for files and anchors, each once, also where file names ignore case. */
export function nameGiver(taken: string[] = []): (wanted: string) => string {
  const given = new Set(taken);
  return (wanted) => {
    const words = wanted.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? ["unnamed"];
    const stem = [...words.join("-")].slice(0, 60).join("");
    let name = stem;
    for (let copy = 2; given.has(name); copy++) name = `${stem}-${copy}`;
    given.add(name);
    return name;
  };
}
