// The docs' figures, against the stored results.
import { dirname, join } from "node:path";
import { PROJECT_ROOT, statOf } from "../lib/sources/files.ts";

import { isWithinTolerance, scorecard } from "../lib/study/audit/scorecard.ts";
import { readResults } from "../lib/study/stored.ts";
import { modelLabel } from "../lib/walk_forward/methods.ts";
import { bps, percent, withInterval } from "../lib/support/format.ts";
import { where } from "../lib/support/records.ts";
import { eraLabel, latentSentence, rowsIn } from "../lib/views/tables/beyond.ts";
import { robustnessSentence } from "../lib/views/tables/robustness.ts";
import { assert, filesUnder } from "./helpers.ts";

const results = readResults();
const { beyond, paper } = results;
const read = (path) => Deno.readTextFileSync(join(PROJECT_ROOT, path));

function assertSays(path, words) {
  assert.ok(read(path).replace(/\s+/g, " ").includes(words), `${path} should say: ${words}`);
}

/** Each table row of `text` that names a model must hold that model's `cells`. */
function assertRows(text, rows, cells) {
  const lines = text.split("\n").map((line) =>
    line.split("|").slice(1, -1).map((cell) => cell.trim())
  );
  const found = lines.filter(([name]) => name?.includes(" + "));
  assert.ok(found.length > 0);
  for (const [name, ...figures] of found) {
    assert.deepEqual(
      figures,
      cells(rows.find((row) => modelLabel(row) === name)).map(String),
      name,
    );
  }
}

Deno.test("the README's results are the stored ones", () => {
  const cells = where(scorecard(results), { table: 3 });

  const within = (preset) => cells.filter((cell) => isWithinTolerance(cell, preset)).length;
  assertSays("README.md", `${within("paper")} of its ${cells.length} cells`);
  assertSays("README.md", `own tuning, ${within("tuned")} of ${cells.length} are`);
  assertSays("README.md", robustnessSentence(results.referee.robustness));
});

Deno.test("the results beyond the paper are the stored ones", () => {
  const tables = read("docs/beyond.md").split(/\n#+ /).filter((text) =>
    /^16 portfolios/.test(text)
  );
  assert.equal(tables.length, 2);
  for (const text of tables) {
    const span = beyond.eras.find((each) => text.startsWith(eraLabel(each)));
    assertRows(text, rowsIn(beyond, { ...span, alpha: 0.01 }), (row) => [
      ...[row.rate, row.q1, row.q5].map((rate) => percent(rate)),
      ...[bps(row.averageBound), row.dqPasses, bps(row.pinball, 2)],
      withInterval(row.pinballGap, (gap) => bps(gap, 2)),
    ]);
  }
  assertSays("docs/beyond.md", latentSentence(beyond));
});

Deno.test("the docs give the stored vintages and settings", () => {
  for (const { vintage } of paper.data.files) assertSays("docs/data.md", vintage);
  for (const { base, alpha } of where(paper.settings, { method: "aci" })) {
    const [swc, twc, rwc, aci] = ["swc", "twc", "rwc", "aci"]
      .map((method) => where(paper.settings, { base, alpha, method })[0].settings);
    const cells = [
      ...[base.toUpperCase(), `${100 * alpha}%`, swc.window, `${twc.window}, ${twc.decay}`],
      ...[`${rwc.window}, ${rwc.decay}, ${rwc.bandwidth}`, aci.step],
    ];
    assertSays("docs/method.md", `| ${cells.join(" | ")} |`);
  }
});

Deno.test("every link between the project's files leads somewhere", () => {
  for (
    const page of [
      "README.md",
      ...filesUnder(join(PROJECT_ROOT, "docs")).filter((name) => /^\w+\.md$/.test(name)).map((
        name,
      ) => `docs/${name}`),
    ]
  ) {
    for (const [, target] of read(page).matchAll(/\]\((?!https:)([^)#]+)/g)) {
      assert.ok(statOf(join(PROJECT_ROOT, dirname(page), target)), `${page}: ${target}`);
    }
  }
});

Deno.test("the README's speed is the one that the performance page gives", () => {
  const ratio = read("docs/performance.md").match(/^\| `study`.*/m)[0].split("|")[4].trim();
  assertSays("README.md", `runs ${ratio} times as fast`);
});
