const GREEK =
  "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon varphi chi psi omega";

const COMMANDS = new Map<string, string>([
  ...[..."&%$#_{}"].map((character): [string, string] => [character, `\\${character}`]),
  ...Object.entries({
    "\\": "textbackslash",
    "~": "textasciitilde",
    "^": "textasciicircum",
    "<": "textless",
    ">": "textgreater",
    "|": "textbar",
    "`": "textasciigrave",
  }).map(([character, name]): [string, string] => [character, `\\${name}{}`]),
  // pdfLaTeX has no text glyph for most of these.
  ...Object.entries({
    "±": "pm",
    "×": "times",
    "≤": "leq",
    "≥": "geq",
    "≈": "approx",
    "∞": "infty",
    Δ: "Delta",
  }).map(([character, name]): [string, string] => [character, `$\\${name}$`]),
  ...GREEK.split(" ").map((name, index): [string, string] => [
    String.fromCharCode("α".charCodeAt(0) + index),
    name === "o" ? "$o$" : `$\\${name}$`,
  ]),
  ["−", "$-$"],
  ["–", "--"],
  // The default font encoding has a straight double quote in its typewriter face alone.
  ['"', '\\texttt{"}'],
]);

/** Text that LaTeX sets as typed. Scripts such as Chinese pass through, and need a font that has them. */
export function escapeLatex(text: string): string {
  const characters = [...text.replace(/[\p{Cc}\u2028\u2029]+/gu, " ")];
  return characters
    .map((character, index) => {
      const startsLigature = "-',".includes(character) && characters[index + 1] === character;
      return COMMANDS.get(character) ?? (startsLigature ? `${character}{}` : character);
    })
    .join("");
}
