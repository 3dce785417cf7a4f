// A two-column paper that includes every table and figure, to compile as it is or to copy from.
import fs from "node:fs";
import { InputError } from "../../errors";
import { COLUMN, PAGE } from "../../figures/print/pdf";
import { captionLatex, escapeLatex, labelLatex } from "./text";

export const MANUSCRIPT = "manuscript.tex";
const FIRST_LINE = "% Written by htrpca, and replaced by its next run. Compile it twice with pdflatex.";

/** A table's .tex, or a figure's .pdf. */
export interface Exhibit {
  /** From the manuscript's folder, with forward slashes. */
  file: string;
  /** Of its label. */
  name: string;
  caption?: string;
  /** A figure's, in millimetres. */
  width?: number;
  /** Whether it spans both columns. */
  isWide: boolean;
}

export const tableExhibit = (file: string, name: string, latex: string): Exhibit => ({
  file,
  name,
  isWide: latex.startsWith("\\begin{table*}"),
});

export const figureExhibit = (file: string, name: string, caption: string, width: number): Exhibit => ({
  file,
  name,
  caption,
  width,
  isWide: width > COLUMN,
});

export interface Section {
  title: string;
  exhibits: Exhibit[];
}

const PREAMBLE = String.raw`\documentclass[twocolumn]{article}
\usepackage[a4paper,textwidth=${PAGE + 0.2}mm,columnsep=${PAGE - 2 * COLUMN}mm,textheight=240mm]{geometry}
\usepackage{iftex,graphicx,booktabs}
\ifPDFTeX
  \IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{}
  \makeatletter
  % pdfLaTeX lacks most scripts: print a box, and warn. XeLaTeX sets them, given \setmainfont.
  \def\missingletter#1{\@latex@warning{No glyph for \string#1}\fbox{?}}
  \let\UTFviii@undefined@err\missingletter
  \let\TextSymbolUnavailable\missingletter
  \makeatother
\else
  \usepackage{fontspec}
\fi
\extrafloats{200}
\makeatletter
% Pages of floats fill from the top.
\setlength{\@fptop}{0pt}\setlength{\@fpsep}{18pt}\setlength{\@dblfptop}{0pt}\setlength{\@dblfpsep}{18pt}
\makeatother
\renewcommand{\topfraction}{0.95}\renewcommand{\dbltopfraction}{0.95}\renewcommand{\textfraction}{0}
\setcounter{topnumber}{6}\setcounter{dbltopnumber}{6}\setcounter{totalnumber}{6}
\pagestyle{myheadings}
\raggedbottom
\sloppy`;

const labelOf = ({ name, width }: Exhibit): string => labelLatex(width ? "fig" : "tab", name);

function floatLatex(exhibit: Exhibit): string {
  const { file, name, caption = name, width } = exhibit;
  if (!width) return `\\input{${file}}`;
  const float = exhibit.isWide ? "figure*" : "figure";
  return [
    `\\begin{${float}}[tp]`,
    "  \\centering",
    `  \\includegraphics${width > PAGE ? "[width=\\linewidth]" : ""}{${file}} % ${width} mm`,
    `  \\caption{${captionLatex(caption)}}\\label{${labelOf(exhibit)}}`,
    `\\end{${float}}`,
  ].join("\n");
}

export function manuscriptLatex(title: string, all: readonly Section[]): string {
  // LaTeX starts a new page whenever floats change their width.
  const narrowFirst = (one: Exhibit, other: Exhibit): number => Number(one.isWide) - Number(other.isWide);
  const sections = all
    .filter(({ exhibits }) => exhibits.length > 0)
    .map(({ title, exhibits }) => ({ title, exhibits: exhibits.toSorted(narrowFirst) }));
  const contents = sections.flatMap(({ title, exhibits }) => [
    `\\section{${escapeLatex(title)}}`,
    ...exhibits.map((exhibit) => {
      const reference = `${exhibit.width ? "Figure" : "Table"}~\\ref{${labelOf(exhibit)}}`;
      return `\\noindent ${reference}: {\\small ${escapeLatex(exhibit.file.split("/").at(-1)!)}}\\par`;
    }),
  ]);
  const floats = sections.flatMap(({ title, exhibits }) => [
    `\n\\clearpage\\def\\rightmark{${escapeLatex(title)}}`,
    ...exhibits.map(floatLatex),
  ]);
  const start = [`\\title{${escapeLatex(title)}}\\author{}\\date{}`, "\\begin{document}", "\\maketitle"];
  return [FIRST_LINE, PREAMBLE, ...start, ...contents, ...floats, "\\end{document}\n"].join("\n");
}

/** The name is a likely one for a user's own work. */
export function checkManuscript(file: string): void {
  if (
    !fs.statSync(file, { throwIfNoEntry: false })?.isFile() ||
    fs.readFileSync(file, "utf8").startsWith(FIRST_LINE)
  )
    return;
  throw new InputError(
    `${file} was not written by htrpca, and would be replaced; move it, or choose another \`out\``,
  );
}
