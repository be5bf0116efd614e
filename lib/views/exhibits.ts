// A study as one LaTeX document: what it rests on, and each table and figure.
import type { StudyResults } from "../study/results.ts";
import { distinct } from "../support/records.ts";
import type { Spec } from "./charts/theme.ts";
import { escapeLatex, escapeProse } from "./tables/latex.ts";

const PREAMBLE = String.raw`% Compile it in this folder: pdflatex exhibits
\documentclass{article}
\usepackage{booktabs,graphicx}
\graphicspath{{../figures/}{figures/}}
\setlength{\textwidth}{6.5in}\setlength{\oddsidemargin}{0pt}
\setlength{\textheight}{9in}\setlength{\topmargin}{-0.5in}
\setlength{\parindent}{0pt}\setlength{\parskip}{4pt}
\begin{document}
\raggedright`;

function section(title: string, paragraphs: string[]): string[] {
  return paragraphs.length > 0 ? [`\\subsection*{${title}}`, ...paragraphs] : [];
}

function code(text: string): string {
  return `{\\ttfamily\\small ${escapeProse(text)}\\par}`;
}

function figureLatex(name: string, { title }: Spec): string {
  const { text, subtitle } = title as { text: string; subtitle: string[] };
  return [
    "\\begin{figure}\\centering",
    `\\includegraphics[width=\\linewidth,height=0.8\\textheight,keepaspectratio]{${name}-page.pdf}`,
    `\\caption{${escapeProse(text.replace(/^Figure \d\. /, ""))}.}\\label{fig:${name}}`,
    `\\smallskip\\raggedright\\scriptsize ${escapeProse(subtitle.join(" "))}\\par`,
    "\\end{figure}",
  ].join("\n");
}

/** `tables` are in LaTeX. Each of `figures` must be written as `figures/NAME-page.pdf`. */
export function exhibitsLatex(
  results: StudyResults,
  { command, tables, figures }: {
    command: string;
    tables: string[];
    figures: Record<string, Spec>;
  },
): string {
  const assumptions = Object.entries({ ...results.assumptions, periods: results.periods })
    // A path says where a file lay on one machine, which is no assumption.
    .map(([key, value]) =>
      `${key}: ${
        JSON.stringify(value, (_, each) =>
          typeof each === "string" ? each.replace(/^(\/|\w:\\).*[\\/]/, "") : each)
      }`
    )
    .map((line) => code(line.replaceAll(',"', ', "')));
  const files = results.data.files.map(({ file, vintage, first, last, sha256 }) =>
    `${
      escapeProse(`${file} (${vintage}), ${first} to ${last}`)
    }\\\\\n{\\ttfamily\\footnotesize SHA-256 ${escapeLatex(sha256)}}`
  );
  return [
    PREAMBLE,
    "\\section*{Exhibits: conformal calibration of value-at-risk}",
    ...section("Command", [code(command)]),
    ...section("Assumptions", assumptions),
    ...section("Data", distinct(files)),
    ...section(
      "Warnings about the data",
      (results.dataWarnings ?? []).map((text) => `{\\small ${escapeProse(text)}\\par}`),
    ),
    "\\clearpage",
    ...tables,
    ...Object.entries(figures).map(([name, spec]) => figureLatex(name, spec)),
    "\\end{document}\n",
  ].join("\n\n");
}
