import { join, posix } from "node:path";
import { PROJECT_ROOT } from "../lib/sources/files.ts";
import { assert, filesUnder } from "./helpers.ts";

const PURE = ["support", "stats", "forecasters", "calibrators", "backtests"];
const LAYERS = [...PURE, "sources", "study", "analysis", "views", "cli"];
const LIB = join(PROJECT_ROOT, "lib");

const modules = new Map(
  filesUnder(LIB).map((path) => {
    const code = Deno.readTextFileSync(join(LIB, path)).replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, "");
    const imports = [...code.matchAll(/\b(?:from |import |import\()"([^"]+)"/g)]
      .map(([, to]) => to.startsWith(".") ? posix.join(posix.dirname(path), to) : to);
    return [path, { code, imports }];
  }),
);
const rankOf = (path) => LAYERS.indexOf(path.split("/")[0]);

Deno.test("imports point only backward along the layers", () => {
  for (const [path, { imports }] of modules) {
    if (!path.includes("/")) continue;
    assert.ok(rankOf(path) >= 0, `${path} is in no layer`);
    for (const to of imports.filter((each) => modules.has(each))) {
      assert.ok(rankOf(to) >= 0 && rankOf(to) <= rankOf(path), `${path} imports ${to}`);
    }
  }
});

Deno.test("the pure layers reach no file, no Deno and no Polars", () => {
  const pure = [...modules.keys()].filter((path) => PURE.slice(1).includes(path.split("/")[0]));
  const reached = new Set(["core.ts", ...pure]);
  for (const path of reached) {
    assert.doesNotMatch(path, /^node:|polars|^sources\//);
    assert.doesNotMatch(modules.get(path)?.code ?? "", /\bDeno\.|\bfetch\(|Math\.random/, path);
    modules.get(path)?.imports.forEach((to) => reached.add(to));
  }
  assert.ok(reached.has("support/schema.ts"));
});
