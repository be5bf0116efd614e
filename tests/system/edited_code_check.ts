import { cpSync } from "node:fs";
import { join } from "node:path";
import { PROJECT_ROOT } from "../../lib/sources/files.ts";
import { assert, assertSucceeded, run, scratch } from "../helpers.ts";

Deno.test("code that is edited after its import leaves no old result under the new code's key", async () => {
  using folder = scratch();
  cpSync(join(PROJECT_ROOT, "lib"), folder.path("lib"), { recursive: true });
  folder.write(
    "main.ts",
    `import { runStudy } from "./lib/study.ts";
    const path = "lib/calibrators/aci.ts";
    if (Deno.args[0]) Deno.writeTextFileSync(path, Deno.readTextFileSync(path).replace("level + step", "level - step"));
    const { index, notes } = await runStudy({ levels: [0.99], bases: ["hs"], methods: ["aci"] });
    console.log(JSON.stringify([index[1].averageBound, notes.join()]));`,
  );
  const bound = async (...args) => {
    const result = await run(Deno.execPath(), ["run", "-A", "main.ts", ...args], {
      cwd: folder.folder,
    });
    assertSucceeded(result);
    return JSON.parse(result.stdout);
  };
  const [[before, note], [after, none]] = [await bound("edit"), await bound()];
  assert.match(note, /edited since it was imported/);
  assert.equal(none, "");
  assert.notEqual(after, before);
});
