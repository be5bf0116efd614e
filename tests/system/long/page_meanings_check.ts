// Files whose meaning is easy to mistake, on the page of `explore`.
import { join } from "node:path";
import {
  assert,
  assertSucceeded,
  filesUnder,
  scratch,
  task,
  testBesideFrench,
} from "../../helpers.ts";
import { launchChromium, openPage, saved } from "../browser.ts";

/** What a case needs besides its file: the command's flags, and the same choices on the page. */
const CHOICES = {
  "negative-future.csv": [["--kind", "level"], { "#doubt-kind": "level" }],
  "var99-es975.csv": [["--level", "99", "--es-level", "97.5"], {
    "#doubt-esLevel": "0.975",
    "#doubt-level": "0.99",
  }],
};

/** Engines round `exp` and `log` differently in the last bit, and a fit carries that a little further. */
function assertNearlyEqual(actual, expected, path) {
  if (typeof expected === "number") {
    const gap = Math.abs(actual - expected);
    assert.ok(gap <= 1e-6 * Math.abs(expected) + 1e-12, `${path}: ${actual}, not ${expected}`);
  } else if (expected && typeof expected === "object") {
    assert.deepEqual(Object.keys(actual), Object.keys(expected), path);
    for (const key in expected) assertNearlyEqual(actual[key], expected[key], `${path}.${key}`);
  } else assert.equal(actual, expected, path);
}

testBesideFrench(
  "cases/meanings",
  "each meaning is read on the page as in the shell",
  async (cases) => {
    using folder = scratch();
    const html = folder.path("page.html");
    assertSucceeded(await task(["explore", "--no-open", "--out", html]));
    await using browser = await launchChromium();
    for (const name of filesUnder(cases).filter((each) => each !== "share-counts.csv")) {
      const [path, positions] = [name, "share-counts.csv"].map((each) => join(cases, each));
      const files = name === "share-prices.csv" ? [path, positions] : [path];
      const [flags = [], choices = {}] = CHOICES[name] ?? [];
      if (files.length > 1) flags.push("--positions", positions);
      const backtest = await task(["backtest", path, "--json", ...flags]);
      const shell = backtest.stdout
        ? backtest
        : await task(["calibrate", path, "--json", ...flags]);

      const page = await openPage(browser, html);
      await page.setInputFiles("#file", files);
      for (const [menu, value] of Object.entries(choices)) await page.selectOption(menu, value);
      if (shell.stdout) {
        const [onPage, inShell] = [await saved(page, "Save the JSON"), shell.stdout].map((json) =>
          JSON.parse(json).series
        );
        assertNearlyEqual(onPage, inShell, name);
      } else assert.equal(`error: ${await page.innerText(".fault")}\n`, shell.stderr, name);
      assert.deepEqual(page.faults, []);
      await page.close();
    }
  },
);
