// From the move of a notebook's slider to its first table, with the forecasts cached.
import { setTimeout as sleep } from "node:timers/promises";
import * as cv from "../../lib/notebook.ts";
import { quantile } from "../../lib/stats/quantile.ts";
import { pretendKernel } from "../notebook/kernel.ts";

const MOVES = 7;
const onPanel = Deno.args[0] === "panel";

let onTable = (): void => {};
const kernel = pretendKernel((data) => `${data["text/plain"]}`.startsWith("Table") && onTable());
const study = cv.newStudy(onPanel ? {} : { portfolios: [] });
await study.assume({});
await study.controls();
await study.show((results) => onPanel ? cv.crossSectionTable(results) : cv.paperTable(1, results));

const times: number[] = [];
for (let move = 1; move <= MOVES; move++) {
  const began = performance.now();
  const drawn = new Promise<void>((resolve) => onTable = resolve);
  await (await kernel.ask("/move", { id: "rwc.bandwidth", value: 1 + move / 2 - 0.3 })).json();
  await drawn;
  times.push((performance.now() - began) / 1000);
  while ((await (await kernel.ask("/state")).json()).busy) await sleep(50);
}
await study.close();
console.log(quantile(times, 0.5));
