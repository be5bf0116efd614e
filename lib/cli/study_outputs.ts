import { rmSync } from "node:fs";
import { join } from "node:path";
import { statOf, writeAtomically } from "../sources/files.ts";
import type { Spec } from "../views/charts/theme.ts";
import { FIGURE_ENDINGS, type Outputs } from "../views/outputs.ts";
import { chartForms } from "../views/save.ts";

const PAGE_ENDING = "-page.pdf";

function isUpToDate(stem: string, spec: Spec): boolean {
  return FIGURE_ENDINGS.every((ending) => statOf(stem + ending)) &&
    Deno.readTextFileSync(`${stem}.vl.json`) === `${JSON.stringify(spec, null, 1)}\n`;
}

/** Drawing is slow, so unless `redraw` is set, a figure whose spec is unchanged is left as it is. */
export async function writeOutputs(
  { texts, figures, printed = [] }: Outputs,
  { out, redraw }: { out: string; redraw?: boolean },
): Promise<void> {
  for (const [path, text] of Object.entries(texts)) writeAtomically(join(out, path), text);
  // One at a time, since a picture takes much memory while it is drawn.
  for (const [name, spec] of Object.entries(figures)) {
    const stem = join(out, name);
    const forPage = printed.includes(name) ? stem + PAGE_ENDING : undefined;
    if (!redraw && isUpToDate(stem, spec) && (!forPage || statOf(forPage))) continue;
    if (forPage) {
      writeAtomically(forPage, (await chartForms(spec, [".pdf"], { width: "page" }))[0]);
    }
    const forms = await chartForms(spec, FIGURE_ENDINGS);
    rmSync(`${stem}.vl.json`, { force: true });
    FIGURE_ENDINGS.forEach((ending, i) => writeAtomically(stem + ending, forms[i]));
  }
}

/** Removes an earlier run's Table 3 and Figure 2 if this run has none, lest they pass for its own. */
export function removeStale({ texts, figures }: Outputs, out: string): void {
  const stale = [
    ...[".csv", ".md", ".tex"].map((ending) => `paper-tables/table3${ending}`).filter((path) =>
      !texts[path]
    ),
    ...figures["figures/figure2"]
      ? []
      : [...FIGURE_ENDINGS, PAGE_ENDING].map((ending) => `figures/figure2${ending}`),
  ];
  for (const path of stale) rmSync(join(out, path), { force: true });
}
