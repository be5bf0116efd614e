// docs/tutorial.md, followed in a clone of the last commit.
import { PROJECT_ROOT } from "../../lib/sources/files.ts";
import { assertAsShown, examplesOf, pageOf } from "../examples.ts";
import { assert, assertSucceeded, run, scratch } from "../helpers.ts";

Deno.test("the tutorial works as it is written", async () => {
  using folder = scratch();
  assertSucceeded(await run("git", ["clone", "-q", PROJECT_ROOT, folder.folder]));
  const page = pageOf("tutorial.md");
  for (const [, name, code] of page.matchAll(/as\s+`([\w.]+)`:\n\n```.*\n([^]*?)```/g)) {
    folder.write(name, code);
  }
  // A task would otherwise inherit the folder from which this test was started.
  const place = { cwd: folder.folder, env: { INIT_CWD: folder.folder } };
  const deno = (...words) => run(Deno.execPath(), words, place);
  for (const example of examplesOf(page)) {
    assertAsShown(await deno(...example.words), { example, folder });
  }
  assertSucceeded(await deno("check", "export.ts"));
  assert.match(folder.read("my-study/tracker.tex"), /\\label\{tab:/);
  assert.match(folder.read("my-study/paper-tables/exhibits.tex"), /Tracker/);
  assert.match(folder.read("my-study/figure1.pdf"), /^%PDF/);
  assert.match(folder.read("my-study/days.csv"), /^2008-01-02,prices,hs,Tracker,/m);
});
