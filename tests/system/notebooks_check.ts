import { gunzipSync, strFromU8 } from "npm:fflate@0.8.4";
import { join } from "node:path";
import { NOTEBOOKS } from "../../lib/cli/jupyter/environment.ts";
import { executeNotebook } from "../../lib/cli/jupyter/execute.ts";
import { PROJECT_ROOT, writeAtomically } from "../../lib/sources/files.ts";
import { downloadedFolder } from "../../lib/study/data/french_data.ts";
import { assert, filesUnder, frenchTest, scratch } from "../helpers.ts";
import { launchChromium } from "./browser.ts";
import { startLab } from "./jupyter_lab.ts";

const METHOD = "02-method.ipynb";
const SOURCE = Deno.readTextFileSync(join(NOTEBOOKS, METHOD));

const NAMES = filesUnder(NOTEBOOKS).filter((name) => /^\d.*ipynb$/.test(name));
const committed = (name) => JSON.parse(Deno.readTextFileSync(join(NOTEBOOKS, name)));
const textOf = (output) => [output.data?.["text/plain"] ?? output.evalue ?? []].flat().join("");

/** The code cells, run with `edit` applied to the assumptions cell. */
async function runEdited(name, edit, { pastErrors, env } = {}) {
  const notebook = committed(name);
  for (const cell of notebook.cells) {
    if (cell.metadata.tags?.includes("parameters")) cell.source = edit(cell.source.join(""));
    if (pastErrors) cell.metadata.tags = ["raises-exception"];
  }
  const { cells } = JSON.parse(await executeNotebook(JSON.stringify(notebook), name, env));
  return cells.filter(({ outputs }) => outputs);
}

function otherLevelAndPeriods(source) {
  const periods = source.includes("path:")
    ? '{ from: "2008-01-02", to: "2009-12-31" }'
    : '{ validation: "2007-01-03", test: "2008-01-02", end: "2009-12-31" }';
  return source.replace(/levels: \[.*?\]/, "levels: [0.95]").replace("level: 0.99", "level: 0.95")
    .replace("periods: {}", `periods: ${periods}`);
}

for (const name of NAMES) {
  frenchTest(
    `${name}: after a change of level and periods, no output is unchanged and unlabelled`,
    async () => {
      const before = new Set(
        committed(name).cells.flatMap(({ outputs = [] }) => outputs).map(({ data }) =>
          JSON.stringify(data)
        ),
      );
      const cells = await runEdited(name, otherLevelAndPeriods);
      assert.ok(cells.flatMap(({ outputs }) => outputs).length > 5);
      for (const { id, outputs } of cells) {
        if (
          outputs.length > 0 && textOf(outputs[0]).includes("Does not follow your assumptions")
        ) continue;
        for (const output of outputs) {
          assert.ok(
            !before.has(JSON.stringify(output.data)),
            `${id} is unchanged: ${textOf(output)}`,
          );
          assert.doesNotMatch(textOf(output), /NaN|undefined/, id);
        }
      }
    },
  );
}

Deno.test("after a bad assumption every later cell stops, with the allowed range", async () => {
  const edit = (source) => source.replace("settings: {}", "settings: { rwc: { decay: 7 } }");
  const [, ...cells] = await runEdited("04-index.ipynb", edit, { pastErrors: true });
  assert.ok(cells.length > 5);
  for (const { outputs } of cells) {
    assert.deepEqual(outputs.map(({ output_type }) => output_type), ["error"]);
    assert.match(textOf(outputs[0]), /decay must be a number from 0 to 1, but is 7/);
  }
});

Deno.test({
  name:
    "without the French files a changed notebook runs on the sample, says so, and shows the baseline",
  ignore: !!downloadedFolder(),
  async fn() {
    const edit = (source) => source.replace("settings: {}", "settings: { twc: { decay: 0.01 } }");
    const cells = await runEdited("05-regimes.ipynb", edit, { env: { CONFORMAL_VAR_DATA: "" } });
    const text = cells.flatMap(({ outputs }) => outputs).map(textOf).join("\n");
    assert.match(text, /ran on the bundled S&P 500 sample/);
    const lastCell = (method) =>
      text.match(`HS +${method} .* \\*?([\\d.]+) \\(([\\d.]+)\\)\n`).slice(1);
    assert.equal(...lastCell("SWC"));
    assert.notEqual(...lastCell("TWC"));
  },
});

const RELEASED = JSON.parse(
  strFromU8(
    gunzipSync(Deno.readFileSync(new URL("../formats/notebooks_v1.json.gz", import.meta.url))),
  ),
);
for (const [name, notebook] of Object.entries(RELEASED)) {
  Deno.test(`${name} of version 0.1 still runs`, async () => {
    // Its own import of Danfo.js enters the lock file.
    const lock = join(PROJECT_ROOT, "deno.lock");
    const locked = Deno.readTextFileSync(lock);
    try {
      assert.match(await executeNotebook(JSON.stringify(notebook), name), /"text\/html"/);
    } finally {
      writeAtomically(lock, locked);
    }
  });
}

Deno.test("in JupyterLab a notebook runs, a slider moves its chart, and a link opens the docs", async () => {
  // A copy without outputs: what is drawn comes from this run, and an autosave harms nothing.
  using folder = scratch();
  const notebook = JSON.parse(SOURCE);
  const charts = SOURCE.split('"application/vnd.vegalite.v5+json"').length - 1;
  for (const cell of notebook.cells.filter(({ outputs }) => outputs)) {
    Object.assign(cell, { outputs: [], execution_count: null });
  }
  Deno.mkdirSync(folder.path("notebooks"));
  for (const name of ["lib", "data", "docs"]) {
    Deno.symlinkSync(join(PROJECT_ROOT, name), folder.path(name));
  }
  for (const name of ["deno.json", "deno.lock", "package.json"]) {
    Deno.copyFileSync(join(PROJECT_ROOT, name), folder.path(name));
  }
  folder.write(`notebooks/${METHOD}`, JSON.stringify(notebook));

  await using lab = await startLab(folder.folder);
  await using browser = await launchChromium();
  const page = await browser.newPage({ viewport: { width: 1300, height: 7000 } });
  page.setDefaultTimeout(120_000);
  await page.goto(`${lab.url(`lab/tree/notebooks/${METHOD}`)}&reset`);
  await page.getByText("Deno | Idle").waitFor();
  await page.getByRole("menuitem", { name: "Run", exact: true }).click();
  await page.getByText("Run All Cells", { exact: true }).click();

  const canvases = page.locator(".vega-embed canvas");
  await canvases.nth(charts - 1).waitFor();
  assert.equal(await page.locator('[data-mime-type="application/vnd.jupyter.stderr"]').count(), 0);
  const chart = await canvases.first().elementHandle();
  const before = await chart.evaluate((canvas) => canvas.toDataURL());
  await page.locator('input[type="range"][name="bandwidth"]').first().fill("2.5");
  await page.waitForFunction(([canvas, old]) => canvas.toDataURL() !== old, [chart, before]);

  await page.getByRole("link", { name: "the method page" }).click();
  await page.getByRole("heading", { name: "The method, and our readings of it" }).waitFor();
});
