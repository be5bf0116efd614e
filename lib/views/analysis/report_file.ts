import type { Analysis } from "../../analysis/types.ts";
import { importWhenNeeded } from "../../support/when_needed.ts";
import { reportPage } from "./report.ts";

/**
 * A validation report, as one HTML page with no script and no outside resource.
 *
 * @example
 * ```ts
 * import { calibrate, htmlReport, samplePath } from "conformal-var";
 *
 * const page = await htmlReport(await calibrate(await samplePath(), { from: "2018-01-01" }));
 * console.log(page.length);
 * ```
 */
export async function htmlReport(analysis: Analysis): Promise<string> {
  const { toSvg } = await importWhenNeeded<typeof import("../render.ts")>(
    import.meta.resolve("../render.ts"),
  );
  return await reportPage(analysis, toSvg);
}
