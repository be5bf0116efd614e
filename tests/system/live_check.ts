// The notebooks' controls, in JupyterLab in a browser.
import { paperTable, rollingFigure, runStudy } from "../../lib/study.ts";
import { toText } from "../../lib/views/table.ts";
import { assert } from "../helpers.ts";
import { launchChromium } from "./browser.ts";
import { projectCopy, runInLab, startLab } from "./jupyter_lab.ts";

const textOf = (output) => [output.data?.["text/plain"] ?? output.evalue ?? []].flat().join("");
const withoutBrackets = (text) => text.replace(/ \([\d.†‡–-]+\)/g, "").replace(/ +/g, " ");
const rowsOf = (text) => withoutBrackets(text).split("\n").filter((line) => /^ *9\d% /.test(line));

async function assertShowsStudy(outputs, assumptions) {
  const results = await runStudy(assumptions);
  const table = outputs.map(textOf).find((text) => text.startsWith("Table 1"));
  assert.ok(rowsOf(table).length > 2);
  assert.deepEqual(rowsOf(table), rowsOf(toText(paperTable(1, results))));
  assert.deepEqual(outputs.filter(({ output_type }) => output_type === "error"), []);
  assert.doesNotMatch(
    outputs.map(textOf).join(),
    /Out of date|cannot be drawn|differs from the library/,
  );
  return results;
}

Deno.test("live notebooks in JupyterLab", async (test) => {
  using folder = projectCopy();
  await using lab = await startLab(folder.folder);
  await using browser = await launchChromium();
  const open = (name, edit) => runInLab(name, { folder, lab, browser, edit });
  const prompts = (page) => page.locator(".jp-InputPrompt").allTextContents();

  await test.step("a slider redraws Table 1 and Figure 1 with no cell run, and Reset undoes it", async () => {
    const { page, controls, atRest, outputs } = await open("04-index.ipynb");
    const tableIn = (all) => all.map(textOf).find((text) => text.startsWith("Table 1"));
    const [ran, first] = [await prompts(page), tableIn(await outputs())];
    // The last move wins.
    for (const value of ["3", "0.5", "2.5"]) {
      await controls.locator('[id="rwc.bandwidth"]').fill(value);
    }
    await atRest();
    const shown = await outputs();
    const results = await assertShowsStudy(shown, {
      portfolios: [],
      settings: { rwc: { bandwidth: 2.5 } },
    });
    assert.notDeepEqual(rowsOf(tableIn(shown)), rowsOf(first));
    const figure = shown.find((output) => textOf(output).startsWith("Figure 1"));
    assert.deepEqual(
      figure.data["application/vnd.vegalite.v5+json"],
      JSON.parse(JSON.stringify(rollingFigure(results))),
    );
    assert.ok(figure.data["image/png"]);
    assert.match(await controls.locator("#text").textContent(), /rwc: \{ bandwidth: 2.5 \}/);
    assert.deepEqual(await prompts(page), ran);

    await controls.getByRole("button", { name: "Reset" }).click();
    await atRest();
    assert.equal(tableIn(await outputs()), first);

    await page.getByRole("menuitem", { name: "Kernel", exact: true }).click();
    await page.getByText("Shut Down Kernel", { exact: true }).click();
    await page.getByText("This is a still picture").waitFor();
    await page.close();
  });

  await test.step("so does a plug-in's setting", async () => {
    const firstSection = (cells) =>
      cells.splice(cells.findIndex(({ source }) => source[0].startsWith("## Every day")));
    const { page, controls, atRest, outputs } = await open("11-your-own-idea.ipynb", firstSection);
    await controls.locator('[id="Tracker.step"]').fill("0.02");
    await atRest();
    const tracker = {
      name: "Tracker",
      create({ alpha }) {
        let buffer = 0;
        return {
          bound: ({ forecast }) => forecast + buffer,
          learn: ({ loss, bound }) => buffer += 0.02 * (Number(loss > bound) - alpha),
        };
      },
    };
    await assertShowsStudy(await outputs(), {
      levels: [0.99],
      bases: ["hs"],
      methods: ["rwc", tracker],
      portfolios: [],
    });
    await page.close();
  });

  await test.step("Stop ends the study with one line, and the kernel lives", async () => {
    const { page } = await open("04-index.ipynb", (cells) => cells.splice(5));
    const run = async (code) => {
      await page.locator(".jp-Notebook-footer").click();
      await page.locator(".jp-CodeCell .cm-content").last().fill(code);
      await page.keyboard.press("Control+Enter");
    };

    await run(
      `const kept = 6; await study.assume({ bases: ["gbdt"], models: { gbdt: { trees: 10_000 } } });`,
    );
    await page.locator(".jp-CodeCell").last().getByText(/Base forecasts: \d+\/\d+/).waitFor();
    await page.locator('[data-command="notebook:interrupt-kernel"]').click();
    const error = page.locator('[data-mime-type="application/vnd.jupyter.stderr"]');
    await error.getByText("Stopped").waitFor({ timeout: 20_000 });
    assert.match((await error.textContent()).trim(), /^\w+: Stopped\.$/);
    await run("`alive ${kept * 7}`");
    await page.getByText("alive 42").waitFor();
    await page.close();
  });

  await test.step("a chart's own slider moves it, and a link opens the docs", async () => {
    const { page } = await open("02-method.ipynb");
    const chart = await page.locator(".vega-embed:has(input[name=bandwidth]) canvas")
      .elementHandle();
    const before = await chart.evaluate((canvas) => canvas.toDataURL());
    await page.locator('input[type="range"][name="bandwidth"]').first().fill("2.5");
    await page.waitForFunction(([canvas, old]) => canvas.toDataURL() !== old, [chart, before]);
    await page.getByRole("link", { name: "the method page" }).click();
    await page.getByRole("heading", { name: "The method, and our readings of it" }).waitFor();
  });
});
