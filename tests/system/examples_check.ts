// The worked examples of docs/commands.md, run in order as a reader would.
import manifest from "../../deno.json" with { type: "json" };
import { distinct } from "../../lib/support/records.ts";
import { assertAsShown, examplesOf, pageOf } from "../examples.ts";
import { assert, assertSucceeded, csv, priceRows, scratch, task } from "../helpers.ts";

const COMMANDS = Object.keys(manifest.tasks).filter((name) =>
  manifest.tasks[name].endsWith(`main.ts ${name}`)
);

Deno.test("each command's example prints what the manual shows", async (test) => {
  using folder = scratch();
  const page = pageOf("commands.md");
  const [a, b, c] = [1, 2, 3].map((seed) => priceRows(1500, seed));
  const book = a.map((
    [date, price],
    day,
  ) => [date, price, (price * Math.sqrt(b[day][1])).toFixed(0), c[day][1]]);
  folder.write("book.csv", csv("Date,A,B,C", book));
  folder.write("mine.json", page.match(/```json\n(.*)/)[1]);
  const examples = examplesOf(page);
  for (const example of examples) {
    await test.step(example.command, async () => {
      assertAsShown(await task(example.words.slice(1), { cwd: folder.folder }), {
        example,
        folder,
      });
    });
  }
  assert.deepEqual(distinct(examples.map(({ words }) => words[1])).sort(), COMMANDS.toSorted());
  assert.match(folder.read("tuned/paper-tables/table3.md"), /preset tuned/);
  assert.match(folder.read("tuned/figures/figure2.pdf"), /^%PDF/);
});

Deno.test("each command's help has an example, and it knows the version", async () => {
  for (const name of COMMANDS.filter((each) => each !== "sample")) {
    const help = await task([name, "--help"]);
    assertSucceeded(help);
    assert.match(help.stdout, new RegExp(`Example:\\s+conformal-var ${name} `));
  }
  const version = await task(["inspect", "--version"]);
  assertSucceeded(version);
  assert.equal(version.stdout, `${manifest.version}\n`);
});
