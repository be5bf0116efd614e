import { join, posix } from "node:path";
import { PROJECT_ROOT } from "../lib/sources/files.ts";
import { assert, filesUnder } from "./helpers.ts";

const PURE = ["support", "stats", "forecasters", "calibrators", "backtests"];
const LAYERS = [
  ...PURE,
  "sources",
  "engine",
  "walk_forward",
  "study",
  "analysis",
  "views",
  "notebook",
  "page",
  "cli",
];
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
      assert.ok(!path.startsWith("analysis/") || !to.startsWith("study/"), `${path} imports ${to}`);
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

Deno.test("no import leads back to its own file, not even that of a type", () => {
  const cleared = new Set();
  const cycles = [];
  const visit = (path, trail) => {
    if (trail.includes(path)) {
      return cycles.push([...trail.slice(trail.indexOf(path)), path].join(" → "));
    }
    if (cleared.has(path)) return;
    for (const to of modules.get(path)?.imports ?? []) visit(to, [...trail, path]);
    cleared.add(path);
  };
  for (const path of modules.keys()) visit(path, []);
  assert.deepEqual(cycles, []);
});

Deno.test("the page's code, and so the readers and the analysis, need no Deno and no Node", () => {
  const reached = new Set(["page/browser/main.ts", "page/worker/main.ts"]);
  for (const path of reached) {
    assert.doesNotMatch(path, /^node:|polars|resvg/);
    const code = modules.get(path)?.code ?? "";
    assert.doesNotMatch(code, /\bDeno\./, path);
    const typesOnly = (to) => new RegExp(`import type [^;]*/${posix.basename(to)}"`).test(code);
    modules.get(path)?.imports.filter((to) => !typesOnly(to)).forEach((to) => reached.add(to));
  }
  assert.ok(reached.has("analysis/calibrate.ts") && reached.has("sources/user/formats/parquet.ts"));
});

Deno.test("no view computes a bound, and only one file loops a calibrator over days", () => {
  const computes =
    /\b(runOn|runStudy|runTrials|runCalibrator|createCalibrator|testBounds|walk|teachingDays|evaluate)\(|focus\.(run|daily)\(/;
  for (const [path, { code }] of modules) {
    if (path.startsWith("views/")) assert.doesNotMatch(code, computes, path);
    if (path !== "walk_forward/walk.ts") assert.doesNotMatch(code, /\.prime\(|\w\.observe\(/, path);
  }
});
