// Every table and figure of a study, by the path that it is written to.
import { scorecard } from "../study/audit/scorecard.ts";
import { focusOn } from "../study/findings/focus.ts";
import type { TableNumber } from "../study/findings/paper_units.ts";
import { dailyOf, type StudyResults } from "../study/results.ts";
import type { Results } from "../study/stored.ts";
import { where } from "../support/records.ts";
import { shellWord } from "../support/shell_word.ts";
import { caption, PORTFOLIOS } from "./captions.ts";
import { frontierFigure, pinballFigure, unseenFigure } from "./charts/beyond.ts";
import { dailyChart } from "./charts/daily_losses.ts";
import { bandwidthFigure, rollingFigure } from "./charts/paper_figures.ts";
import { ablationFigure, specificationCurve } from "./charts/robustness.ts";
import { scorecardFigure } from "./charts/scorecard.ts";
import type { Spec } from "./charts/theme.ts";
import { exhibitsLatex } from "./exhibits.ts";
import { tableForm } from "./save.ts";
import { beyondCsv, beyondMarkdown } from "./tables/beyond.ts";
import { claimsCsv, claimsMarkdown } from "./tables/claims.ts";
import { paperTable } from "./tables/paper_tables.ts";
import { ablationCsv, robustnessCsv } from "./tables/robustness.ts";
import { scorecardCsv, scorecardMarkdown } from "./tables/scorecard.ts";

export interface Outputs {
  /** Contents by path. */
  texts: Record<string, string>;
  /** Specs by path, without the ending. */
  figures: Record<string, Spec>;
  /** The paths of the figures that are also laid out for a page, as `PATH-page.pdf`. */
  printed?: string[];
}

/** The spec comes last: where it is up to date, so are the others. */
export const FIGURE_ENDINGS = [".svg", ".png", ".pdf", ".vl.json"];

function paperCommand({ preset, data }: StudyResults): string {
  const index = data.kind === "crsp" ? ` --index ${shellWord(data.files.at(-1)!.file)}` : "";
  return `deno task reproduce${preset === "paper" ? "" : ` --preset ${preset}`}${index}`;
}

/** Tables 1 to 3, the two figures and the document of them, as far as the study ran what they need. */
export function studyOutputs(
  results: StudyResults,
  command: string = paperCommand(results),
): Outputs {
  const texts: Outputs["texts"] = {};
  for (const number of (results.panel.length > 0 ? [1, 2, 3] : [1, 2]) as TableNumber[]) {
    const table = paperTable(number, results);
    for (const ending of [".csv", ".md", ".tex"]) {
      texts[`paper-tables/table${number}${ending}`] = tableForm(table, ending);
    }
  }
  const figures: Outputs["figures"] = { "figures/figure1": rollingFigure(results) };
  if (where(results.sweeps, { swept: "bandwidth" }).length > 0) {
    figures["figures/figure2"] = bandwidthFigure(results);
  }
  texts["paper-tables/exhibits.tex"] = exhibitsLatex(results, {
    command,
    tables: Object.keys(texts).filter((path) => path.endsWith(".tex")).map((path) => texts[path]),
    figures: Object.fromEntries(
      Object.entries(figures).map(([path, spec]) => [path.replace("figures/", ""), spec]),
    ),
  });
  return { texts, figures, printed: Object.keys(figures) };
}

/** The audit and the extension. Results of the first release have no referee's checks. */
export function auditOutputs(results: Required<Results>): Outputs {
  const { beyond, referee } = results;
  const scores = scorecard(results);
  return {
    texts: {
      "paper-tables/scorecard.csv": scorecardCsv(scores),
      "paper-tables/scorecard.md": scorecardMarkdown(scores, results),
      "paper-tables/claims.md": claimsMarkdown(results),
      "paper-tables/beyond/results.csv": beyondCsv(beyond),
      "paper-tables/beyond/results.md": beyondMarkdown(beyond),
      ...referee && {
        "paper-tables/claims.csv": claimsCsv(results),
        "paper-tables/robustness.csv": robustnessCsv(referee.robustness),
        "paper-tables/ablation.csv": ablationCsv(referee.ablation),
      },
    },
    figures: {
      "figures/scorecard": scorecardFigure(scores, results),
      "figures/beyond/frontier": frontierFigure(beyond),
      "figures/beyond/pinball": pinballFigure(beyond),
      "figures/beyond/unseen": unseenFigure(beyond),
      ...referee && {
        "figures/specifications": specificationCurve(referee.robustness),
        "figures/ablation": ablationFigure(referee.ablation, caption(results.paper, PORTFOLIOS)),
      },
    },
  };
}

/** The picture of the idea, from the results of `runIdea`. */
export function ideaOutputs(results: StudyResults): Outputs {
  const focus = { ...focusOn(results), source: "S&P 500", departures: [] };
  const title = "A slow VaR model is late for every storm. Calibration makes up for it";
  return {
    texts: {},
    figures: { "figures/idea": dailyChart(focus, { title, cases: dailyOf(results).index }) },
  };
}
