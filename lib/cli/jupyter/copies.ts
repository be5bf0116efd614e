// A notebook under the assumptions in a file.
import { extname, join, relative } from "node:path";
import { assumptionsText } from "../../notebook/live/cell_text.ts";
import { PROJECT_ROOT } from "../../sources/files.ts";
import type { Assumptions } from "../../study/assumptions/assumptions.ts";
import { readAssumptions } from "../../study/assumptions/file.ts";
import { userPath } from "../paths.ts";
import { NOTEBOOKS } from "./environment.ts";
import { executeNotebook } from "./execute.ts";

export interface Cell {
  cell_type: string;
  source: string | string[];
  metadata: { tags?: string[] };
}

export function sourceOf({ source }: Cell): string {
  return [source].flat().join("");
}

function pathFrom(folder: string, path: string): string {
  return `./${relative(folder, path).replaceAll("\\", "/")}`;
}

/** A notebook with no study has assumptions of its own, and only the level carries over. */
function withLevel(source: string, { levels, ...others }: Assumptions): string {
  const unused = Object.keys(others).join(", ");
  const note = unused
    ? `\nawait cv.show("_This notebook runs no study, so it has no use for your ${unused}._");`
    : "";
  return (levels ? source.replace(/\blevel: [\d.]+/, `level: ${levels[0]}`) : source) + note;
}

/** The executed notebook, as it is to be saved in the folder `out`. */
export async function copyUnder(
  name: string,
  { assumptions: path, out }: { assumptions?: string; out: string },
): Promise<string> {
  const notebook: { cells: Cell[] } = JSON.parse(Deno.readTextFileSync(join(NOTEBOOKS, name)));
  if (path) {
    const given = await readAssumptions(path, userPath("."));
    const cell = notebook.cells.find(({ metadata }) => metadata.tags?.includes("parameters"))!;
    const fromModule = `await study.assume(await cv.readAssumptions(${JSON.stringify(path)}));`;
    const ofStudy = extname(path) === ".json" ? assumptionsText(given) : fromModule;
    cell.source = sourceOf(cell).includes("study.assume(")
      ? ofStudy
      : withLevel(sourceOf(cell), given);
  }
  const executed: { cells: Cell[] } = JSON.parse(
    await executeNotebook(JSON.stringify(notebook), name),
  );
  for (const cell of executed.cells.filter(({ cell_type }) => cell_type === "code")) {
    // So that the copy can be run again where it lies.
    cell.source = sourceOf(cell).replace(
      "conformal-var/notebook",
      pathFrom(out, join(PROJECT_ROOT, "lib", "notebook.ts")),
    );
  }
  return `${JSON.stringify(executed, null, 1)}\n`;
}
