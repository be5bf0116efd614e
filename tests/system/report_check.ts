import { pathToFileURL } from "node:url";
import { assert, assertSucceeded, csv, priceRows, scratch, task } from "../helpers.ts";
import { launchChromium } from "./browser.ts";

const PHONE = { width: 390, height: 800 };

async function assertOnScreen(element, screen) {
  const { x, y, width, height } = await element.boundingBox();
  assert.ok(x + width <= screen.width && y + height <= screen.height);
}

Deno.test("the report opens with the network off, draws its charts and prints", async () => {
  using folder = scratch();
  const name = "<img src=x> & Co";
  folder.write("prices.csv", csv(`Date,${name}`, priceRows(1200)));
  assertSucceeded(
    await task(["calibrate", "prices.csv", "--report", "r.html"], { cwd: folder.folder }),
  );

  await using browser = await launchChromium();
  const page = await browser.newPage({ offline: true });
  const url = pathToFileURL(folder.path("r.html")).href;
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(url);
  assert.deepEqual(requests, [url]);
  assert.equal(await page.locator("h2").first().innerText(), `Evidence: ${name}`);
  for (const screen of [{ width: 1280, height: 720 }, PHONE]) {
    await page.setViewportSize(screen);
    const charts = await page.locator("figure svg:visible").all();
    assert.equal(charts.length, 5);
    for (const chart of charts) assert.ok((await chart.boundingBox()).height > 150);
    await assertOnScreen(page.locator(".summary"), screen);
  }
  assert.ok((await page.pdf()).length > 20_000);
});

Deno.test("on a phone, a book's verdicts are on the first screen", async () => {
  using folder = scratch();
  const other = priceRows(900, 2);
  folder.write(
    "book.csv",
    csv("Date,A,B", priceRows(900).map((row, day) => [...row, other[day][1]])),
  );
  assertSucceeded(
    await task(["calibrate", "book.csv", "--report", "r.html"], { cwd: folder.folder }),
  );
  await using browser = await launchChromium();
  const page = await browser.newPage({ offline: true, viewport: PHONE });
  await page.goto(pathToFileURL(folder.path("r.html")).href);
  await assertOnScreen(page.locator(".book th", { hasText: "Verdict" }), PHONE);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.width);
});
