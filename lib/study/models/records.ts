// Runs methods on groups of series, through the cache.
import { runCalibrator, valuesOf } from "../../walk_forward/walk.ts";
import { historyOf, type Run, type Subject } from "../../walk_forward/bounds.ts";
import { type Outcome, outcomeOf } from "../../walk_forward/scores.ts";
import { type MethodPlugIn, plugInCalibrator } from "../../walk_forward/plug_ins.ts";
import { judgedValues, type Split } from "../../walk_forward/split.ts";
import { methodBehind } from "../../walk_forward/methods.ts";
import { resultKey, type StudyEngine } from "../workbench.ts";

/** One series, base and level, ready to be calibrated. */
export interface Prepared extends Subject {
  split: Split;
  base: string;
}

/** One method on one series, base and level, with its daily bounds. */
export interface DailyRecord extends Run, Outcome {
  split: Split;
  base: string;
  alpha: number;
  /** Tells apart the runs of a sweep. */
  tag?: string;
}

/** One method on several series of the same base and level. It is a job, and a cache entry. */
export interface ModelGroup {
  members: Prepared[];
  run: Run;
  plugIn?: MethodPlugIn;
  tag?: string;
}

/** Without the dates, which no job reads, and which are slow to send. */
export function subjectOf({ split, alpha, forecast, regimes }: Prepared): Subject {
  const { dates: _, ...undated } = split;
  return { split: undated, alpha, forecast, regimes };
}

function plugInOutcome(plugIn: MethodPlugIn, member: Prepared): Outcome {
  const issued = runCalibrator(plugInCalibrator(plugIn, member), historyOf(member, true));
  return outcomeOf(member, { bounds: judgedValues(member.split, valuesOf(issued)) });
}

/** A plug-in runs in this thread, since a function cannot be sent, and is never cached. */
export async function recordsOf(
  blocks: ModelGroup[],
  { engine, stage, lasting }: { engine: StudyEngine; stage: string; lasting: boolean },
): Promise<DailyRecord[]> {
  const own = blocks.filter(({ plugIn }) => !plugIn);
  const tasks = own.map(({ members, run }) => {
    const withRegimes = methodBehind(run.variant) === "rwc";
    const subjects = members.map(subjectOf)
      .map((subject) => withRegimes ? subject : { ...subject, regimes: undefined });
    const input = { subjects, run };
    return { input, key: resultKey("cases", input), cost: members.length * (withRegimes ? 2 : 1) };
  });
  const outcomes = await engine.map("evaluate", { stage, tasks, lasting });
  return blocks.flatMap((block) =>
    block.members.map((member, i) => {
      const { split, base, alpha } = member;
      const { plugIn, run, tag } = block;
      const outcome = plugIn ? plugInOutcome(plugIn, member) : outcomes[own.indexOf(block)][i];
      return { split, base, alpha, ...run, tag, ...outcome };
    })
  );
}
