import type { Bound } from "../../calibrators/calibrator.ts";
import { hiddenMarkovRegimes } from "../../calibrators/regimes.ts";
import type { Settings } from "../../calibrators/settings.ts";
import { where } from "../../support/records.ts";
import { requireKnown } from "../../support/spelling.ts";
import type { DailyRecord, Prepared } from "../models/records.ts";
import { type Subject, testBounds } from "../../walk_forward/bounds.ts";
import { evaluate } from "../../walk_forward/scores.ts";
import { indexName } from "../data/french_data.ts";
import { dailyOf, type StudyResults } from "../results.ts";
import { choiceName, departuresOf } from "../assumptions/stated.ts";
import { STUDY_METHODS, type Variant } from "../../walk_forward/methods.ts";

/** One series, base and level of a study, day by day. */
export interface Focus {
  subject: Prepared;
  /** The data, in words. */
  source: string;
  /** Whether its daily values may be passed on. The French library's may not. */
  shareable: boolean;
  /** What differs from the paper's protocol. */
  departures: string[];
  /** By default the paper's. */
  regimeNames?: string[];
  settingsOf(variant: Variant): Settings;
  /** Each method's bounds and summary; by default those of all that ran. */
  run(variants?: Variant[]): DailyRecord[];
  /** A calibrator's bound and diagnostics on each test day. */
  daily(variant: Variant, changes?: Settings): Bound[];
}

/** Methods that the study ran are taken from `known`; others are run when asked for. */
export function focusFrom(
  parts: Omit<Focus, "run" | "daily">,
  { known, usual }: { known: DailyRecord[]; usual: Variant[] },
): Focus {
  const { subject, settingsOf } = parts;
  const caseOf = (variant: Variant): DailyRecord => {
    const [found] = where(known, { variant });
    if (found) return found;
    requireKnown([variant], { valid: ["base", ...STUDY_METHODS], fault: "There is no method" });
    const { split, base, alpha } = subject;
    const run = { variant, settings: settingsOf(variant) };
    return { split, base, alpha, ...run, ...evaluate(subjectFor(variant), run) };
  };
  const subjectFor = (variant: Variant): Subject => {
    const { losses, validation } = subject.split;
    return variant === "rwc-hmm"
      ? { ...subject, regimes: hiddenMarkovRegimes(losses, validation) }
      : subject;
  };
  return {
    ...parts,
    run: (variants = usual) => variants.map(caseOf),
    daily: (variant, changes) =>
      testBounds(subjectFor(variant), {
        variant,
        settings: { ...settingsOf(variant), ...changes },
      }),
  };
}

/** The index at the first level, on `base` if that ran, and else on the first base. */
export function focusOn(results: StudyResults, base?: string): Focus {
  const { subjects, index } = dailyOf(results);
  const subject = subjects.find((each) => each.base === base) ?? subjects[0];
  const known = where(index, { base: subject.base, alpha: subject.alpha, tag: undefined });
  return focusFrom({
    subject,
    source: indexName(results.data),
    shareable: results.data.kind === "sample",
    departures: departuresOf(results),
    regimeNames: results.assumptions.regimes.map((item) => choiceName(item)),
    settingsOf: (variant) => where(known, { variant })[0]?.settings ?? {},
  }, { known, usual: known.map(({ variant }) => variant) });
}
