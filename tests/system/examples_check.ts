// The worked examples of docs/commands.md, run in order as a reader would.
import manifest from "../../deno.json" with { type: "json" };
import { distinct } from "../../lib/support/records.ts";
import { assertAsShown, examplesOf, pageOf } from "../examples.ts";
import { assert, csv, priceRows, scratch, task } from "../helpers.ts";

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
  const commands = Object.keys(manifest.tasks).filter((name) =>
    manifest.tasks[name].endsWith(`main.ts ${name}`)
  );
  assert.deepEqual(distinct(examples.map(({ words }) => words[1])).sort(), commands.sort());
});
