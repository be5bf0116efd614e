// A notebook's one study: its assumptions, its results, and the baseline to set beside them.
import { type Assumptions, checkedAssumptions } from "../study/assumptions/assumptions.ts";
import { type AblationRow, runAblation } from "../study/audit/ablation.ts";
import { type BeyondResults, runTestEra } from "../study/beyond/extension.ts";
import type { DailyRecord } from "../study/models/records.ts";
import { type Focus, focusOn } from "../study/findings/focus.ts";
import type { Provenance, StudyData } from "../study/data/french_data.ts";
import { PAPER_BASES, PAPER_METHODS } from "../study/assumptions/protocol.ts";
import { dailyOf, type StudyResults } from "../study/results.ts";
import { runOn } from "../study/run.ts";
import { isPaperProtocol, stated } from "../study/assumptions/stated.ts";
import { readResults, type Results } from "../study/stored.ts";
import { dataAtHand, studyEngine, type Workbench } from "../study/workbench.ts";
import { where } from "../support/records.ts";
import { checked, z } from "../support/schema.ts";
import { setBaseline } from "../views/baseline.ts";
import { caption } from "../views/captions.ts";
import { crossSection } from "../views/tables/study_tables.ts";
import { withProgress } from "./display.ts";
import { assuming, closeGate, plainly, requireAssumptions } from "./gate.ts";

interface State {
  given: Assumptions;
  untouched: boolean;
  data: StudyData;
  results: StudyResults;
  /** The stored results can stand as the baseline: they rest on the data in use. */
  storedFit: boolean;
}

function onBench<Result>(
  data: StudyData,
  work: (workbench: Workbench) => Promise<Result>,
  summary: (result: Result) => string,
): Promise<Result> {
  return plainly(() =>
    withProgress(async (progress) => {
      using engine = studyEngine({ progress });
      return await work({ engine, data });
    }, summary)
  );
}

function banner({ untouched, data, results, storedFit }: State): string {
  const onSample = data.provenance.kind === "sample";
  const missing = "The French files are not here (`deno task reproduce` fetches them)";
  if (untouched && onSample) {
    return `**Nothing is changed: these are the stored results.** ${missing}, so what needs daily data uses the bundled S&P 500, and says so.`;
  }
  if (untouched) {
    return storedFit
      ? "**Nothing is changed:** the results are those in `paper-tables/`."
      : "**Nothing is changed,** but your French files are of another vintage than the stored results', so the study ran on yours.";
  }
  const sample = onSample && results.data.kind === "sample"
    ? `${missing}, so **this ran on the bundled S&P 500 sample**.`
    : "";
  return [`**Your assumptions:** ${caption(results)}.`, sample, ...results.notes].filter(Boolean)
    .join(" ");
}

export class Session {
  /** The committed results, which no assumption changes. */
  readonly stored: Required<Results> = readResults();
  #state?: State;

  /** `usual` holds what this notebook assumes unless told otherwise, to spare needless work. */
  constructor(readonly usual: Assumptions) {
    closeGate();
  }

  /**
   * Takes in the assumptions, and runs the study if they differ from the paper's. It is a getter so
   * that later cells stop even if the cell fails while its argument is being built.
   */
  get assume(): (assumptions: Assumptions) => Promise<void> {
    closeGate();
    return (given) => assuming(() => this.#open(given));
  }

  get results(): StudyResults {
    return this.#current().results;
  }

  /** The index day by day, at the first level, on `base` if that is among the bases. */
  async focus(base = "hs"): Promise<Focus> {
    const { untouched } = this.#current();
    const focus = focusOn(await this.#daily([base]), base);
    return untouched ? { ...focus, departures: [] } : focus;
  }

  /** The index's bases with no calibrator, day by day, at the first level. */
  async bareBases(): Promise<DailyRecord[]> {
    const { index } = dailyOf(await this.#daily(PAPER_BASES));
    return where(index, { variant: "base", alpha: index[0].alpha });
  }

  /** Runs the study on the notebook's assumptions, with these on top. */
  async run(more: Assumptions): Promise<StudyResults> {
    const { given, data } = this.#current();
    const assumptions = { ...this.usual, ...given, ...more };
    return await onBench(
      data,
      (workbench) => runOn(workbench, assumptions),
      (results) => `Ran: ${caption(results, crossSection(results).subject)}.`,
    );
  }

  /** RWC, taken apart on every base and level. */
  ablation(): Promise<AblationRow[]> {
    return this.#part(this.stored.referee.ablation, runAblation);
  }

  /** The extension's bases and methods over the test period. */
  extension(): Promise<BeyondResults> {
    return this.#part(this.stored.beyond, runTestEra);
  }

  /** Results with daily data. The stored ones have none, so the index then runs on `bases`. */
  async #daily(bases: string[]): Promise<StudyResults> {
    const { given, untouched, data, results } = this.#current();
    if (!untouched) return results;
    using engine = studyEngine();
    const assumptions = { preset: given.preset, bases, portfolios: [] };
    return await plainly(() => runOn({ engine, data }, assumptions, { diagnostics: false }));
  }

  #current(): State {
    requireAssumptions();
    return this.#state!;
  }

  /** A stored part of the results if nothing is changed; else the same work, done again. */
  async #part<Part extends object>(
    stored: Part,
    compute: (workbench: Workbench, given: Assumptions) => Promise<Part>,
  ): Promise<Part> {
    const { given, untouched, data, storedFit, results } = this.#current();
    if (untouched && results === this.stored.paper) return stored;
    return await onBench(data, async (workbench) => {
      const found = await compute(workbench, given);
      if (untouched && results.preset === "paper") return found;
      return setBaseline(found, storedFit ? stored : await compute(workbench, {}));
    }, () => `Computed again: ${caption(results, crossSection(results).subject)}.`);
  }

  async #open(given: Assumptions): Promise<void> {
    const data = await dataAtHand();
    const assumptions = { ...this.usual, ...checked(z.looseObject({}), given, "assumptions") };
    const assumed = checkedAssumptions(assumptions);
    const untouched = isPaperProtocol(
      stated({
        ...assumed,
        bases: given.bases ?? PAPER_BASES,
        methods: given.methods ?? PAPER_METHODS,
      }),
    ) &&
      given.portfolios === undefined;
    const checksums = ({ files }: Provenance): string => files.map(({ sha256 }) => sha256).join();
    const storedFit = checksums(data.provenance) === checksums(this.stored.paper.data);
    const useStored = storedFit || (untouched && data.provenance.kind === "sample");
    this.#state = await onBench(data, async (workbench) => {
      const run = (each: Assumptions): Promise<StudyResults> => runOn(workbench, each);
      const results = untouched && useStored ? this.stored[assumed.preset] : await run(assumptions);
      if (!untouched || assumed.preset !== "paper") {
        setBaseline(results, useStored ? this.stored.paper : await run(this.usual));
      }
      return { given, untouched, data, results, storedFit };
    }, banner);
  }
}

/** The notebook's study. Until `assume` has run, every later cell stops. */
export function newStudy(usual: Assumptions = {}): Session {
  return new Session(usual);
}
