import { withPaperNames } from "../../figures/paper-names";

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
    "≠": "neq",
    "√": "surd",
    "→": "to",
    "←": "leftarrow",
    "·": "cdot",
    "∈": "in",
    "‖": "|",
    µ: "mu",
    Γ: "Gamma",
    Δ: "Delta",
    Θ: "Theta",
    Λ: "Lambda",
    Ξ: "Xi",
    Π: "Pi",
    Σ: "Sigma",
    Φ: "Phi",
    Ψ: "Psi",
    Ω: "Omega",
  }).map(([character, name]): [string, string] => [character, `$\\${name}$`]),
  ...GREEK.split(" ").map((name, index): [string, string] => [
    String.fromCharCode("α".charCodeAt(0) + index),
    name === "o" ? "$o$" : `$\\${name}$`,
  ]),
  ...[..."₀₁₂₃₄₅₆₇₈₉"].map((character, digit): [string, string] => [character, `$_${digit}$`]),
  ...[..."⁰¹²³⁴⁵⁶⁷⁸⁹"].map((character, digit): [string, string] => [character, `$^${digit}$`]),
  ["°", "$^\\circ$"],
  ["−", "$-$"],
  ["–", "--"],
  // The default font encoding has a straight double quote in its typewriter face alone.
  ['"', '\\texttt{"}'],
]);

/** In a narrow column, a longer word may break after its punctuation, or else after every so many characters. */
const [LONGEST_WORD, LONGEST_PIECE] = [16, 10];
const PIECES = new RegExp(`[^/_.\\\\-]{1,${LONGEST_PIECE}}[/_.\\\\-]{0,2}|.`, "gu");

/** Text that LaTeX sets as typed. Scripts such as Chinese pass through, and need a font that has them. */
export function escapeLatex(text: string, wraps = false): string {
  const escapeWord = (word: string): string => {
    const characters = [...word];
    const escaped = characters.map((character, index) => {
      const startsLigature = "-',".includes(character) && characters[index + 1] === character;
      return COMMANDS.get(character) ?? (startsLigature ? `${character}{}` : character);
    });
    return escaped.join("");
  };
  const piecesOf = (word: string): string[] =>
    wraps && word.length > LONGEST_WORD ? word.match(PIECES)! : [word];
  return text
    .normalize()
    .replace(/[\p{Cc}\u2028\u2029]+/gu, " ")
    .split(" ")
    .map((word) => piecesOf(word).map(escapeWord).join("\\allowbreak{}"))
    .join(" ");
}

/** Without a number such as "Table 1.", since LaTeX gives its own. */
export function captionLatex(caption: string): string {
  return escapeLatex(withPaperNames(caption.replace(/^(Table|Figure|Fig\.) \d+[a-z]?(, \w+)?[.:] +/, "")));
}

/** Such as tab:errors. Labels keep to ASCII, so other characters are written by their numbers. */
export const labelLatex = (kind: "tab" | "fig", name: string): string =>
  `${kind}:${name.replace(/\s+/g, "-").replace(/[^\w:.-]/gu, (character) => `u${character.codePointAt(0)!.toString(16)}`)}`;
