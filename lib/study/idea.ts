// The small study behind the picture of the idea.
import { loadSampleData } from "./data/french_data.ts";
import type { StudyResults } from "./results.ts";
import { runOn } from "./run.ts";
import { studyEngine } from "./workbench.ts";

/** It runs on the bundled sample, whose daily data may be passed on. */
export async function runIdea(): Promise<StudyResults> {
  using engine = studyEngine({ workers: 0, cacheFolders: [] });
  return await runOn({ engine, data: await loadSampleData() }, {
    levels: [0.99],
    periods: { validation: "2006-01-03", test: "2008-01-02", end: "2011-12-30" },
    bases: ["hs"],
    methods: ["rwc", "scaled"],
  }, { diagnostics: false });
}
